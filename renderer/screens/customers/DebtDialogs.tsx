import { Group, SimpleGrid, Stack } from '@mantine/core';
import { type OpenItem, spreadOldestFirst } from '@shared/customers/account';
import type { Customer } from '@shared/customers/customer';
import { type Minor, sumBy } from '@shared/money/money';
import { plainTender } from '@shared/payments/tender';
import { MONEY_METHODS, type MoneyMethod } from '@shared/postings/accounts';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { collectDebt, payOutCredit, writeOffDebt } from '../../books/commands/debts';
import { readOpenItems } from '../../books/queries/customerAccount';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { CheckField, TextField } from '../../controls/Fields';
import { Detail, Figure } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { AmountField } from '../../controls/NumberFields';
import { Hint } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { openDialog } from '../../controls/dialogs';
import { showDocument } from '../../controls/printing/showDocument';
import { type Session, useSession } from '../../controls/session';
import { collectionPaper } from '../../documents/slipPapers';
import { openDrawerFor } from '../payments/afterPayment';

type Shares = Record<string, Minor>;

interface DebtProps {
  customer: Pick<Customer, 'id' | 'name'>;
  items: OpenItem[];
}

function partsOf(shares: Shares): { id: string; amount: Minor }[] {
  return Object.entries(shares).map(([id, amount]) => ({ id, amount }));
}

function ItemsTable({
  items,
  heading,
  shares,
  onChange,
}: {
  items: OpenItem[];
  heading: string;
  shares: Shares;
  onChange: (shares: Shares) => void;
}): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const nameOf = ({ number }: OpenItem): string => number || t('fields.openingDebt');
  return (
    <div className="panel tight-rows" style={{ maxHeight: 270, overflow: 'auto' }}>
      <RowsTable
        rows={items}
        columns={[
          {
            heading: t('common.order'),
            cell: (item) => (
              <>
                {nameOf(item)}
                {item.standing !== 'debt' && <Detail>{t(`debts.standings.${item.standing}`)}</Detail>}
              </>
            ),
          },
          { heading: t('common.date'), cell: ({ day }) => formats.day(day) },
          { heading: t('customers.toPay'), isAmount: true, cell: ({ amount }) => formats.amount(amount) },
          {
            heading,
            isAmount: true,
            width: 140,
            cell: (item) => (
              <AmountField
                size="xs"
                aria-label={`${heading} ${nameOf(item)}`}
                value={shares[item.id] === 0 ? null : shares[item.id]}
                onChange={(amount) => onChange({ ...shares, [item.id]: amount ?? 0 })}
              />
            ),
          },
        ]}
      />
    </div>
  );
}

function MethodChoice({
  value,
  onChange,
}: {
  value: MoneyMethod;
  onChange: (method: MoneyMethod) => void;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <Choice
      label={t('fields.method')}
      options={MONEY_METHODS}
      labelOf={(method) => t(`pay.ways.${method}`)}
      value={value}
      onChange={onChange}
    />
  );
}

/** The amount is spread over the debts, oldest first. Editing one row's share leaves the other rows unchanged. */
function CollectDialog({ customer, items }: DebtProps): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const owed = sumBy(items, ({ standing, amount }) => (standing === 'debt' ? amount : 0));
  const [draft, bind, change] = useDraft({
    amount: owed,
    method: 'cash' as MoneyMethod,
    note: '',
    prints: false,
  });
  const [chosen, setChosen] = useState<Shares | null>(null);
  const amount = draft.amount || 0;
  const shares =
    chosen ?? Object.fromEntries(spreadOldestFirst(amount, items).map((part) => [part.id, part.amount]));
  const spread = (to: readonly OpenItem[]): Minor => sumBy(to, ({ id }) => shares[id] || 0);
  const atDoor = items.filter(({ standing }) => standing === 'atDoor');
  const atDoorAfter = sumBy(atDoor, (item) => item.amount) - spread(atDoor);
  const collect = async (once: { id: string }): Promise<void> => {
    const entry = await books.run(
      collectDebt,
      { ...draft, customerId: customer.id, parts: partsOf(shares) },
      once,
    );
    openDrawerFor([plainTender(draft.method, amount)]);
    if (draft.prints) showDocument(collectionPaper(shop, { ...entry, note: draft.note }, customer.name));
  };
  return (
    <FormDialog
      title={`${t('debts.collect')}: ${customer.name}`}
      size={660}
      submitLabel={t('pay.record')}
      aside={<CheckField label={t('debts.printSlip')} {...bind('prints')} />}
      onSubmit={collect}
    >
      <Group grow align="flex-start">
        <AmountField
          data-autofocus
          label={t('debts.received')}
          value={draft.amount === 0 ? null : draft.amount}
          onChange={(typed) => {
            change({ amount: typed ?? 0 });
            setChosen(null);
          }}
        />
        <MethodChoice {...bind('method')} />
      </Group>
      {items.length > 0 && (
        <ItemsTable items={items} heading={t('debts.paysNow')} shares={shares} onChange={setChosen} />
      )}
      <TextField label={t('fields.note')} {...bind('note')} />
      <Stack gap={2}>
        {amount > spread(items) && <Figure label={t('debts.toCredit')} amount={amount - spread(items)} />}
        <Figure
          strong
          label={t('debts.owesAfter')}
          amount={owed - spread(items.filter(({ standing }) => standing === 'debt'))}
        />
        {atDoorAfter > 0 && <Figure label={t('debts.atDoorAfter')} amount={atDoorAfter} />}
      </Stack>
    </FormDialog>
  );
}

function WriteOffDialog({ customer, items }: DebtProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const debts = items.filter(({ standing }) => standing === 'debt');
  const [shares, setShares] = useState<Shares>(
    Object.fromEntries(debts.map(({ id, amount }) => [id, amount])),
  );
  return (
    <FormDialog
      danger
      title={`${t('debts.writeOff')}: ${customer.name}`}
      size={620}
      submitLabel={`${t('debts.writeOff')} ${formats.money(sumBy(Object.values(shares), (amount) => amount || 0))}`}
      onSubmit={(once) => books.run(writeOffDebt, { customerId: customer.id, parts: partsOf(shares) }, once)}
    >
      <Hint>{t('debts.writeOffHint')}</Hint>
      <ItemsTable items={debts} heading={t('debts.writeOff')} shares={shares} onChange={setShares} />
    </FormDialog>
  );
}

export async function showDebtDialog(
  { books, shop }: Session,
  customer: DebtProps['customer'],
  step: 'collect' | 'writeOff',
): Promise<void> {
  const items = await readOpenItems(books.db, customer.id, shop);
  const Step = step === 'collect' ? CollectDialog : WriteOffDialog;
  openDialog(<Step customer={customer} items={items} />);
}

export function PayOutDialog({ customerId, credit }: { customerId: string; credit: Minor }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [draft, bind] = useDraft({ customerId, amount: credit, method: 'cash' as MoneyMethod });
  return (
    <FormDialog
      title={t('debts.entries.payout')}
      size={560}
      onSubmit={(once) => books.run(payOutCredit, draft, once)}
    >
      <SimpleGrid cols={2} spacing="sm">
        <AmountField data-autofocus label={t('fields.amount')} {...bind('amount', 0)} />
        <MethodChoice {...bind('method')} />
      </SimpleGrid>
    </FormDialog>
  );
}
