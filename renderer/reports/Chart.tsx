import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import { LOCALES } from '@shared/money/format';
import { DAY } from '@shared/online/timing';
import { type Day, addDays } from '@shared/time/days';
import type { ReactElement } from 'react';
import { type Session, useSession } from '../app/session';
import { type ReportRow, type ReportTable, plainValue, shownValue } from './report';

const MOST_BARS = 8;
/** About as many letters as fit across the chart. */
const LETTERS_ACROSS = 130;

/** A bar for every day, so that a week with no sales shows as one. A range of years keeps only its own rows. */
function withQuietDays(rows: readonly ReportRow[], { formats }: Session): readonly ReportRow[] {
  const [first = '', last = ''] = [rows[0]?.day, rows.at(-1)?.day];
  const length = (Date.parse(last) - Date.parse(first)) / DAY + 1;
  const byDay = new Map(rows.map((row) => [row.day, row]));
  const rowOf = (day: Day): ReportRow => byDay.get(day) ?? { label: formats.day(day), measures: {} };
  return length <= 366 ? Array.from({ length }, (_, index) => rowOf(addDays(first, index))) : rows;
}

export default function Chart({
  table: { rows, charted, isTimeSeries },
}: {
  table: ReportTable;
}): ReactElement {
  const session = useSession();
  const { shop, language } = session;
  const short = new Intl.NumberFormat(LOCALES[language], { notation: 'compact', maximumFractionDigits: 1 });
  const bars = isTimeSeries ? withQuietDays(rows, session) : rows.slice(0, MOST_BARS);
  const longest = isTimeSeries ? Infinity : Math.floor(LETTERS_ACROSS / bars.length);
  const data = bars.map(({ label, measures }) => ({
    label,
    value: charted.of(measures) ?? 0,
  }));
  return (
    <BarChart
      h={190}
      role="img"
      aria-label={charted.heading}
      accessibilityLayer={false}
      data={data}
      dataKey="label"
      series={[{ name: 'value', label: charted.heading, color: 'jade.6' }]}
      maxBarWidth={56}
      tickLine="none"
      barProps={{ isAnimationActive: false, radius: 3 }}
      valueFormatter={(value) => shownValue(value, charted.kind, session)}
      xAxisProps={{
        interval: isTimeSeries ? Math.floor(bars.length / MOST_BARS) : 0,
        tickFormatter: (label: string) =>
          label.length > longest ? `${label.slice(0, longest - 1)}…` : label,
      }}
      yAxisProps={{
        allowDecimals: false,
        tickFormatter: (value: number) =>
          short.format(Number(plainValue(value, charted.kind, shop.currency))),
      }}
    />
  );
}
