import { allocate } from '../money/allocate';
import { type Minor, dec, round, sumBy, toMinor } from '../money/money';
import { compact } from '../search/search';
import { isDayFirstIn, readDate } from './dates';
import { buyerIn, numberIn } from './history';
import { numberReaders } from './numbers';
import type { HistoryRecord, PastLine, Stage } from './pastOrder';
import { BadRow } from './problem';
import { type MappedSheet, type SheetRow, stableId } from './sheet';
import type { Marketplace } from './sources';

const STAGE_NAMES: [Stage, RegExp][] = [
  ['cancelled', /^(dahuy|huy|cancell?ed|giao.*(khongthanhcong|thatbai))/],
  ['unpaid', /^(chuathanhtoan|chothanhtoan|unpaid)/],
  [
    'delivered',
    /^(hoanthanh|dahoanthanh|dahoantat|hoantat|dagiao|danhan|nguoimuaxacnhan|completed|delivered|trahang)/,
  ],
  ['toShip', /^(cho|can|dangchuanbi|dangxuly|daxuly|danghuy|toship|awaiting|onhold)/],
];
const RETURN_ACCEPTED = /chapthuan|chapnhan|dahoantien|approved|accepted|refunded/;
const RETURN_NOT_GRANTED = /yeucau.*huy|huy.*yeucau|tuchoi|choxuly|dangxuly|reject|request.*cancel|pending/;

type Line = PastLine & { amount: Minor; returned: string };

/** The amount is the seller's price. A discount that the platform pays for does not lower it. */
function lineIn(sheet: MappedSheet, row: SheetRow): Line & { isRefunded: boolean } {
  const { text } = row;
  const quantity = dec(row.number('quantity') ?? 1);
  if (quantity.lt(0)) throw new BadRow({ code: 'badNumber', field: 'quantity', value: text('quantity') });
  const [price, subtotal] = [row.number('unitPrice'), row.number('lineTotal')];
  const [discount, subsidy] = [row.number('discount'), row.number('subsidy')];
  // Without the seller's discount, TikTok's original price does not show what was paid.
  const isPriced =
    price !== null && (subtotal === null || sheet.marketplace === 'shopee' || discount !== null);
  const value = isPriced
    ? quantity.times(price).minus(dec(discount ?? 0).abs())
    : dec(subtotal ?? -1).plus(dec(subsidy ?? 0).abs());
  if (value.lt(0)) throw new BadRow({ code: 'missing', field: 'unitPrice' });

  const returnStatus = compact(text('returnStatus'));
  const isAccepted = RETURN_ACCEPTED.test(returnStatus);
  const stated = row.optional('returned') ?? (isAccepted ? quantity : 0);
  const returned = RETURN_NOT_GRANTED.test(returnStatus) ? dec(0) : dec(stated).clamp(0, quantity);
  return {
    sku: (text('sku') || (text('variant') ? '' : text('parent'))).slice(0, 64),
    name: (text('variant') ? `${text('item')} (${text('variant')})` : text('item')).slice(0, 300),
    quantity: quantity.toFixed(),
    amount: toMinor(value, sheet.shop.currency),
    returned: returned.toFixed(),
    isRefunded: isAccepted && returned.isZero(),
  };
}

/** Shopee repeats an order's vouchers and fees on each of its rows. This adds up the columns with one name. */
function orderFigure(sheet: MappedSheet, rows: readonly SheetRow[], name: string): Minor {
  const { currency } = sheet.shop;
  const [read] = numberReaders([{ cells: [], isMoney: true }], currency, sheet.mapping.decimalMark);
  return sumBy([...sheet.names.entries()], ([column, heading]) => {
    const cell =
      heading === name ? rows.map((row) => row.cell(column)).find((text) => /[1-9]/.test(text)) : '';
    const value = cell ? read?.(cell) : '0';
    if (!value || value === 'unclear') throw new BadRow({ code: 'badNumber', field: 'total', value: cell });
    return Math.abs(toMinor(value, currency));
  });
}

