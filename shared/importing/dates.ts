import { type Day, parseDay, shopDay } from '../time/days';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const CLOCK =
  /(?:^|[T\s,])(\d{1,2})[:h](\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(am|pm|sa|ch)?\s*(z|utc|[+-]\d\d:?\d\d)?(?=$|[\s,])/i;
const NUMERIC = /^(\d{1,2})[/.-](\d{1,2})[/.-](\d{4}|\d\d)$/;
const EXCEL_DAYS_TO_1970 = 25_569;
const MAX_LENGTH = 60;

/** A day and a time of day on the shop's clock. */
export interface ShopTime {
  day: Day;
  time: string;
}

const two = (part: string | number): string => String(part).padStart(2, '0');
const datePart = (cell: string): string =>
  cell
    .slice(0, MAX_LENGTH)
    .replace(CLOCK, '')
    .replace(/^[\s,]+|[\s,]+$/g, '');

/** Whether the dates put the day first. Null if they are ambiguous, and true if the order makes no difference. */
export function isDayFirstIn(cells: Iterable<string>): boolean | null {
  const pairs = [...new Set([...cells].map(datePart))].flatMap((date) => {
    const [, first, second] = NUMERIC.exec(date) ?? [];
    return first && Number(first) !== Number(second) ? [[Number(first), Number(second)] as const] : [];
  });
  const [dayFirst, monthFirst] = [
    pairs.filter(([first]) => first > 12).length,
    pairs.filter(([, second]) => second > 12).length,
  ];
  return pairs.length === 0 ? true : dayFirst + monthFirst === 0 ? null : dayFirst >= monthFirst;
}

function dayOf(date: string, isDayFirst: boolean): Day | null {
  const day = (date_: string, month: string | number, year: string): Day | null =>
    parseDay(`${date_}/${month}/${year.length === 2 ? `20${year}` : year}`);
  const iso = /^(\d{4})[/.-](\d{1,2})[/.-](\d{1,2})$|^(20\d\d)(\d\d)(\d\d)$/
    .exec(date)
    ?.slice(1)
    .filter(Boolean);
  if (iso) return day(iso[2] ?? '', iso[1] ?? '', iso[0] ?? '');
  const [, first = '', second = '', year] = NUMERIC.exec(date) ?? [];
  if (year) return isDayFirst ? day(first, second, year) : day(second, first, year);

  const [number, yearOf, more] = date.match(/\d+/g) ?? [];
  const month = MONTHS.findIndex((name) => date.toLowerCase().includes(name)) + 1;
  return number && yearOf && !more && month > 0 ? day(number, month, yearOf) : null;
}

/** A time with no zone is in the shop's time zone. */
export function readDate(cell: string, isDayFirst: boolean, timeZone: string): ShopTime | null {
  if (cell.length > MAX_LENGTH) return null;
  if (/^[3-6]\d{4}([.,]\d+)?$/.test(cell)) {
    const at = new Date(
      Math.round((Number(cell.replace(',', '.')) - EXCEL_DAYS_TO_1970) * 86_400) * 1000,
    ).toISOString();
    return { day: at.slice(0, 10), time: at.slice(11, 16) };
  }
  const day = dayOf(datePart(cell), isDayFirst);
  const [, hours, minutes = '', seconds = '00', half, zone] = CLOCK.exec(cell) ?? [];
  if (!day || hours === undefined) return day === null ? null : { day, time: '' };

  const hour = half ? (Number(hours) % 12) + (/pm|ch/i.test(half) ? 12 : 0) : Number(hours);
  if (hour > 23 || Number(minutes) > 59) return null;
  const time = `${two(hour)}:${minutes}`;
  if (!zone) return { day, time };
  const at = new Date(
    `${day}T${time}:${seconds}${/^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.slice(-2)}` : 'Z'}`,
  );
  if (Number.isNaN(at.getTime())) return null;
  return {
    day: shopDay(at.toISOString(), timeZone),
    time: at.toLocaleTimeString('en-GB', { timeZone, hour: '2-digit', minute: '2-digit' }),
  };
}
