/** An ISO 8601 instant in UTC. These sort as text. */
export type Instant = string;

/** A calendar day in the shop's time zone, as YYYY-MM-DD. */
export type Day = string;

const dayFormats = new Map<string, Intl.DateTimeFormat>();

export function shopDay(at: Instant, timeZone: string): Day {
  const format =
    dayFormats.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
  dayFormats.set(timeZone, format);
  const parts = format.formatToParts(new Date(at));
  return ['year', 'month', 'day'].map((type) => parts.find((part) => part.type === type)?.value).join('-');
}

/** Reads a day typed day first, such as 31/12/2026, or returns null. */
export function parseDay(typed: string): Day | null {
  const [, day = '', month = '', year] = /^\s*(\d{1,2})[/.-](\d{1,2})[/.-]([12]\d{3})\s*$/.exec(typed) ?? [];
  const iso = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const date = new Date(iso);
  return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(iso) ? iso : null;
}

export function addHours(at: Instant, hours: number): Instant {
  return new Date(Date.parse(at) + hours * 3_600_000).toISOString();
}

export function addDays(day: Day, days: number): Day {
  return addHours(day, days * 24).slice(0, 10);
}

export function quarterStart(day: Day): Day {
  const month = Number(day.slice(5, 7));
  return `${day.slice(0, 5)}${String(month - ((month - 1) % 3)).padStart(2, '0')}-01`;
}

export function isTimeZone(timeZone: string): boolean {
  try {
    shopDay('2000-01-01T00:00:00Z', timeZone);
    return true;
  } catch {
    return false;
  }
}

/** An instant on the shop's clock, as "2026-12-31 14:05". These sort as text. */
export function shopClock(at: Instant, timeZone: string): string {
  return new Date(at).toLocaleString('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
}