function orderIn(
  sheet: MappedSheet,
  channel: Marketplace,
  rows: [SheetRow, ...SheetRow[]],
  isDayFirst: boolean,
): HistoryRecord {
  const [first] = rows;
  const { currency, timeZone } = sheet.shop;
  const when = readDate(first.required('date', 100), isDayFirst, timeZone);
  if (!when) throw new BadRow({ code: 'badDate', field: 'date', value: first.text('date') });
  const read = rows.map((row) => lineIn(sheet, row));
  const amounts = read.map(({ amount }) => amount);
  const discounts = allocate(
    Math.min(orderFigure(sheet, rows, 'Shop discount'), sumBy(amounts, Number)),
    amounts,
  );
  const status = first.text('status');
  const stage = STAGE_NAMES.find(([, pattern]) => pattern.test(compact(status)))?.[0] ?? 'shipped';
  const isVoid = stage === 'cancelled' || stage === 'unpaid';
  // Refunds with no goods returned. TikTok may repeat the amount on every row.
  const stated = new Set(rows.map((row) => Math.abs(toMinor(row.optional('refunded') ?? 0, currency))));
  const net = amounts.map((amount, at) => amount - (discounts[at] ?? 0));
  const hasReturn = read.some(({ returned }) => returned !== '0');
  const goodwill = allocate(hasReturn ? 0 : Math.min(sumBy([...stated], Number), sumBy(net, Number)), net);
  const lines = read.map(({ isRefunded, ...line }, at) => {
    const amount = net[at] ?? 0;
    const share = line.returned === '0' ? 0 : round(dec(amount).times(line.returned).div(line.quantity));
    // The return status may appear on every row of the order, including rows that were not returned.
    return {
      ...line,
      amount,
      refunded: isVoid ? 0 : isRefunded && !hasReturn ? amount : share + (goodwill[at] ?? 0),
    };
  });
  const fees = orderFigure(sheet, rows, 'Platform fee');
  const shipped = readDate(first.text('shippedAt'), isDayFirst, timeZone);
  // Shopee's status may end with the last day for a return.
  if (status) sheet.notice(isVoid ? 'statusesVoid' : 'statusesCounted', status.split(',')[0] ?? '');
  else sheet.notice('noStatus', String(first.row));
  const buyer = buyerIn(sheet, first);
  return {
    id: stableId('order', first.text('number'), when.day),
    row: first.row,
    number: first.text('number'),
    ...when,
    // Both platforms hide most of a phone's digits.
    buyer: { ...buyer, phone: first.text('phone').includes('*') ? '' : buyer.phone },
    status: (status.split(',')[0] ?? '').slice(0, 60),
    isVoid,
    lines,
    total: sumBy(net, Number),
    tax: 0,
    refunded: sumBy(lines, ({ refunded }) => refunded),
    marketplace: {
      channel,
      stage,
      fees: isVoid ? 0 : fees,
      shippedAt: shipped ? `${shipped.day} ${shipped.time}`.trim() : '',
      trade: null,
    },
  };
}

/** Reads an export of Shopee's or TikTok Shop's orders, which has one row for each line. */
export function readMarketplace(sheet: MappedSheet, channel: Marketplace): HistoryRecord[] {
  const isDayFirst = sheet.mapping.isDayFirst ?? isDayFirstIn(new Set(sheet.column('date'))) ?? true;
  const orders = new Map<string, [SheetRow, ...SheetRow[]]>();
  const spoiled = new Set<string>();
  sheet.eachRow(
    (row) => {
      // TikTok describes its columns in the row under the headings.
      if (orders.size === 0 && /\s/.test(row.text('number')) && !/\d/.test(row.text('date')))
        return sheet.notice('rowsWithoutData', String(row.row));
      const number = numberIn(row);
      if (!orders.get(number)?.push(row)) orders.set(number, [row]);
    },
    (row) => spoiled.add(row.text('number')),
  );
  if (!sheet.names.includes('Platform fee')) sheet.notice('noFees');
  const records: HistoryRecord[] = [];
  for (const [number, rows] of orders) {
    const isSpoiled = spoiled.has(number);
    if (
      !isSpoiled &&
      sheet.attempt(rows[0], () => void records.push(orderIn(sheet, channel, rows, isDayFirst)))
    )
      continue;
    for (const { row } of rows.slice(isSpoiled ? 0 : 1))
      sheet.problems.push({ row, code: 'orderIncomplete', value: number });
  }
  return records;
}
