import { Button } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import type { Customer } from '@shared/customers/customer';
import { formatPhone } from '@shared/customers/phone';
import { debtOf } from '@shared/orders/tallies';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import { findCustomers, findCustomersWithCounts } from '../../books/queries/customers';
import type { Paging } from '../../books/queries/lists';
import type { Counts } from '../../books/queries/tallies';
import { ExportButton } from '../../controls/ExportButton';
import { ListTable, SCREENFUL } from '../../controls/ListTable';
import { AddButton, Empty, Page } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useScreenState } from '../../controls/useScreenState';
import { usePaged } from '../../controls/usePaged';
import { showCustomerDialog } from './CustomerDialog';
import { CustomerPage } from './CustomerPage';
import { useCounts } from './counts';

function CustomerList(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [query, setQuery] = useScreenState('query', '');
  const paged = usePaged(
    useCallback((paging: Paging) => findCustomers(books, shop, query, paging), [books, shop, query]),
    SCREENFUL,
  );
  const counts = useCounts(paged.rows);
  const figure =
    (show: (own: Counts) => string) =>
    ({ id }: Customer): string => {
      const own = counts.get(id);
      return own ? show(own) : '';
    };
  return (
    <Page
      title={t('screens.customers')}
      actions={
        <>
          <Button variant="default" onClick={() => go('import', 'customers')}>
            {t('common.import')}
          </Button>
          <ExportButton
            read={(paging) => findCustomersWithCounts(books, shop, query, paging)}
            layout={(layouts, session) => layouts.customers(session)}
          />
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
          { heading: t('fields.name'), cell: ({ name }) => <span className="row-name">{name}</span> },
          {
            heading: t('fields.phone'),
            cell: ({ phones }) => phones.map((phone) => formatPhone(phone, shop.country)).join(', '),
          },
          {
            heading: t('fields.address'),
            cell: ({ addresses: [address] }) => address && addressLine(address, shop.country),
          },
          {
            heading: t('screens.orders'),
            isAmount: true,
            width: 110,
            cell: figure(({ orders = 0 }) => formats.count(orders)),
          },
          {
            heading: t('customers.spent'),
            isAmount: true,
            width: 160,
            cell: figure(({ spent = 0 }) => formats.money(spent)),
          },
          {
            heading: t('customers.balance'),
            isAmount: true,
            width: 160,
            cell: figure((own) => (debtOf(own) ? formats.money(debtOf(own)) : '')),
          },
        ]}
      />
    </Page>
  );
}

export default function CustomersScreen({ id }: { id?: string }): ReactElement {
  return id ? <CustomerPage key={id} customerId={id} /> : <CustomerList />;
}
