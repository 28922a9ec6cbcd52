import { Button, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import type { Customer } from '@shared/customers/customer';
import { formatPhone } from '@shared/customers/phone';
import { daySchema, validate } from '@shared/input';
import { balanceOf } from '@shared/orders/balance';
import { debtOf } from '@shared/orders/tallies';
import { Refusal, found } from '@shared/refusal';
import { shopDay } from '@shared/time/days';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { z } from 'zod';
import { mergeCustomers } from '../../books/commands/customers';
import { entriesOfCustomer } from '../../books/queries/customerAccount';
import { readCustomer } from '../../books/queries/customers';
import type { Paging } from '../../books/queries/lists';
import { findOrders } from '../../books/queries/orders';
import { readRow } from '../../books/queries/rows';
import { Choice } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { FormDialog } from '../../controls/Dialog';
import { Stat } from '../../controls/Figures';
import { ListTable } from '../../controls/ListTable';
import { Empty, Hint, Page } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { go } from '../../controls/navigation';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { customerStatement } from '../../documents/printables';
import { CustomerCart } from '../billing/DueList';
import { PaymentBadge, StatusBadge } from '../orders/badges';
import { AccountEntries } from './AccountEntries';
import { showCustomerDialog } from './CustomerDialog';
import { CustomerPicker } from './CustomerPicker';
import { PayOutDialog, showDebtDialog } from './DebtDialogs';
import { EraseButton, MissingCustomer } from './EraseDialog';
import { showLinkDialog } from './LinkDialog';
import { SavedCards } from './SavedCards';

function StatementDialog({ customer }: { customer: Customer }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const [from, setFrom] = useState('');
  const [to, setTo] = useState(() => shopDay(new Date().toISOString(), shop.timeZone));
  const show = (): void => {
    const range = validate(z.object({ from: daySchema.nullable(), to: daySchema }), {
      from: from || null,
      to,
    });
    if (from > to) throw new Refusal('invalid', { field: 'to', problem: 'beforeStart' });
    showDocument(customerStatement(books, { shop, customer, range }));
  };
  return (
    <FormDialog
      title={t('customers.statement')}
      submitLabel={t('documents.preview')}
      isQuestion
      onSubmit={show}
    >
      <Text size="sm">{t('customers.statementHint')}</Text>
      <SimpleGrid cols={2}>
        <DayField label={t('fields.from')} value={from} onChange={(day) => setFrom(day ?? '')} />
        <DayField label={t('fields.to')} value={to} onChange={(day) => setTo(day ?? '')} />
      </SimpleGrid>
    </FormDialog>
  );
}

export function CustomerPage({ customerId }: { customerId: string }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const customer = useQuery(readCustomer, customerId, shop.mode);
  const orders = usePaged(
    useCallback(
      (paging: Paging) => findOrders(books, shop, { mode: shop.mode, customerId }, paging),
      [books, shop, customerId],
    ),
  );
  const entries = useQuery(entriesOfCustomer, customerId, shop.mode) ?? [];
  const [view, setView] = useState<'orders' | 'account'>('orders');
  const attempt = useNotifyingAction();
  const collect = (): void => attempt(() => customer && showDebtDialog(session, customer, 'collect'));
  useShortcuts({ F9: collect });
  if (customer === undefined) return null;
  if (customer === null) return <MissingCustomer customerId={customerId} />;

  const { counts, ...details } = customer;
  const balance = debtOf(counts);
  const {
    unbilled = 0,
    spent = 0,
    delivered = 0,
    returned = 0,
    credit = 0,
    points = 0,
    opening = 0,
  } = counts;
  const confirmMerge = async (duplicateId: string): Promise<void> => {
    const names = {
      duplicate: found(await readRow(books.db, 'customers', duplicateId)).name,
      kept: customer.name,
    };
    ask({
      title: t('customers.merge'),
      text: t('customers.mergeText', names),
      yes: t('customers.mergeYes'),
      danger: true,
      onYes: (once) => books.run(mergeCustomers, { keptId: customerId, duplicateId }, once),
    });
  };
  const merge = (): void =>
    openDialog(
      <CustomerPicker
        title={t('customers.mergePick')}
        exceptId={customerId}
        onPick={(id) => attempt(() => confirmMerge(id))}
      />,
    );
  const contact = [
    ...customer.phones.map((phone) => formatPhone(phone, shop.country)),
    customer.email,
    customer.group,
    customer.creditLimit !== null && `${t('fields.creditLimit')}: ${formats.money(customer.creditLimit)}`,
    customer.taxCode && `${t('fields.taxCode')}: ${customer.taxCode}`,
  ];

  return (
    <Page
      hasBack
      title={customer.name}
      actions={
        <>
          <EraseButton customerId={customerId} name={customer.name} />
          <Button variant="default" onClick={merge}>
            {t('customers.merge')}
          </Button>
          <Button variant="default" onClick={() => attempt(() => showLinkDialog(books, details))}>
            {t('customerPage.link')}
          </Button>
          <Button variant="default" onClick={() => openDialog(<StatementDialog customer={details} />)}>
            {t('customers.statement')}
          </Button>
          <Button
            variant="default"
            onClick={() => showCustomerDialog({ ...details, openingDebt: Math.max(0, opening) })}
          >
            {t('common.edit')}
          </Button>
          <Button
            variant={balance > 0 ? undefined : 'default'}
            rightSection={<Shortcut keys="F9" />}
            onClick={collect}
          >
            {t('debts.collect')}
          </Button>
        </>
      }
    >
      <Stack gap={2} style={{ whiteSpace: 'pre-line' }}>
        <Text size="sm">{contact.filter(Boolean).join(' · ')}</Text>
        <Hint>
          {[...customer.addresses.map((address) => addressLine(address, shop.country)), customer.note]
            .filter(Boolean)
            .join('\n')}
        </Hint>
      </Stack>
      <SimpleGrid cols={5 + [unbilled, credit, points].filter(Boolean).length} spacing="xs">
        <Stat label={t(balance < 0 ? 'customers.weOwe' : 'customers.balance')}>
          {formats.money(Math.abs(balance))}
        </Stat>
        {unbilled !== 0 && <Stat label={t('customers.unbilled')}>{formats.money(unbilled)}</Stat>}
        {credit !== 0 && <Stat label={t('methods.store_credit')}>{formats.money(credit)}</Stat>}
        {points !== 0 && <Stat label={t('debts.points')}>{formats.count(points)}</Stat>}
        <Stat label={t('customers.spent')}>{formats.money(spent)}</Stat>
        <Stat label={t('screens.orders')}>{counts.orders ?? 0}</Stat>
        <Stat label={t('customers.delivered')}>{delivered}</Stat>
        <Stat label={t('customers.returned')}>{returned}</Stat>
      </SimpleGrid>
      <SavedCards customer={details} />
      <CustomerCart customerId={customerId} />
      {(entries.length > 0 || balance > 0) && (
        <Group gap="xs" flex="none">
          {entries.length > 0 && (
            <Choice
              hideLabel
              label={t('counts.show')}
              options={['orders', 'account']}
              labelOf={(name) => t(`debts.views.${name}`)}
              value={view}
              onChange={setView}
            />
          )}
          <Group gap="xs" ml="auto">
            {credit > 0 && (
              <Button
                size="xs"
                variant="default"
                onClick={() => openDialog(<PayOutDialog customerId={customerId} credit={credit} />)}
              >
                {t('debts.entries.payout')}
              </Button>
            )}
            {balance > 0 && (
              <Button
                size="xs"
                variant="default"
                onClick={() => attempt(() => showDebtDialog(session, customer, 'writeOff'))}
              >
                {t('debts.writeOff')}
              </Button>
            )}
          </Group>
        </Group>
      )}
      {view === 'account' ? (
        <AccountEntries entries={entries} name={customer.name} />
      ) : (
        <ListTable
          paged={orders}
          keyOf={({ id }) => id}
          onOpen={({ id }) => go('orders', id)}
          empty={<Empty title={t('orders.empty')} hint={t('customers.noOrdersHint')} />}
          columns={[
            { heading: t('orders.columns.number'), cell: ({ number }) => number },
            { heading: t('common.date'), cell: ({ createdAt }) => formats.dateTime(createdAt) },
            { heading: t('orders.columns.status'), cell: ({ status }) => <StatusBadge status={status} /> },
            { heading: t('orders.columns.payment'), cell: (order) => <PaymentBadge order={order} /> },
            { heading: t('totals.total'), isAmount: true, cell: ({ totals }) => formats.money(totals.total) },
            {
              heading: t('customers.toPay'),
              isAmount: true,
              cell: (order) => (balanceOf(order) === 0 ? '' : formats.money(balanceOf(order))),
            },
          ]}
        />
      )}
    </Page>
  );
}
