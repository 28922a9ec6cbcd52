import type { Decimal } from 'decimal.js';
import { type Minor, dec, toMajor, toMinor } from '../money/money';
import { compact } from '../search/search';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';
import { contactIn, nameIn } from './customers';
import { type ShopTime, isDayFirstIn, readDate } from './dates';
import type { Field } from './fields';
import { headingKey } from './mapping';
import { BadRow } from './problem';
import { MappedSheet, type SheetRow, stableId } from './sheet';

export interface PastLine {
  sku: string;
  name: string;
  quantity: string;
  /** Null where the sheet prices only the whole order. */
  amount: Minor | null;
}

/** An order from another system, kept for reports. It has no stock, balance or number of ours. */
export interface PastOrder {
  id: string;
  mode: Mode;
  number: string;
  day: Day;
  time: string;
  customerId: string | null;
  buyer: { name: string; phone: string; email: string; reference: string };
  status: string;
  /** Cancelled or failed there, so it counts for nothing. */
  isVoid: boolean;
  lines: PastLine[];
  /** Negative for a return. */
  total: Minor;
  tax: Minor;
  refunded: Minor;
}

export type HistoryRecord = Omit<PastOrder, 'mode' | 'customerId'> & { row: number };

const VOID = /^(wc)?(cancell?ed|voided|void|failed|trash|draft|checkoutdraft|expired|dahuy|huy)$/;

interface Draft {
  first: SheetRow;
  rows: number[];
  when: ShopTime;
  lines: PastLine[];
  /** The lines' exact sum, which is rounded once. */
  sum: Decimal;
  /** The total that each of its rows states. */
  totals: string[];
  stated: Record<'total' | 'tax' | 'refunded', string | null>;
}

/** WooCommerce's exporters pack a whole item into one cell: name:Shoe|sku:A12|quantity:1|total:8.00. */
function packed(cell: string): Record<string, string | undefined> {
  return Object.fromEntries(
    cell.split('|').map((part) => [part.slice(0, part.indexOf(':')), part.slice(part.indexOf(':') + 1)]),
  );
}

function packedNumber(text: string | undefined, field: Field): Decimal {
  if (!/^-?\d{1,12}(\.\d{1,12})?$/.test(text ?? '0'))
    throw new BadRow({ code: 'badNumber', field, value: text });
  return dec(text ?? 0);
}

function refundIn(row: SheetRow): string | null {
  const cell = row.text('refunded');
  if (!cell.includes('amount:')) return row.number('refunded');
  return cell
    .split(';')
    .reduce((total, part) => total.plus(packedNumber(packed(part).amount, 'refunded')), dec(0))
    .toFixed();
}

function linesIn(
  row: SheetRow,
  packedColumns: readonly number[],
): (Omit<PastLine, 'amount'> & { value: Decimal | null })[] {
  const items = packedColumns
    .map((column) => row.cells[column] ?? '')
    .filter(Boolean)
    .map(packed);
  if (items.length > 0)
    return items.map(({ name = '', sku = '', quantity = '1', total, tax }) => ({
      name,
      sku,
      quantity: packedNumber(quantity, 'quantity').toFixed(),
      value: packedNumber(total, 'lineTotal').plus(packedNumber(tax, 'tax')),
    }));

  const [quantity, unitPrice, lineTotal] = [
    row.number('quantity'),
    row.number('unitPrice'),
    row.number('lineTotal'),
  ];
  const value =
    lineTotal === null ? (unitPrice === null ? null : dec(unitPrice).times(quantity ?? 1)) : dec(lineTotal);
  const [name, sku] = [row.text('item'), row.text('sku')];
  return name + sku === '' && value === null ? [] : [{ name, sku, quantity: quantity ?? '1', value }];
}

