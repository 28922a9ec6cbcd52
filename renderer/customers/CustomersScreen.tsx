import { Button, Text } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { formatPhone } from '@shared/customers/phone';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { go } from '../app/navigation';
import { useSession } from '../app/session';
import { ListTable } from '../controls/ListTable';
import { AddButton, Empty, Page } from '../controls/Page';
import { SearchBox } from '../controls/SearchBox';
import { usePaged } from '../controls/usePaged';
import { ExportButton } from '../exporting/ExportButton';
import { findCustomers } from '../queries/customers';
import type { Paging } from '../queries/lists';
import { showCustomerDialog } from './CustomerDialog';
import { CustomerPage } from './CustomerPage';

function CustomerList(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [query, setQuery] = useState('');
  const paged = usePaged(
    useCallback((paging: Paging) => findCustomers(books.db, shop, query, paging), [books, shop, query]),
  );
  return (
    <Page
      title={t('screens.customers')}
      actions={
        <>
          <Button variant="default" onClick={() => go('import', 'customers')}>
            {t('common.import')}
          </Button>
          <ExportButton read={paged.read} layout={(layouts, session) => layouts.customers(session)} />
          <AddButton label={t('customers.add')} onClick={() => showCustomerDialog({})} />
        </>
      }
    >
      <SearchBox autoFocus placeholder={t('customers.search')} value={query} onChange={setQuery} />
      <ListTable
        paged={paged}
        keyOf={({ id }) => id}
        onOpen={({ id }) => go('customers', id)}
        empty={
          query ? (
            <Empty title={t('customers.noMatch')} />
          ) : (
            <Empty title={t('customers.empty')} hint={t('customers.emptyHint')} />
          )
        }
        columns={[
          {
            heading: t('fields.name'),
            cell: ({ name }) => (
              <Text inherit fw={550}>
                {name}
              </Text>
            ),
          },
          {
            heading: t('fields.phone'),
            cell: ({ phones }) => phones.map((phone) => formatPhone(phone, shop.country)).join(', '),
          },
          {
            heading: t('fields.address'),
            cell: ({ addresses: [address] }) => address && addressLine(address, shop.country),
          },
          { heading: t('screens.orders'), isAmount: true, cell: ({ counts }) => counts.orders ?? 0 },
          {
            heading: t('customers.spent'),
            isAmount: true,
            cell: ({ counts }) => formats.money(counts.spent ?? 0),
          },
          {
            heading: t('customers.balance'),
            isAmount: true,
            cell: ({ counts }) => (counts.balance ? formats.money(counts.balance) : ''),
          },
        ]}
      />
    </Page>
  );
}

export default function CustomersScreen({ id }: { id?: string }): ReactElement {
  return id ? <CustomerPage key={id} customerId={id} /> : <CustomerList />;
}
