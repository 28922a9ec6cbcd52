import { Alert, Anchor, FileInput, MultiSelect, SimpleGrid, Stack } from '@mantine/core';
import { netOf } from '@shared/cod/statement';
import { type AllColumns, columnsFor, layoutKey } from '@shared/cod/statementColumns';
import {
  type StatementProblem,
  readStatement,
  requireStatementSize,
  stopsImport,
} from '@shared/cod/statementSheet';
import { sumBy } from '@shared/money/money';
import { found } from '@shared/refusal';
import type { Carrier } from '@shared/shipping/carrier';
import { type ReactElement, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCarrier } from '../../books/commands/rates';
import { importStatement } from '../../books/commands/statements';
import { PickOne } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { Figure } from '../../controls/Figures';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { SHEET_TYPES, readSheetFile } from '../../controls/sheetFiles';
import { ErrorNote, useAction } from '../../controls/useAction';

const MAIN = ['tracking', 'order', 'collected', 'net', 'fee'] as const;
const DETAILS = ['adjustment', 'status', 'refusalFee', 'compensation'] as const;
const PROBLEMS_SHOWN = 5;

interface Sheet {
  fileName: string;
  cells: string[][];
  columns: AllColumns;
}

export function showImportDialog(carrier: Carrier): void {
  openDialog(<ImportDialog carrier={carrier} />);
}

function ColumnFields({
  sheet,
  onChange,
}: {
  sheet: Sheet;
  onChange: (columns: AllColumns) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { cells, columns } = sheet;
  const unused = DETAILS.filter((field) => [columns[field] ?? []].flat().length === 0);
  const [hidden, setHidden] = useState(unused);
  const options = (cells[columns.headerRow] ?? []).map((heading, index) => ({
    value: String(index),
    label: heading || String(index + 1),
  }));
  return (
    <>
      <SimpleGrid cols={2} spacing="sm" verticalSpacing={6}>
        {[...MAIN, ...DETAILS.filter((field) => !hidden.includes(field))].map((field) => {
          const chosen = columns[field];
          return Array.isArray(chosen) ? (
            <MultiSelect
              key={field}
              label={t(`cod.columns.${field}`)}
              data={options}
              value={chosen.map(String)}
              onChange={(indexes) => onChange({ ...columns, [field]: indexes.map(Number) })}
            />
          ) : (
            <PickOne
              key={field}
              label={t(`cod.columns.${field}`)}
              none={t('common.none')}
              options={options}
              value={chosen?.toString()}
              onChange={(index) => onChange({ ...columns, [field]: index === null ? null : Number(index) })}
            />
          );
        })}
      </SimpleGrid>
      {hidden.length > 0 && (
        <Anchor component="button" type="button" size="sm" ta="left" onClick={() => setHidden([])}>
          {t('cod.moreColumns')}
        </Anchor>
      )}
    </>
  );
}

function Problems({
  problems,
  kind,
}: {
  problems: StatementProblem[];
  kind: 'title' | 'waiting' | 'leftOut';
}): ReactElement | null {
  const { t } = useTranslation();
  if (problems.length === 0) return null;
  const color = { title: 'red', waiting: 'yellow', leftOut: 'gray' }[kind];
  return (
    <Alert color={color} p="xs" title={t(`cod.problems.${kind}`, { total: problems.length })}>
      {problems.slice(0, PROBLEMS_SHOWN).map(({ row, code, value }) => (
        <div key={row}>{t(`cod.problems.${code}`, { row, value: value.slice(0, 60) })}</div>
      ))}
    </Alert>
  );
}

function ImportDialog({ carrier }: { carrier: Carrier }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const [sheet, setSheet] = useState<Sheet | null>(null);
  const loading = useAction();

  const load = async (file: File): Promise<void> => {
    setSheet(null);
    const cells = await readSheetFile(file);
    requireStatementSize(cells);
    setSheet({ fileName: file.name, cells, columns: columnsFor(cells, carrier.layout) });
  };
  const reading = useMemo(
    () => sheet && readStatement(sheet.cells, sheet.columns, shop.currency),
    [sheet, shop.currency],
  );
  const { rows = [], doubtful = [], problems = [] } = reading ?? {};
  const compensation = sumBy(rows, (row) => row.compensation ?? 0);
  const net = sumBy(rows, netOf);

  const submit = async (once: { id: string }): Promise<void> => {
    const { fileName, cells, columns } = found(sheet);
    const input = { carrierId: carrier.id, fileName, rows: [...rows, ...doubtful] };
    const { wasKnown, matched, questions } = await books.run(importStatement, input, once);
    if (!wasKnown)
      await books.run(saveCarrier, {
        ...carrier,
        layout: { headings: layoutKey(cells, columns.headerRow), columns },
      });
    notify(wasKnown ? t('cod.alreadyImported') : t('cod.imported', { matched, questions }));
  };

  return (
    <FormDialog
      title={`${t('cod.import')}: ${carrier.name}`}
      size={760}
      submitLabel={t('cod.import')}
      disabled={rows.length + doubtful.length === 0 || problems.some(stopsImport)}
      onSubmit={submit}
    >
      <FileInput
        data-autofocus
        label={t('cod.file')}
        placeholder={t('cod.chooseFile')}
        accept={SHEET_TYPES}
        onChange={(file) => file && loading.run(() => load(file))}
      />
      <Problems kind="title" problems={problems.filter(stopsImport)} />
      <Problems kind="waiting" problems={problems.filter(({ code }) => code === 'doesNotAddUp')} />
      <Problems kind="leftOut" problems={problems.filter(({ code }) => code === 'notPaidYet')} />
      {sheet && (
        <>
          <Stack className="panel" role="status" p="xs" gap={2}>
            <Figure
              label={t('cod.collectedIn', { rows: rows.length })}
              amount={sumBy(rows, (row) => row.collected)}
            />
            {compensation > 0 && <Figure label={t('cod.columns.compensation')} amount={compensation} />}
            <Figure label={t('cod.carrierFee')} amount={sumBy(rows, (row) => row.fee)} />
            <Figure strong label={t(net < 0 ? 'cod.shopOwes' : 'cod.columns.net')} amount={Math.abs(net)} />
          </Stack>
          <ColumnFields sheet={sheet} onChange={(columns) => setSheet({ ...sheet, columns })} />
        </>
      )}
      <ErrorNote error={loading.error} />
    </FormDialog>
  );
}
