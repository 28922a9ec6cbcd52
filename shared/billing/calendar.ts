import { Temporal } from 'temporal-polyfill';
import { type Minor, dec, round } from '../money/money';
import type { Day, Instant } from '../time/days';
import type { Cycle, Period } from './plan';

/** Where a subscription's periods are counted from. */
export interface Anchor {
  at: Instant;
  timeZone: string;
  /** A trial that comes before the first period. */
  trial: Cycle | null;
}

function lengthOf({ interval, count }: Cycle, times: number): { months: number; days: number } {
  const units = count * times;
  return {
    months: { day: 0, week: 0, month: 1, year: 12 }[interval] * units,
    days: { day: 1, week: 7, month: 0, year: 0 }[interval] * units,
  };
}

/**
 * When a period starts, counting from 0. Each is measured from the anchor and not from the one before, so
 * that 31 January gives 28 February and then 31 March, always at the same time on the shop's clock.
 */
export function periodStart({ at, timeZone, trial }: Anchor, cycle: Cycle, index: number): Instant {
  const lead = trial ? lengthOf(trial, 1) : { months: 0, days: 0 };
  const { months, days } = lengthOf(cycle, index);
  if (!trial && index === 0) return at;
  const local = Temporal.Instant.from(at).toZonedDateTimeISO(timeZone).toPlainDateTime();
  const start = local.add({ days: lead.days }).add({ months: lead.months + months, days });
  return new Date(start.toZonedDateTime(timeZone).epochMilliseconds).toISOString();
}

export function noonOn(day: Day, timeZone: string): Instant {
  return new Date(
    Temporal.PlainDate.from(day).toZonedDateTime({ timeZone, plainTime: '12:00' }).epochMilliseconds,
  ).toISOString();
}

export function periodOf(anchor: Anchor, cycle: Cycle, index: number, periods = 1): Period {
  return { from: periodStart(anchor, cycle, index), to: periodStart(anchor, cycle, index + periods) };
}

/** The part of an amount that pays for what is left of a period. */
export function unusedPart(amount: Minor, { from, to }: Period, now: Instant): Minor {
  const length = Date.parse(to) - Date.parse(from);
  const left = Math.min(length, Math.max(0, Date.parse(to) - Date.parse(now)));
  return round(dec(amount).times(left).div(length));
}
