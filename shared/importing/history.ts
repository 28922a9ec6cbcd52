import type { Decimal } from 'decimal.js';
import { dec, toMajor, toMinor } from '../money/money';
import { compact } from '../search/search';
import { contactIn, nameIn } from './customers';
import { type ShopTime, isDayFirstIn, readDate } from './dates';
import type { Field } from './fields';
import type { HistoryRecord, PastLine } from './pastOrder';
import { BadRow } from './problem';
import { MappedSheet, type SheetRow, stableId } from './sheet';
import { headingKey } from './sources';

const VOID =
  /^(wc)?(cancell?ed|voided|void|failed|trash|draft|checkoutdraft|expired|(da|bi|khach|don)?huy.*|phieutam|nhap|donnhap|khonggiaoduoc|giaothatbai|(da)?chuyenhoan)$/;
const REFUNDED =
  /^(wc)?((fully)?refunded|returned|(da)?(hoantien|hoantra|trahang|hoanhang)(toanbo|hoantien)?)$/;
const PARTLY_REFUNDED = /^partial(ly)?refund|(hoan|tra).*(mot|1)phan$/;

interface Draft {
  key: string;
  first: SheetRow;
  rows: number[];
  when: ShopTime;
  lines: PastLine[];
  /** The lines' exact sum, which is rounded once. */
  sum: Decimal;
  /** The figures stated on each of the order's rows. */
  figures: Stated[];
}

type Stated = Record<'total' | 'tax' | 'refunded', string | null>;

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
  if (!cell.includes('amount:')) return row.optional('refunded');
  return cell
    .split(';')
    .reduce((total, part) => total.plus(packedNumber(packed(part).amount, 'refunded')), dec(0))
    .toFixed();
}

function linesIn(
  row: SheetRow,
  packedColumns: readonly number[],
  hasTotal: boolean,
): (Omit<PastLine, 'amount'> & { value: Decimal | null })[] {
  const items = packedColumns
    .map((column) => row.cell(column))
    .filter(Boolean)
    .map(packed);
  if (items.length > 0)
    return items.map(({ name = '', sku = '', quantity = '1', total, tax }) => ({
      name,
      sku,
      quantity: packedNumber(quantity, 'quantity').toFixed(),
      value: packedNumber(total, 'lineTotal').plus(packedNumber(tax, 'tax')),
    }));

  // If the order has a total, an unreadable figure on a line does not reject it.
  const read = hasTotal ? row.optional : row.number;
  const [quantity, unitPrice, lineTotal] = [read('quantity'), read('unitPrice'), read('lineTotal')];
  const value =
    lineTotal === null ? (unitPrice === null ? null : dec(unitPrice).times(quantity ?? 1)) : dec(lineTotal);
  const [name, sku] = [row.text('item'), row.text('sku')];
  return name + sku === '' && value === null ? [] : [{ name, sku, quantity: quantity ?? '1', value }];
}

/**
 * A figure that differs between an order's rows belongs to each line, and a repeated one belongs to the order. If the
 * file's totals are per order, rows with a different total are a second order with the same number.
 */
function statedIn({ figures }: Draft, isPerLine: boolean): Stated {
  const parts = figures.filter(
    ({ total }, at) => at === 0 || (total !== null && total !== figures[at - 1]?.total),
  );
  const sumOf = (name: keyof Stated): string | null => {
    const all = figures.flatMap((figure) => figure[name] ?? []);
    const isOwn = name === 'total' ? isPerLine : isPerLine || (parts.length === 1 && new Set(all).size > 1);
    const counted = isOwn ? all : parts.flatMap((part) => part[name] ?? []);
    return counted.length > 0
      ? counted.reduce((sum, value) => sum.plus(value), dec(0)).toFixed()
      : (all[0] ?? null);
  };
  return { total: sumOf('total'), tax: sumOf('tax'), refunded: sumOf('refunded') };
}

function totalsIn({ figures }: Draft): string[] {
  return figures.flatMap(({ total }) => total ?? []);
}

export function buyerIn(sheet: MappedSheet, row: SheetRow): HistoryRecord['buyer'] {
  const { phones, email } = contactIn(row, sheet.shop.country);
  return {
    name: nameIn(sheet, row, 'customer').slice(0, 120),
    phone: phones[0] ?? '',
    email,
    reference: row
      .text('customerRef')
      .replace(/[.,]0+$/, '')
      .slice(0, 60),
  };
}

export function numberIn(row: SheetRow): string {
  const number = row.required('number', 60);
  // Excel has turned a long number into 5.76E+17, which many orders would share.
  if (/^\d([.,]\d+)?E\+\d+$/i.test(number)) throw new BadRow({ code: 'numberRuined', value: number });
  return number;
}

