import { Button, Stack, Text } from '@mantine/core';
import { dueSubject } from '@shared/billing/dueInvoice';
import { type Subject, orderSubject } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import type { Order } from '@shared/orders/order';
import { debtOf } from '@shared/orders/tallies';
import type { Transfer } from '@shared/payments/transfer';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { assignTransfer } from '../../books/commands/transfers';
import { findDueInvoices } from '../../books/queries/billing';
import { findCustomersWithCounts } from '../../books/queries/customers';
import { findOrders } from '../../books/queries/orders';
import { Dialog } from '../../controls/Dialog';
import { Empty } from '../../controls/Page';
import { Picker } from '../../controls/Picker';
import { SearchBox } from '../../controls/SearchBox';
import { ask } from '../../controls/confirm';
import { useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useSearchQuery } from '../../controls/useSearchQuery';

const SHOWN = 7;

/** Asks which order an unmatched transfer pays for. Those that are owed exactly its amount come first. */
export function AssignDialog({ transfer }: { transfer: Transfer }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const close = useClose();
  const [query, setQuery] = useState('');
  const { mode, amount } = transfer;
  const rows = useSearchQuery(async () => {
    const find = async (payment: string | null): Promise<Order[]> =>
      (await findOrders(books, shop, { mode, query, facets: { payment } }, { after: null, limit: 100 })).rows;
    const orders = query
      ? await find(null)
      : [...(await find('pending')), ...(await find('partially_paid'))].filter(
          (order) => balanceOf(order) > 0,
        );
    const dues = (await findDueInvoices(books, shop, 'due', query, { after: null, limit: 100 })).rows.filter(
      ({ orderNumber }) => !orderNumber,
    );
    const { rows: customers } = query
      ? await findCustomersWithCounts(books, shop, query, { after: null, limit: 3 })
      : { rows: [] };
    const choices = [
      ...customers.map(({ id, name, counts }) => ({
        subject: { type: 'customer', id, label: name, mode } as const,
        name: t('debts.wholeAccount'),
        due: debtOf(counts),
      })),
      ...orders.map((order) => ({
        subject: orderSubject(order),
        name: order.customer?.name ?? order.delivery?.recipient,
        due: balanceOf(order),
      })),
      ...dues.map((due) => ({ subject: dueSubject(due), name: due.quote.customer?.name, due: due.owed })),
    ];
    return choices.toSorted((a, b) => Number(b.due === amount) - Number(a.due === amount)).slice(0, SHOWN);
  }, [query]);

  const assign = (subject: Subject | null): void =>
    ask({
      title: t(subject ? 'sync.assign' : 'sync.notASale'),
      text: subject
        ? t(subject.type === 'customer' ? 'sync.assignToAccount' : 'sync.assignText', {
            amount: formats.money(amount),
            number: subject.label,
          })
        : t('sync.notASaleText'),
      onYes: (once) => books.run(assignTransfer, { transferId: transfer.id, subject }, once).then(close),
    });

  return (
    <Dialog title={`${t('sync.assign')}: ${formats.money(amount)}`} size={580}>
      <Stack gap="sm">
        <Text size="sm">{transfer.content}</Text>
        <SearchBox data-autofocus placeholder={t('sync.findOrder')} value={query} onChange={setQuery} />
        {rows?.length === 0 && <Empty title={t('common.noMatch')} />}
        <Picker
          rows={rows ?? []}
          keyOf={({ subject }) => subject.id}
          onPick={({ subject }) => assign(subject)}
        >
          {({ subject, name, due }) => (
            <>
              <span>{[subject.label, name].filter(Boolean).join(' · ')}</span>
              <span className="amount">{formats.money(due)}</span>
            </>
          )}
        </Picker>
        <Button variant="default" w="fit-content" onClick={() => assign(null)}>
          {t('sync.notASale')}
        </Button>
      </Stack>
    </Dialog>
  );
}
