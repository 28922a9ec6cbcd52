import { Group, SimpleGrid, Stack } from '@mantine/core';
import { type Minor, sumBy } from '@shared/money/money';
import type { Account } from '@shared/postings/accounts';
import { type Changes, isExpense, isIncome, profitOf } from '@shared/postings/profit';
import { Refusal } from '@shared/refusal';
import { type ReactElement, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type PostedDay, changesOver, readPostedDays } from '../../books/queries/postings';
import type { DayRange } from '../../books/queries/reports';
import { ExportMenu } from '../../controls/ExportButton';
import { Detail, Stat } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { Empty, Warning } from '../../controls/Page';
import { RangeFields, rangePresets } from '../../controls/RangeFields';
import { useSession } from '../../controls/session';
import { ErrorNote } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useToday } from '../../controls/useToday';
import { ChartOf } from '../reports/ReportView';
import type { ReportTable } from '../reports/report';
import { useAccountNames } from './accountNames';
import { FigureLink } from './entries';
import { exportPostings } from './postingsExport';

const MOST_MONTHS = 13;

interface Period {
  label: string;
  range: DayRange;
  changes: Changes;
}

/** The months in which anything was posted, or the years if those are too many. */
function periodsOf(days: readonly PostedDay[]): Period[] {
  const length = new Set(days.map(({ day }) => day.slice(0, 7))).size > MOST_MONTHS ? 4 : 7;
  return [...new Set(days.map(({ day }) => day.slice(0, length)))].map((name) => {
    const own = days.filter(({ day }) => day.startsWith(name));
    const range = { from: own[0]?.day ?? '', to: own.at(-1)?.day ?? '' };
    return { label: name.split('-').reverse().join('/'), range, changes: changesOver(own) };
  });
}

interface Row {
  id: string;
  label: string;
  accounts: Account[];
  isTotal?: boolean;
}

function amountOf({ accounts }: Row, { changes }: Period): Minor {
  return 0 - sumBy(accounts, (account) => changes.get(account) ?? 0);
}

function ProfitView({ days, range }: { days: readonly PostedDay[]; range: DayRange }): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const nameOf = useAccountNames();
  const { whole, periods, chart } = useMemo(() => {
    const parts = periodsOf(days);
    const charted = {
      heading: t('money.profit.net'),
      kind: 'money',
      of: ({ net = 0 }) => net,
    } as const satisfies ReportTable['charted'];
    const rows = parts.map(({ label, changes }) => ({ label, measures: { net: profitOf(changes).net } }));
    return {
      whole: { label: t('totals.total'), range, changes: changesOver(days) },
      periods: parts.length > 1 ? parts.toReversed() : [],
      chart: { heading: '', rows, columns: [charted], charted, isTimeSeries: true },
    };
  }, [days, range, t]);
  const profit = profitOf(whole.changes);
  const used = [...whole.changes.keys()].filter((account) =>
    [whole, ...periods].some(({ changes }) => changes.get(account)),
  );
  const bySize = (fits: (account: Account) => boolean): Account[] =>
    used
      .filter(fits)
      .sort((a, b) => Math.abs(whole.changes.get(b) ?? 0) - Math.abs(whole.changes.get(a) ?? 0));
  const trade: Account[] = ['sales', ...bySize((account) => account === 'returns'), 'costOfGoods'];
  const others = [...bySize(isExpense), ...bySize(isIncome)];
  const rowOf = (account: Account): Row => ({ id: account, label: nameOf(account), accounts: [account] });
  const rows: Row[] = [
    ...trade.map(rowOf),
    { id: 'gross', label: t('money.profit.gross'), accounts: trade, isTotal: true },
    ...others.map(rowOf),
    { id: 'net', label: t('money.profit.net'), accounts: [...trade, ...others], isTotal: true },
  ];
  const strongIf = ({ isTotal }: Row, content: ReactElement | string): ReactElement | string =>
    isTotal ? <b>{content}</b> : content;

  return (
    <>
      <SimpleGrid cols={profit.otherIncome === 0 ? 4 : 5} spacing="xs">
        {(['sales', 'costOfGoods', 'expenses', 'otherIncome', 'net'] as const).map(
          (name) =>
            (name !== 'otherIncome' || profit[name] !== 0) && (
              <Stat key={name} label={t(`money.profit.${name}`)}>
                {formats.money(profit[name])}
              </Stat>
            ),
        )}
      </SimpleGrid>
      {whole.changes.has('imported') && <Warning flex="none">{t('money.importedHint')}</Warning>}
      <Stack className="panel list-panel profit-table tight-rows" gap="xs" tabIndex={0}>
        {periods.length > 0 && (
          <div style={{ padding: '0 12px' }}>
            <ChartOf table={chart} />
          </div>
        )}
        <RowsTable
          rows={rows}
          columns={[
            { heading: '', cell: (row) => strongIf(row, row.label) },
            ...[whole, ...periods].map((period) => ({
              heading: period.label,
              isAmount: true,
              cell: (row: Row) =>
                strongIf(
                  row,
                  <FigureLink
                    text={formats.amount(amountOf(row, period))}
                    title={`${row.label} · ${period.label}`}
                    accounts={row.accounts}
                    range={period.range}
                    sign={-1}
                  />,
                ),
            })),
          ]}
        />
      </Stack>
      <Detail>{t('money.profitHint')}</Detail>
    </>
  );
}

export function ProfitTab(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop } = session;
  const nameOf = useAccountNames();
  const today = useToday();
  const [range, setRange] = useState(rangePresets(today).year);
  const read = useLiveQuery(
    async () => ({ range, days: range.from > range.to ? [] : await readPostedDays(books.db, shop, range) }),
    [books, shop, range],
  );
  return (
    <>
      <Group gap="xs" flex="none">
        <RangeFields today={today} value={range} onChange={setRange} />
        <ExportMenu
          ml="auto"
          label={t('money.exportPostings')}
          content={() => exportPostings(session, range, nameOf)}
        />
      </Group>
      <ErrorNote
        error={range.from > range.to ? new Refusal('invalid', { field: 'to', problem: 'beforeStart' }) : null}
      />
      {read && (read.days.length === 0 ? <Empty title={t('reports.nothing')} /> : <ProfitView {...read} />)}
    </>
  );
}
