import { addressLine } from '@shared/addresses/address';
import { formatPhone } from '@shared/customers/phone';
import type { Field, ImportKind } from '@shared/importing/fields';
import { type RowProblem, isWarning } from '@shared/importing/problem';
import type { SheetReading } from '@shared/importing/read';
import { figure } from '@shared/sheets/writeCsv';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';
import { ExportMenu } from '../../controls/ExportButton';
import { Detail } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { buyerName, linesSummary } from '../../language/pastOrders';
import { ImportFile } from '../../spreadsheets/ImportFile';
import { problemText } from '../../spreadsheets/problems';
import { type Exported } from '../../spreadsheets/saving';

const PROBLEMS_SHOWN = 50;

export function SampleRows({
  kind,
  records,
}: {
  kind: ImportKind;
  records: SheetReading['records'];
}): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const { price, money, number, day } = formats;
  const headings: Field[] = {
    products: ['name', 'variant', 'sku', 'category', 'taxClass', 'cost', 'price', 'stock'] as Field[],
    customers: ['name', 'phone', 'email', 'street', 'debt'] as Field[],
    orders: ['number', 'date', 'customer', 'item', 'total'] as Field[],
  }[kind];
  const rows = records.flatMap((record): string[][] => {
    if ('variants' in record)
      return record.variants.map((variant) => [
        record.name,
        variant.values.join(' / '),
        variant.sku,
        record.category ?? '',
        record.taxClass ?? '',
        variant.cost ? price(variant.cost) : '',
        variant.asksPrice ? t('products.asksPrice') : price(variant.price),
        variant.stock ? number(variant.stock) : '',
      ]);
    if ('lines' in record)
      return [
        [
          record.number,
          `${day(record.day)} ${record.time}`,
          buyerName(record),
          linesSummary(record),
          money(record.total),
        ],
      ];
    return [
      [
        record.name,
        formatPhone(record.phones[0] ?? '', shop.country),
        record.email,
        record.addresses[0] ? addressLine(record.addresses[0], shop.country) : '',
        record.debt ? money(record.debt) : '',
      ],
    ];
  });
  return (
    <RowsTable
      rows={rows.slice(0, 6)}
      columns={headings.map((field, at) => ({
        heading: t(`columns.${field}`),
        isAmount: ['cost', 'price', 'stock', 'debt', 'total'].includes(field),
        cell: (cells: string[]) => cells[at],
      }))}
    />
  );
}

export function ProblemRows({
  problems,
  file,
  headings,
}: {
  problems: RowProblem[];
  file: ImportFile;
  headings: string[];
}): ReactElement | null {
  const { t } = useTranslation();
  const { formats } = useSession();
  if (problems.length === 0) return null;

  // The sheet's own columns come first, so that the download can be corrected and imported as it is.
  const exported = async (): Promise<Exported> => {
    const cells = await file.cells(problems.map(({ row }) => row));
    const rows = problems.map((problem, index) => [
      ...headings.map((_, at) => cells[index]?.[at] ?? ''),
      figure(problem.row),
      problemText(problem, formats),
    ]);
    return { name: 'problems', rows: [[...headings, t('importing.row'), t('importing.problem')], ...rows] };
  };
  const leftOut = new Set(problems.filter((problem) => !isWarning(problem)).map(({ row }) => row)).size;

  return (
    <Section
      title={t('importing.problemsTitle', { leftOut, noted: problems.filter(isWarning).length })}
      action={<ExportMenu size="xs" content={exported} label={t('importing.download')} />}
    >
      <RowsTable
        rows={problems.slice(0, PROBLEMS_SHOWN)}
        columns={[
          { heading: t('importing.row'), width: 70, cell: ({ row }) => row },
          {
            heading: t('orders.columns.status'),
            width: 130,
            cell: (problem) => (
              <Badge color={isWarning(problem) ? 'yellow' : 'red'}>
                {t(isWarning(problem) ? 'importing.taken' : 'importing.leftOut')}
              </Badge>
            ),
          },
          { heading: t('importing.problem'), cell: (problem) => problemText(problem, formats) },
        ]}
      />
      {problems.length > PROBLEMS_SHOWN && <Detail>{t('importing.moreInDownload')}</Detail>}
    </Section>
  );
}
