import { Alert, FileInput, MultiSelect, SimpleGrid, Text } from '@mantine/core';
import { MAX_STATEMENT_ROWS } from '@shared/cod/statement';
import { type StatementColumns, guessColumns, layoutKey } from '@shared/cod/statementColumns';
import { readStatement } from '@shared/cod/statementSheet';
import { sumBy } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import type { Carrier } from '@shared/shipping/carrier';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { importStatement } from '../../books/commands/cod';
import { saveCarrier } from '../../books/commands/rates';
import { PickOne } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { SHEET_TYPES, readSheetFile } from '../../host/sheets';

const ONE_COLUMN = ['tracking', 'order', 'collected', 'net'] as const;
const PROBLEMS_SHOWN = 5;

interface Sheet {
  fileName: string;
  cells: string[][];
  columns: StatementColumns;
}

export function showImportDialog(carrier: Carrier): void {
  openDialog((close) => <ImportDialog carrier={carrier} onClose={close} />);
}

function ImportDialog({ carrier, onClose }: { carrier: Carrier; onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [sheet, setSheet] = useState<Sheet | null>(null);
  const loading = useAction();

  const load = async (file: File): Promise<void> => {
    setSheet(null);
    const cells = await readSheetFile(file);
    if (cells.filter((row) => row.length > 0).length > MAX_STATEMENT_ROWS)
      throw new Refusal('badStatement', { context: 'rows', limit: MAX_STATEMENT_ROWS });
    const guessed = guessColumns(cells);
    const remembered =
      carrier.layout?.headings === layoutKey(cells, guessed.headerRow) ? carrier.layout.columns : null;
    setSheet({ fileName: file.name, cells, columns: { ...guessed, ...remembered } });
  };
  const { rows = [], problems = [] } = sheet ? readStatement(sheet.cells, sheet.columns, shop.currency) : {};
  const options = (sheet?.cells[sheet.columns.headerRow] ?? []).map((heading, index) => ({
    value: String(index),
    label: heading || String(index + 1),
  }));
  const setColumns = (changes: Partial<StatementColumns>): void =>
    setSheet(sheet && { ...sheet, columns: { ...sheet.columns, ...changes } });

  const submit = async (once: { id: string }): Promise<void> => {
    const { fileName, cells, columns } = found(sheet);
    const result = await books.run(importStatement, { carrierId: carrier.id, fileName, rows }, once);
    if (!result.wasKnown)
      await books.run(saveCarrier, {
        ...carrier,
        layout: { headings: layoutKey(cells, columns.headerRow), columns },
      });
    notify(t(result.wasKnown ? 'cod.alreadyImported' : 'cod.imported', result));
  };

  return (
    <FormDialog
      title={`${t('cod.import')}: ${carrier.name}`}
      size={620}
      submitLabel={t('cod.import')}
      disabled={rows.length === 0 || problems.length > 0}
      onSubmit={submit}
      onClose={onClose}
    >
      <FileInput
        data-autofocus
        label={t('cod.file')}
        placeholder={t('cod.chooseFile')}
        accept={SHEET_TYPES}
        onChange={(file) => file && loading.run(() => load(file))}
      />
      {sheet && (
        <>
          <SimpleGrid cols={2} spacing="sm">
            {ONE_COLUMN.map((field) => (
              <PickOne
                key={field}
                label={t(`cod.columns.${field}`)}
                none={t('common.none')}
                options={options}
                value={sheet.columns[field]?.toString()}
                onChange={(index) => setColumns({ [field]: index === null ? null : Number(index) })}
              />
            ))}
          </SimpleGrid>
          <MultiSelect
            label={t('cod.columns.fee')}
            data={options}
            value={sheet.columns.fee.map(String)}
            onChange={(chosen) => setColumns({ fee: chosen.map(Number) })}
          />
          <Text size="sm">
            {t('cod.preview', {
              rows: rows.length,
              collected: formats.money(sumBy(rows, (row) => row.collected)),
              fees: formats.money(sumBy(rows, (row) => row.fee)),
            })}
          </Text>
        </>
      )}
      {problems.length > 0 && (
        <Alert color="red" p="xs" title={t('cod.problems.title', { total: problems.length })}>
          {problems.slice(0, PROBLEMS_SHOWN).map(({ row, code, value }) => (
            <div key={row}>{t(`cod.problems.${code}`, { row, value: value.slice(0, 60) })}</div>
          ))}
        </Alert>
      )}
      <ErrorNote error={loading.error} />
    </FormDialog>
  );
}
