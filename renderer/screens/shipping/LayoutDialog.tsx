import { Button, Group, NativeSelect, Text, TextInput } from '@mantine/core';
import { Refusal } from '@shared/refusal';
import type { Carrier } from '@shared/shipping/carrier';
import { FEE_PAYERS, INSPECTIONS } from '@shared/shipping/terms';
import { USUAL_WORDS } from '@shared/shipping/uploadHeadings';
import { UPLOAD_FIELDS, type UploadColumn, type UploadLayout } from '@shared/shipping/uploadLayout';
import { missingFromLayout } from '@shared/shipping/uploadTemplate';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveCarrier } from '../../books/commands/rates';
import { FormDialog } from '../../controls/Dialog';
import { RowsTable } from '../../controls/ListTable';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';

const titleOf = ({ heading }: UploadColumn, at: number): string => heading.slice(0, 70) || String(at + 1);

function LayoutDialog({ carrier, first }: { carrier: Carrier; first: UploadLayout }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const close = useClose();
  const attempt = useNotifyingAction();
  const [columns, setColumns] = useState(first.columns);
  const change = (at: number, changes: Partial<UploadColumn>): void =>
    setColumns(columns.map((column, index) => (index === at ? { ...column, ...changes } : column)));
  const choices: Partial<Record<UploadColumn['field'], string[]>> = {
    fixed: [t('upload.fixedText')],
    hasCod: [t('common.yes'), t('common.no')],
    feePayer: FEE_PAYERS.map((payer) => t(`shipping.feePayers.${payer}`)),
    inspection: INSPECTIONS.map((inspection) => t(`shipping.inspections.${inspection}`)),
  };
  const fields = UPLOAD_FIELDS.map((value) => ({ value, label: t(`upload.fields.${value}`) }));

  const fieldOf = ([at, column]: [number, UploadColumn]): ReactElement => (
    <NativeSelect
      size="xs"
      aria-label={titleOf(column, at)}
      data={fields}
      value={column.field}
      onChange={({ target }) => {
        const field = UPLOAD_FIELDS.find((one) => one === target.value) ?? 'fixed';
        change(at, { field, words: USUAL_WORDS[field] ?? [] });
      }}
    />
  );
  const wordsOf = ([at, column]: [number, UploadColumn]): ReactElement => {
    const labels = choices[column.field] ?? [];
    return (
      <Group gap={4} grow wrap="nowrap" align="flex-end">
        {labels.map((label, index) => (
          <TextInput
            key={label}
            size="xs"
            description={column.field !== 'fixed' && label}
            aria-label={`${titleOf(column, at)}: ${label}`}
            value={column.words[index] ?? ''}
            onChange={({ target }) =>
              change(at, {
                words: labels.map((_label, one) =>
                  one === index ? target.value : (column.words[one] ?? ''),
                ),
              })
            }
          />
        ))}
      </Group>
    );
  };
  const save = (once: { id: string }): Promise<void> => {
    const upload = { ...first, columns };
    const missing = missingFromLayout(upload);
    if (missing) throw new Refusal('badTemplate', { context: 'missing', field: missing });
    return books.run(saveCarrier, { ...carrier, upload }, once);
  };
  return (
    <FormDialog
      title={t('upload.layoutTitle', { carrier: carrier.name })}
      size={900}
      isQuestion
      onSubmit={save}
      aside={
        carrier.upload && (
          <Button
            variant="subtle"
            color="red"
            onClick={() => attempt(() => books.run(saveCarrier, { ...carrier, upload: null }).then(close))}
          >
            {t('upload.forget')}
          </Button>
        )
      }
    >
      <Text size="sm">{t('upload.layoutText', { sheet: first.sheetName, row: first.top.length + 1 })}</Text>
      <div style={{ maxHeight: 500, overflow: 'auto' }}>
        <RowsTable
          rows={[...columns.entries()]}
          keyOf={([at]) => String(at)}
          columns={[
            { heading: t('upload.column'), cell: ([at, column]) => titleOf(column, at) },
            { heading: t('upload.filledWith'), width: 240, cell: fieldOf },
            { heading: t('upload.words'), width: 330, cell: wordsOf },
          ]}
        />
      </div>
    </FormDialog>
  );
}

export function showLayoutDialog(carrier: Carrier, layout: UploadLayout): void {
  openDialog(<LayoutDialog carrier={carrier} first={layout} />);
}
