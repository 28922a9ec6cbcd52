import { dec, round, toMajor } from '@shared/money/money';
import { type Measures, QUANTITY_SCALE, totalOf } from '@shared/reports/sums';
import type { Day } from '@shared/time/days';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';

export type ValueKind = 'money' | 'count' | 'quantity' | 'percent';

export interface ReportColumn {
  heading: string;
  kind: ValueKind;
  /** Null where the value is undefined, such as a percentage of zero. */
  of(this: void, measures: Measures): number | null;
}

export interface ReportRow {
  label: string;
  /** Set only in a table with a row for each day. */
  day?: Day;
  measures: Measures;
}

/** A finished table. The totals row is the same columns over the sum of the rows. */
export interface ReportTable {
  heading: string;
  rows: ReportRow[];
  columns: ReportColumn[];
  /** The column that the chart draws. */
  charted: ReportColumn;
  isTimeSeries?: boolean;
  /** Figures that stand above the table. */
  stats?: { label: string; kind: ValueKind; value: number | null }[];
}

export function totalRow({ rows }: ReportTable): ReportRow {
  return { label: i18n.t('totals.total'), measures: totalOf(rows.map(({ measures }) => measures)) };
}

/** In tenths of a per cent, so that it is a whole number like every other value. */
export function share(part: number, whole: number): number | null {
  return whole <= 0 ? null : round(dec(part).times(1000).div(whole));
}

/** A value as a plain decimal. */
export function plainValue(value: number, kind: ValueKind, currency: string): string {
  return kind === 'money'
    ? toMajor(value, currency)
    : dec(value).div({ count: 1, quantity: QUANTITY_SCALE, percent: 10 }[kind]).toFixed();
}

export function shownValue(value: number | null, kind: ValueKind, { shop, formats }: Session): string {
  if (value === null) return '';
  return kind === 'money'
    ? formats.money(value)
    : formats.number(plainValue(value, kind, shop.currency)) + (kind === 'percent' ? '%' : '');
}
