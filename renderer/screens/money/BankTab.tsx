import { Alert, Button, FileButton, Group } from '@mantine/core';
import type { BankStatement } from '@shared/payments/bankStatement';
import type { Transfer } from '@shared/payments/transfer';
import { sumBy } from '@shared/money/money';
import { shopDay } from '@shared/time/days';
import { type ReactElement, useCallback, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { importBankStatement, matchBankLines } from '../../books/commands/bankStatements';
import { assignTransfer } from '../../books/commands/transfers';
import { listBankLines } from '../../books/queries/bank';
import type { Paging } from '../../books/queries/lists';
import { FormDialog } from '../../controls/Dialog';
import { Figure, Labelled } from '../../controls/Figures';
import { ListTable } from '../../controls/ListTable';
import { Empty, Hint } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { SHEET_TYPES, readBankFile } from '../../controls/sheetFiles';
import { ErrorNote, useAction } from '../../controls/useAction';
import { usePaged } from '../../controls/usePaged';
import { FileNotes } from '../stock/FileNotes';
import { AssignDialog } from '../sync/AssignDialog';
import { showSlipDialog } from './SlipDialog';

function Preview({
  lines,
  problems,
  onImport,
}: BankStatement & { onImport: () => Promise<void> }): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const days = lines.map(({ receivedAt }) => receivedAt.slice(0, 10)).sort();
  return (
    <FormDialog
      title={t('bank.import')}
      isQuestion
      disabled={lines.length === 0}
      submitLabel={t('bank.take', { count: lines.length })}
      onSubmit={onImport}
    >
      <FileNotes notes={{ notices: [], problems }} />
      {days[0] && (
        <Labelled
          label={t('reports.range')}
        >{`${formats.day(days[0])} – ${formats.day(days.at(-1) ?? days[0])}`}</Labelled>
      )}
      <Figure label={t('money.in')} amount={sumBy(lines, ({ amount }) => Math.max(0, amount))} />
      <Figure label={t('money.out')} amount={sumBy(lines, ({ amount }) => Math.max(0, -amount))} />
      <Hint>{t('bank.previewHint')}</Hint>
    </FormDialog>
  );
}

/** The lines of bank statements that match nothing in the books. */
export function BankTab(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const paged = usePaged(
    useCallback((paging: Paging) => listBankLines(books.db, shop.mode, paging), [books, shop.mode]),
  );
  const [result, setResult] = useState<Awaited<ReturnType<typeof importBankStatement>> | null>(null);
  const resetFile = useRef<() => void>(null);
  const reading = useAction();
  // A carrier's statement or a slip may have been booked since the last visit.
  useEffect(() => void books.backfill.whenComplete(() => matchBankLines(books)).catch(notifyError), [books]);

  const read = (file: Blob | null): void => {
    resetFile.current?.();
    if (!file) return;
    reading.run(async () => {
      const statement = await readBankFile(file, shop);
      const start = async (): Promise<void> => setResult(await importBankStatement(books, statement.lines));
      openDialog(<Preview {...statement} onImport={start} />);
    });
  };
  const actionsOf = (line: Transfer): ReactElement => {
    const putAside = (): void =>
      ask({
        title: t('bank.putAside'),
        text: t('bank.putAsideText'),
        onYes: (once) => books.run(assignTransfer, { transferId: line.id, subject: null }, once),
      });
    return (
      <Group gap={6} justify="flex-end" wrap="nowrap">
        {line.amount > 0 && (
          <Button
            size="compact-sm"
            variant="light"
            onClick={() => openDialog(<AssignDialog transfer={line} />)}
          >
            {t('bank.assign')}
          </Button>
        )}
        <Button
          size="compact-sm"
          variant={line.amount > 0 ? 'default' : 'light'}
          onClick={() => showSlipDialog(line.amount > 0 ? 'in' : 'out', line)}
        >
          {t(line.amount > 0 ? 'bank.asIncome' : 'bank.asExpense')}
        </Button>
        <Button size="compact-sm" variant="default" onClick={putAside}>
          {t('bank.putAside')}
        </Button>
      </Group>
    );
  };

  return (
    <>
      <Group justify="space-between" wrap="nowrap" flex="none">
        <Hint>{t('bank.hint')}</Hint>
        <FileButton resetRef={resetFile} accept={SHEET_TYPES} onChange={read}>
          {(props) => (
            <Button flex="none" loading={reading.busy} {...props}>
              {t('bank.import')}
            </Button>
          )}
        </FileButton>
      </Group>
      <ErrorNote error={reading.error} />
      {result && (
        <Alert role="status" p="xs" flex="none">
          {t('bank.result', { ...result })}
        </Alert>
      )}
      <ListTable
        paged={paged}
        empty={<Empty title={t('bank.empty')} hint={t('bank.emptyHint')} />}
        columns={[
          {
            heading: t('common.date'),
            width: 110,
            cell: ({ receivedAt }) => formats.day(shopDay(receivedAt, shop.timeZone)),
          },
          { heading: t('columns.content'), cell: ({ content }) => content },
          {
            heading: t('fields.amount'),
            isAmount: true,
            cell: ({ amount }) => <b>{formats.money(amount)}</b>,
          },
          { heading: '', width: 380, cell: actionsOf },
        ]}
      />
    </>
  );
}
