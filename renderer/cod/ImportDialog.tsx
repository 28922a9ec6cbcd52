import { FileInput, SimpleGrid, Text } from '@mantine/core';
import type { StatementRow } from '@shared/cod/statement';
import {
  MAX_STATEMENT_MEGABYTES,
  STATEMENT_FIELDS,
  type StatementColumns,
  findHeader,
  readCells,
  readStatement,
} from '@shared/cod/statementFile';
import { sumBy } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import type { Carrier } from '@shared/shipping/carrier';
import { type ReactElement, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../app/session';
import { importStatement } from '../commands/cod';
import { saveCarrier } from '../commands/rates';
import { PickOne } from '../controls/Choice';
import { FormDialog } from '../controls/Dialog';
import { notify } from '../controls/notify';
import { ErrorNote, useAction } from '../controls/useAction';

interface Sheet {
  fileName: string;
  cells: string[][];
  headerRow: number;
  headings: string[];
  columns: StatementColumns;
}

export function ImportDialog({ carrier, onClose }: { carrier: Carrier; onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [sheet, setSheet] = useState<Sheet | null>(null);
  const loading = useAction();

  const load = async (file: File): Promise<void> => {
    setSheet(null);
    if (file.size > MAX_STATEMENT_MEGABYTES * 1024 * 1024)
      throw new Refusal('badStatement', { context: 'size', limit: MAX_STATEMENT_MEGABYTES });
    const cells = readCells(new Uint8Array(await file.arrayBuffer()));
    const { headerRow, columns } = findHeader(cells);
    const headings = cells[headerRow] ?? [];
    const remembered = carrier.layout?.headings === headings.join('|') ? carrier.layout.columns : null;
    setSheet({ fileName: file.name, cells, headerRow, headings, columns: remembered ?? columns });
  };
  const { rows, error } = useMemo((): { rows?: StatementRow[]; error?: unknown } => {
    try {
      return sheet
        ? { rows: readStatement(sheet.cells, sheet.headerRow, sheet.columns, shop.currency, shop.language) }
        : {};
    } catch (refusal) {
      return { error: refusal };
    }
  }, [sheet, shop]);
  const submit = async (once: { id: string }): Promise<void> => {
    const { fileName, headings, columns } = found(sheet);
    const result = await books.run(
      importStatement,
      { carrierId: carrier.id, fileName, rows: found(rows) },
      once,
    );
    if (!result.wasKnown)
      await books.run(saveCarrier, { ...carrier, layout: { headings: headings.join('|'), columns } });
    notify(t(result.wasKnown ? 'cod.alreadyImported' : 'cod.imported', result));
  };

  return (
    <FormDialog
      title={`${t('cod.import')}: ${carrier.name}`}
      size={620}
      submitLabel={t('cod.import')}
      disabled={!rows}
      onSubmit={submit}
      onClose={onClose}
    >
      <FileInput
        data-autofocus
        label={t('cod.file')}
        placeholder={t('cod.chooseFile')}
        accept=".csv,.tsv,.txt"
        onChange={(file) => file && loading.run(() => load(file))}
      />
      {sheet && (
        <SimpleGrid cols={2} spacing="sm">
          {STATEMENT_FIELDS.map((field) => (
            <PickOne
              key={field}
              label={t(`cod.columns.${field}`)}
              none={t('common.none')}
              options={sheet.headings.map((heading, index) => ({
                value: String(index),
                label: heading || String(index + 1),
              }))}
              value={sheet.columns[field]?.toString()}
              onChange={(index) =>
                setSheet({
                  ...sheet,
                  columns: { ...sheet.columns, [field]: index === null ? null : Number(index) },
                })
              }
            />
          ))}
        </SimpleGrid>
      )}
      {rows && (
        <Text size="sm">
          {t('cod.preview', {
            rows: rows.length,
            collected: formats.money(sumBy(rows, (row) => row.collected)),
            fees: formats.money(sumBy(rows, (row) => row.fee)),
          })}
        </Text>
      )}
      <ErrorNote error={loading.error ?? error} />
    </FormDialog>
  );
}
