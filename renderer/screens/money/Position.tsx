import { SimpleGrid, Stack } from '@mantine/core';
import { type Minor, sumBy } from '@shared/money/money';
import type { Account } from '@shared/postings/accounts';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { listMoneyAccounts, readBalances } from '../../books/queries/postings';
import { readDebtors } from '../../books/queries/reports';
import { readStockWorth } from '../../books/queries/stockWorth';
import { Detail, Figure, Stat } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { LongRows } from '../../controls/LongRows';
import { Section } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useSearchQuery } from '../../controls/useSearchQuery';
import { useAccountNames } from './accountNames';
import { FigureLink } from './entries';

const ALWAYS = { from: '1970-01-02', to: '9999-12-31' };
const OTHERS: Account[] = ['carriers', 'suppliers', 'storeCredit', 'tax'];

/** What the shop has, is owed and owes, today. */
export function Position(): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const nameOf = useAccountNames();
  const read = useLiveQuery(
    async () => ({
      balances: await readBalances(books.db, shop),
      money: (await listMoneyAccounts(books.db, shop))
        .filter(({ fund }) => !fund?.isClosed)
        .map(({ account }) => account),
      debtors: (await readDebtors(books.db, shop)).filter(({ total }) => total > 0),
    }),
    [books, shop],
  );
  const goods = useSearchQuery(() => readStockWorth(books, shop), [books, shop]);
  if (!read || !goods) return null;
  const stock = goods.unsold - goods.invoicedUnsold + goods.soldUninvoiced;
  const balanceOf = (account: Account): Minor => read.balances.get(account) ?? 0;
  // The customers' account holds debts net of deposits. Split them, since one customer's deposit does not pay another's debt.
  const debts = sumBy(read.debtors, ({ total }) => total);
  const deposits = debts - balanceOf('customers');
  const parts = [
    { name: 'has', accounts: read.money, sign: 1, more: stock },
    { name: 'isOwed', accounts: OTHERS.filter((account) => balanceOf(account) > 0), sign: 1, more: debts },
    { name: 'owes', accounts: OTHERS.filter((account) => balanceOf(account) < 0), sign: -1, more: deposits },
  ] as const;

  return (
    <>
      <SimpleGrid cols={3} spacing="xs">
        {parts.map(({ name, accounts, sign, more }) => (
          <Section key={name} title={t(`money.position.${name}`)}>
            {name !== 'has' && more !== 0 && (
              <Figure
                label={name === 'isOwed' ? nameOf('customers') : t('money.position.deposits')}
                amount={more}
              />
            )}
            {accounts.map((account) => (
              <div key={account} className="figure">
                <span>{nameOf(account)}</span>
                <span className="amount">
                  <FigureLink
                    text={formats.money(sign * balanceOf(account))}
                    title={nameOf(account)}
                    accounts={[account]}
                    range={ALWAYS}
                    sign={sign}
                  />
                </span>
              </div>
            ))}
            {name === 'has' && (
              <div className="figure">
                <span>{nameOf('stock')}</span>
                <span className="amount">
                  <LinkTo screen="stock" id="report">
                    {formats.money(goods.unsold)}
                  </LinkTo>
                </span>
              </div>
            )}
            {name === 'has' && goods.invoicedUnsold !== 0 && (
              <Figure label={t('money.position.invoicedUnsold')} amount={-goods.invoicedUnsold} />
            )}
            {name === 'has' && goods.soldUninvoiced !== 0 && (
              <Figure label={t('money.position.soldUninvoiced')} amount={goods.soldUninvoiced} />
            )}
            <Stack mt="auto">
              <Figure
                strong
                label={t('totals.total')}
                amount={more + sumBy(accounts, (account) => sign * balanceOf(account))}
              />
            </Stack>
          </Section>
        ))}
      </SimpleGrid>
      <Stat label={t('money.position.worth')}>
        {formats.money(stock + balanceOf('customers') + sumBy([...read.money, ...OTHERS], balanceOf))}
        <Detail>{t('money.position.hint')}</Detail>
      </Stat>
      {read.debtors.length > 0 && (
        <div className="panel list-panel" tabIndex={0}>
          <LongRows
            rows={read.debtors}
            onOpen={({ id, isCustomer }) => go(isCustomer ? 'customers' : 'orders', id)}
            columns={[
              {
                heading: t('money.position.debtors'),
                cell: ({ name }) => <span className="row-name">{name}</span>,
              },
              { heading: t('customers.balance'), isAmount: true, cell: ({ total }) => formats.money(total) },
            ]}
          />
        </div>
      )}
    </>
  );
}