function finish(
  sheet: MappedSheet,
  number: string,
  { first, when, lines, sum: exact, stated }: Draft,
): HistoryRecord {
  const { currency, country } = sheet.shop;
  if (stated.total === null && (lines.length === 0 || lines.some(({ amount }) => amount === null)))
    throw new BadRow({ code: 'missing', field: sheet.has('total') ? 'total' : 'unitPrice' });
  const total = toMinor(stated.total ?? exact, currency);
  const refunded = Math.abs(toMinor(stated.refunded ?? 0, currency));
  const isPossible = refunded <= Math.max(0, total);
  if (!isPossible) first.note('refundTooLarge', 'refunded', toMajor(refunded, currency));
  const { phones, email } = contactIn(first, country);
  const status = first.text('status').slice(0, 60);
  return {
    id: stableId('order', number, when.day),
    row: first.row,
    number,
    ...when,
    buyer: {
      name: nameIn(sheet, first, 'customer').slice(0, 120),
      phone: phones[0] ?? '',
      email,
      reference: first
        .text('customerRef')
        .replace(/[.,]0+$/, '')
        .slice(0, 60),
    },
    status,
    isVoid: VOID.test(compact(status)),
    lines,
    total,
    tax: toMinor(stated.tax ?? 0, currency),
    refunded: isPossible ? refunded : compact(status) === 'refunded' ? Math.max(0, total) : 0,
  };
}

/** Rows with one number make one order. If any of them cannot be read, the order is not taken in part. */
export function readHistory(sheet: MappedSheet): HistoryRecord[] {
  const { currency, timeZone } = sheet.shop;
  const shown = sheet.mapping.isDayFirst ?? isDayFirstIn(new Set(sheet.column('date')));
  const packedColumns = sheet.headings.flatMap((heading, column) =>
    /^lineitem\d+$/.test(headingKey(heading)) ? [column] : [],
  );
  const drafts = new Map<string, Draft>();
  const spoiled = new Set<string>();
  if (shown === null) sheet.problems.push({ row: sheet.mapping.headerRow + 1, code: 'assumedDayFirst' });

  const start = (row: SheetRow): Draft => {
    const when = readDate(row.required('date', 100), shown ?? true, timeZone);
    if (!when) throw new BadRow({ code: 'badDate', field: 'date', value: row.text('date') });
    return {
      first: row,
      rows: [],
      when,
      lines: [],
      sum: dec(0),
      totals: [],
      stated: { total: null, tax: null, refunded: null },
    };
  };

  sheet.eachRow(
    (row) => {
      const number = row.required('number', 60);
      const stated = row.text('currency').toUpperCase();
      if (stated !== '' && stated !== currency) throw new BadRow({ code: 'otherCurrency', value: stated });
      const draft = drafts.get(number) ?? start(row);
      const figures = { total: row.number('total'), tax: row.number('tax'), refunded: refundIn(row) };
      const lines = linesIn(row, packedColumns);

      drafts.set(number, draft);
      draft.rows.push(row.row);
      for (const name of ['total', 'tax', 'refunded'] as const) draft.stated[name] ??= figures[name];
      if (figures.total !== null) draft.totals.push(figures.total);
      for (const { value, name, sku, quantity } of lines) {
        draft.lines.push({
          name: name.slice(0, 200),
          sku: sku.slice(0, 64),
          quantity,
          amount: value && toMinor(value, currency),
        });
        draft.sum = draft.sum.plus(value ?? 0);
      }
    },
    (row) => spoiled.add(row.text('number')),
  );

  // A "Total" that differs between the rows of an order is each line's own.
  const isTotalPerLine = [...drafts.values()].some(({ totals }) => new Set(totals).size > 1);
  const records: HistoryRecord[] = [];
  for (const [number, draft] of drafts) {
    if (isTotalPerLine && draft.totals.length > 0)
      draft.stated.total = draft.totals.reduce((sum, total) => sum.plus(total), dec(0)).toFixed();
    const isSpoiled = spoiled.has(number);
    if (!isSpoiled && sheet.attempt(draft.first, () => void records.push(finish(sheet, number, draft))))
      continue;
    for (const row of draft.rows.slice(isSpoiled ? 0 : 1))
      sheet.problems.push({ row, code: 'orderIncomplete', value: number });
  }
  return records;
}