function finish(sheet: MappedSheet, draft: Draft, isPerLine: boolean): HistoryRecord {
  const { first, when, lines } = draft;
  const { currency } = sheet.shop;
  const stated = statedIn(draft, isPerLine);
  if (stated.total === null && (lines.length === 0 || lines.some(({ amount }) => amount === null)))
    throw new BadRow({ code: 'missing', field: sheet.has('total') ? 'total' : 'unitPrice' });
  const statuses = [first.text('status'), first.text('otherStatus')].filter(Boolean);
  const says = (pattern: RegExp): boolean => statuses.some((status) => pattern.test(compact(status)));
  const status = statuses.join(' · ').slice(0, 60);
  const exact = toMinor(stated.total ?? draft.sum, currency);
  // A POS receipt list may show a refund as a separate receipt with a positive total.
  const sign = exact > 0 && says(/^refund$/) ? -1 : 1;
  const total = sign * exact;

  const statedRefund = Math.abs(toMinor(stated.refunded ?? 0, currency));
  const isPossible = statedRefund <= Math.max(0, total);
  if (!isPossible) first.note('refundTooLarge', 'refunded', toMajor(statedRefund, currency));
  const refunded = (isPossible ? statedRefund : 0) || (says(REFUNDED) ? Math.max(0, total) : 0);
  if (statedRefund === 0 && says(PARTLY_REFUNDED)) first.note('refundUnknown');
  const isVoid = says(VOID) || (first.text('cancelledAt') !== '' && refunded === 0);
  if (status) sheet.notice(isVoid ? 'statusesVoid' : 'statusesCounted', status);
  return {
    id: stableId('order', draft.key),
    row: first.row,
    number: first.text('number'),
    ...when,
    buyer: buyerIn(sheet, first),
    status,
    isVoid,
    lines: sign > 0 ? lines : lines.map(turnedBack),
    total,
    tax: sign * toMinor(stated.tax ?? 0, currency) || 0,
    refunded,
  };
}

function turnedBack(line: PastLine): PastLine {
  return { ...line, quantity: dec(line.quantity).neg().toFixed(), amount: line.amount && -line.amount };
}

/**
 * Rows with the same number and day make one order, since numbers may restart each day. If any of its rows cannot be
 * read, the whole order is skipped.
 */
export function readHistory(sheet: MappedSheet): HistoryRecord[] {
  const { currency, timeZone } = sheet.shop;
  const shown = sheet.mapping.isDayFirst ?? isDayFirstIn(new Set(sheet.column('date')));
  const packedColumns = sheet.names.flatMap((heading, column) =>
    /^lineitem\d+$/.test(headingKey(heading)) ? [column] : [],
  );
  const drafts = new Map<string, Draft>();
  /** The latest order with each number, which a row with no date continues. */
  const latest = new Map<string, Draft>();
  const spoiled = new Set<string>();
  const times = new Map<string, ShopTime | null>();
  if (shown === null) sheet.problems.push({ row: sheet.mapping.headerRow + 1, code: 'assumedDayFirst' });

  let lastNumber = '';
  /** A sheet made by hand may give an order's number and date on its first line only. */
  const continues = ({ text }: SheetRow): boolean =>
    text('number') + text('date') === '' && text('item') + text('sku') !== '' && lastNumber !== '';
  const numberOf = (row: SheetRow): string => (continues(row) ? lastNumber : row.text('number'));
  const timeOf = (row: SheetRow): ShopTime | null => {
    const cell = row.text('date');
    if (cell === '') return latest.get(numberOf(row))?.when ?? null;
    if (!times.has(cell)) times.set(cell, readDate(cell, shown ?? true, timeZone));
    return times.get(cell) ?? null;
  };

  sheet.eachRow(
    (row) => {
      lastNumber = numberOf(row);
      const number = continues(row) ? lastNumber : numberIn(row);
      const stated = row.text('currency').toUpperCase();
      if (stated !== '' && stated !== currency) throw new BadRow({ code: 'otherCurrency', value: stated });
      const when = timeOf(row);
      if (!when) throw new BadRow({ code: 'badDate', field: 'date', value: row.required('date', 100) });
      // In a list with one row per order, the same number at a different time is from another till or branch.
      const namesake = drafts.get(`${number}\n${when.day}`);
      const isOther = namesake?.lines.length === 0 && namesake.when.time !== when.time;
      const key = [number, when.day, ...(isOther ? [when.time] : [])].join('\n');
      const draft = drafts.get(key) ?? {
        key,
        first: row,
        rows: [],
        when,
        lines: [],
        sum: dec(0),
        figures: [],
      };
      if (row.text('status') !== '' && row.text('status') !== draft.first.text('status'))
        row.note('statusOfFirstRow', 'status');
      const figures = { total: row.number('total'), tax: row.optional('tax'), refunded: refundIn(row) };
      const lines = linesIn(row, packedColumns, (figures.total ?? draft.figures[0]?.total ?? null) !== null);
      if (lines.length === 0 && draft.first !== row && figures.total !== null)
        row.note('joinsRow', undefined, String(draft.first.row));

      drafts.set(key, draft);
      latest.set(number, draft);
      draft.rows.push(row.row);
      draft.figures.push(figures);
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
    (row) => spoiled.add(`${numberOf(row)}\n${timeOf(row)?.day ?? ''}`),
  );

  const differs = (draft: Draft): boolean => new Set(totalsIn(draft)).size > 1;
  const repeatsTotal = (draft: Draft): boolean =>
    totalsIn(draft).length > 1 &&
    !differs(draft) &&
    !draft.sum.isZero() &&
    draft.sum.eq(totalsIn(draft)[0] ?? 0);
  const isPerLine = [...drafts.values()].some(differs) && ![...drafts.values()].some(repeatsTotal);
  const records: HistoryRecord[] = [];
  for (const [key, draft] of drafts) {
    const number = draft.first.text('number');
    const isSpoiled = spoiled.has(key) || spoiled.has(`${number}\n`);
    if (!isSpoiled && sheet.attempt(draft.first, () => void records.push(finish(sheet, draft, isPerLine)))) {
      if (!isPerLine && differs(draft))
        sheet.problems.push({
          row: draft.rows.at(-1) ?? 0,
          code: 'joinsRow',
          value: String(draft.first.row),
        });
      continue;
    }
    for (const row of draft.rows.slice(isSpoiled ? 0 : 1))
      sheet.problems.push({ row, code: 'orderIncomplete', value: number });
  }
  return records;
}
