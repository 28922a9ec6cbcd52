import type { Account } from '@shared/postings/accounts';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../books/queries/lists';
import { type BookLine, type Entry, type NamedEntry, listAccountBook } from '../../books/queries/postings';
import type { DayRange } from '../../books/queries/reports';
import { Dialog } from '../../controls/Dialog';
import { type ListColumn, ListTable } from '../../controls/ListTable';
import { Empty } from '../../controls/Page';
import { closeDialogs, openDialog } from '../../controls/dialogs';
import { type Screen, go } from '../../controls/navigation';
import { notifyError } from '../../controls/notify';
import { type Session, useSession } from '../../controls/session';
import { type Paged, usePaged } from '../../controls/usePaged';
import { entryText } from '../../language/accounts';
import { showShiftReport } from '../shifts/report';
import { SlipDetails } from './SlipDetails';
import { useAccountNames } from './accountNames';

export type Line = BookLine & NamedEntry;

function placeOf({ table, row }: Entry['source']): [Screen, string?] {
  if (table === 'orders') return ['orders', row.id];
  if (table === 'documents' || table === 'transactions' || table === 'shipments')
    return ['orders', row.orderId];
  if (table === 'pastOrders') return ['orders', 'history'];
  if (table === 'customerEntries') return ['customers', row.customerId];
  if (table === 'stockDocuments') return ['stock', `document:${row.id}`];
  if (table === 'supplierPayments')
    return ['stock', row.document ? `document:${row.document.id}` : `supplier:${row.supplierId}`];
  if (table === 'movements') return ['stock', row.document ? `take:${row.document.id}` : 'levels'];
  return ['cod'];
}

function openEntry(session: Session, { source }: Entry): void {
  if (source.table === 'slips') return openDialog(<SlipDetails slip={source.row} />);
  if (source.table === 'shifts') return void showShiftReport(session, source.row.id).catch(notifyError);
  closeDialogs();
  go(...placeOf(source));
}

/** Memoise `accounts` and `range`. */
export function useAccountBook(accounts: readonly Account[], range: DayRange): Paged<Line> {
  const { books, shop } = useSession();
  return usePaged(
    useCallback(
      (paging: Paging) => listAccountBook(books.db, shop, { ...range, accounts }, paging),
      [books, shop, accounts, range],
    ),
  );
}

/** A list of entries, each of which opens its document. */
export function EntryTable({
  paged,
  empty,
  amounts,
}: {
  paged: Paged<Line>;
  empty: ReactElement;
  amounts: ListColumn<Line>[];
}): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const nameOf = useAccountNames();
  return (
    <ListTable
      paged={paged}
      onOpen={(entry) => openEntry(session, entry)}
      empty={empty}
      columns={[
        { heading: t('common.date'), width: 110, cell: ({ day }) => session.formats.day(day) },
        {
          heading: t('purchases.number'),
          width: 150,
          cell: (entry) => <span className="order-number">{entryText(entry, nameOf).number}</span>,
        },
        { heading: t('purchases.entry'), cell: (entry) => entryText(entry, nameOf).text },
        ...amounts,
      ]}
    />
  );
}

interface Figure {
  title: string;
  accounts: readonly Account[];
  range: DayRange;
  /** −1 for income and for what the shop owes. */
  sign: 1 | -1;
}

function EntriesDialog({ title, accounts, range, sign }: Figure): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  return (
    <Dialog title={title} size={900}>
      <div style={{ display: 'flex', flexDirection: 'column', height: 560 }}>
        <EntryTable
          paged={useAccountBook(accounts, range)}
          empty={<Empty title={t('reports.nothing')} />}
          amounts={[
            {
              heading: t('fields.amount'),
              isAmount: true,
              cell: ({ change }) => formats.money(sign * change),
            },
          ]}
        />
      </div>
    </Dialog>
  );
}

/** An amount that opens the documents behind it. */
export function FigureLink({ text, ...figure }: Figure & { text: string }): ReactElement {
  return (
    <button
      type="button"
      className="plain figure-link"
      onClick={() => openDialog(<EntriesDialog {...figure} />)}
    >
      {text}
    </button>
  );
}
