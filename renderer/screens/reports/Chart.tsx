import { useComputedColorScheme } from '@mantine/core';
import { LOCALES } from '@shared/money/format';
import { DAY } from '@shared/online/timing';
import { type Day, addDays } from '@shared/time/days';
import { BarController, BarElement, CategoryScale, Chart as Drawing, LinearScale, Tooltip } from 'chart.js';
import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { type Session, useSession } from '../../controls/session';
import { type ReportRow, type ReportTable, plainValue, shownValue } from './report';

Drawing.register(BarController, BarElement, CategoryScale, LinearScale, Tooltip);

const MAX_BARS = 8;
/** The pixels that a wide letter of a label takes. */
const LETTER_WIDTH = 7.5;

/** Adds a row for each day with no sales, so that the chart shows the gaps. Ranges over a year are left as they are. */
function withQuietDays(rows: readonly ReportRow[], { formats }: Session): readonly ReportRow[] {
  const [first = '', last = ''] = [rows[0]?.day, rows.at(-1)?.day];
  const length = (Date.parse(last) - Date.parse(first)) / DAY + 1;
  const byDay = new Map(rows.map((row) => [row.day, row]));
  const rowOf = (day: Day): ReportRow => byDay.get(day) ?? { label: formats.day(day), measures: {} };
  return length <= 366 ? Array.from({ length }, (_, index) => rowOf(addDays(first, index))) : rows;
}

function draw(
  canvas: HTMLCanvasElement,
  { rows, charted, isTimeSeries }: ReportTable,
  session: Session,
): Drawing {
  const { shop, language } = session;
  const style = getComputedStyle(canvas);
  const short = new Intl.NumberFormat(LOCALES[language], { notation: 'compact', maximumFractionDigits: 2 });
  const bars = isTimeSeries ? withQuietDays(rows, session) : rows.slice(0, MAX_BARS);
  const text = {
    color: style.getPropertyValue('--mantine-color-dimmed'),
    font: { family: style.fontFamily },
  };
  const labelAt = (index: number, width: number): string => {
    const longest = isTimeSeries ? Infinity : Math.floor(width / LETTER_WIDTH / bars.length);
    const { label = '' } = bars[index] ?? {};
    return label.length > longest ? `${label.slice(0, longest - 1)}…` : label;
  };
  return new Drawing(canvas, {
    type: 'bar',
    data: {
      labels: bars.map(({ label }) => label),
      datasets: [
        {
          data: bars.map(({ measures }) => charted.of(measures) ?? 0),
          backgroundColor: style.getPropertyValue('--mantine-color-jade-6'),
          borderRadius: 3,
          maxBarThickness: 56,
        },
      ],
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'index', intersect: false },
      plugins: {
        tooltip: {
          displayColors: false,
          callbacks: {
            label: ({ raw }) => `${charted.heading}: ${shownValue(Number(raw), charted.kind, session)}`,
          },
        },
      },
      scales: {
        x: {
          grid: { display: false },
          border: { display: false },
          ticks: {
            ...text,
            maxRotation: 0,
            sampleSize: MAX_BARS,
            maxTicksLimit: MAX_BARS,
            autoSkip: Boolean(isTimeSeries),
            callback(index) {
              return labelAt(Number(index), this.chart.width);
            },
          },
        },
        y: {
          grid: { color: style.getPropertyValue('--line') },
          border: { display: false },
          ticks: {
            ...text,
            precision: 0,
            maxTicksLimit: 5,
            callback: (value) =>
              short
                .format(Number(plainValue(Number(value), charted.kind, shop.currency)))
                // Vietnamese shops write 200k and 2tr.
                .replace(/\sN$/, 'k')
                .replace(/\sTr$/, 'tr')
                .replace(/\sT$/, ' tỷ'),
          },
        },
      },
    },
  });
}

export default function Chart({ table }: { table: ReportTable }): ReactElement {
  const session = useSession();
  const scheme = useComputedColorScheme();
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const drawing = canvas.current && draw(canvas.current, table, session);
    return () => drawing?.destroy();
  }, [table, session, scheme]);
  return <canvas ref={canvas} role="img" aria-label={table.charted.heading} />;
}
