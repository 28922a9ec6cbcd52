import { Button, Group } from '@mantine/core';
import { sumBy, toMajor } from '@shared/money/money';
import { figure } from '@shared/sheets/writeCsv';
import { drawerOf } from '@shared/shop/shop';
import { type ReactElement, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { listMoneyAccounts, readPostedDays } from '../../books/queries/postings';
import { ExportButton } from '../../controls/ExportButton';
import { Detail } from '../../controls/Figures';
import { AddButton, Empty } from '../../controls/Page';
import { RangeFields, rangePresets } from '../../controls/RangeFields';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';
import { useToday } from '../../controls/useToday';
import { entryText } from '../../language/accounts';
import { layoutOf } from '../../spreadsheets/saving';
import { BalanceDialog, FundDialog } from './AccountDialogs';
import { useShownAccount } from './SlipDialog';
import { useAccountNames } from './accountNames';
import { EntryTable, type Line, useAccountBook } from './entries';

export function CashBook(): ReactElement {
  const { t } = useTranslation();
  const { shop, till, formats } = useSession();
  const nameOf = useAccountNames();
  const today = useToday();
  const [range, setRange] = useState(rangePresets(today).month);
  const account = useShownAccount((state) => state.account) ?? `drawer:${drawerOf(till)}`;
  const accounts = useQuery(listMoneyAccounts, shop) ?? [];
  const days = useQuery(readPostedDays, shop, range) ?? [];
  const paged = useAccountBook(
    useMemo(() => [account], [account]),
    range,
  );
  const [listed, name] = [accounts.find((other) => other.account === account), nameOf(account)];
  const [came, went] = (['in', 'out'] as const).map((side) =>
    formats.money(sumBy(days, (day) => day[side].get(account) ?? 0)),
  );
  const major = (amount: number): ReturnType<typeof figure> => figure(toMajor(amount, shop.currency));

  return (
    <>
      <div className="account-cards">
        {accounts
          .toSorted((a, b) => Number(a.fund?.isClosed ?? false) - Number(b.fund?.isClosed ?? false))
          .map((other) => (
            <button
              key={other.account}
              type="button"
              className="plain account-card"
              aria-pressed={other.account === account}
              onClick={() => useShownAccount.setState({ account: other.account })}
            >
              <span className="detail">{nameOf(other.account)}</span>
              <span className="amount">
                {other.fund?.isClosed ? t('purchases.closed') : formats.money(other.balance)}
              </span>
            </button>
          ))}
        <Group flex="none">
          <AddButton minor label={t('money.addAccount')} onClick={() => openDialog(<FundDialog />)} />
        </Group>
      </div>
      <Group gap="xs" flex="none">
        <RangeFields today={today} value={range} onChange={setRange} />
        <Detail>{t('money.inAndOut', { came, went })}</Detail>
        {listed && (
          <Group gap="xs" ml="auto">
            {account.startsWith('fund:') && (
              <Button
                size="xs"
                variant="default"
                onClick={() => openDialog(<FundDialog listed={listed} name={name} />)}
              >
                {t('common.edit')}
              </Button>
            )}
            <Button
              size="xs"
              variant="default"
              onClick={() => openDialog(<BalanceDialog listed={listed} name={name} />)}
            >
              {t('money.openingBalance')}
            </Button>
            <ExportButton
              size="xs"
              read={paged.read}
              layout={() =>
                layoutOf<Line>(`cash-book-${range.from}-${range.to}`, [
                  [t('common.date'), ({ day }) => day],
                  [t('purchases.number'), (line) => entryText(line, nameOf).number],
                  [t('purchases.entry'), (line) => entryText(line, nameOf).text],
                  [t('fields.amount'), ({ change }) => major(change)],
                  [t('print.balance'), ({ balance }) => major(balance)],
                ])
              }
            />
          </Group>
        )}
      </Group>
      <EntryTable
        paged={paged}
        empty={<Empty title={t('money.empty')} hint={t('money.emptyHint')} />}
        amounts={[
          {
            heading: t('money.in'),
            isAmount: true,
            cell: ({ change }) => change > 0 && formats.amount(change),
          },
          {
            heading: t('money.out'),
            isAmount: true,
            cell: ({ change }) => change < 0 && formats.amount(-change),
          },
          {
            heading: t('print.balance'),
            isAmount: true,
            cell: ({ balance }) => <b>{formats.amount(balance)}</b>,
          },
        ]}
      />
    </>
  );
}
