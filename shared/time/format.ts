import { LOCALES } from '../money/format';
import type { Language } from '../shop/shop';
import type { Day, Instant } from './days';

export interface TimeFormats {
  day(this: void, day: Day): string;
  dateTime(this: void, at: Instant): string;
  /** To the second, for a renewal. */
  exactTime(this: void, at: Instant): string;
}

/** Both languages write the day first. */
export function timeFormats(timeZone: string, language: Language): TimeFormats {
  const date = new Intl.DateTimeFormat(LOCALES[language], {
    timeZone,
    day: '2-digit',
    month: '2-digit',
    year: 'numeric',
  });
  const time = new Intl.DateTimeFormat(LOCALES[language], {
    timeZone,
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  });
  const dateTime = (at: Instant): string => `${date.format(new Date(at))} ${time.format(new Date(at))}`;
  return {
    dateTime,
    exactTime: (at) => `${dateTime(at)}:${at.slice(17, 19)}`,
    day: (day) => day.split('-').toReversed().join('/'),
  };
}
