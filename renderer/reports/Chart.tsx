import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import { LOCALES } from '@shared/money/format';
import type { ReactElement } from 'react';
import { useSession } from '../app/session';
import { type ReportTable, plainValue, shownValue } from './report';

const MOST_BARS = 12;
const LONGEST_LABEL = 16;

export default function Chart({
  table: { rows, charted, isTimeSeries },
}: {
  table: ReportTable;
}): ReactElement {
  const session = useSession();
  const { shop, language } = session;
  const short = new Intl.NumberFormat(LOCALES[language], { notation: 'compact', maximumFractionDigits: 1 });
  const data = (isTimeSeries ? rows : rows.slice(0, MOST_BARS)).map(({ label, measures }) => ({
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
        tickFormatter: (label: string) =>
          label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label,
      }}
      yAxisProps={{
        allowDecimals: false,
        tickFormatter: (value: number) =>
          short.format(Number(plainValue(value, charted.kind, shop.currency))),
      }}
    />
  );
}
