import { type CarrierCharge, carrierTallyId, shipmentTally } from '../cod/cod';
import { type IssuedDocument, costOfLine } from '../documents/document';
import type { PastOrder } from '../importing/pastOrder';
import { lineFigures, taxWithin, tradeFigures } from '../importing/trade';
import { type Minor, dec, round, sumBy } from '../money/money';
import type { Order } from '../orders/order';
import { type Tally, documentTally, orderTallies, tallyIds } from '../orders/tallies';
import type { Transaction } from '../payments/transaction';
import { discountTotal, gross } from '../pricing/price';
import type { Shipment } from '../shipping/shipment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';

/** What sales are summed by. Each has one row of sums for each shop day and till. */
export type Dimension =
  | 'product'
  | 'margin'
  | 'type'
  | 'channel'
  | 'staff'
  | 'tax'
  | 'discount'
  | 'refund'
  | 'tender'
  | 'payer'
  | 'carrier';

export type Measures = Record<string, number>;

/** The key for shipping, rounding and anything else that is in a total but on no line. */
export const REST = '';
export const IMPORTED = 'imported';

/** Quantities are summed in thousandths, so that kilograms add up as whole numbers. */
export const QUANTITY_SCALE = 1000;

export function dimensionId(
  mode: Mode,
  dimension: Dimension | 'day' | 'subscribers',
  day: Day,
  till: string,
): string {
  return `${mode}|${dimension}|${day}|${till}`;
}

type Entry = [dimension: Dimension, name: string, measures: Measures];

function talliesOf(mode: Mode, day: Day, till: string, entries: readonly Entry[]): Tally[] {
  return entries.map(([dimension, name, measures]) => ({
    id: dimensionId(mode, dimension, day, till),
    counts: Object.fromEntries(
      Object.entries(measures).map(([measure, value]) => [`${measure}:${name}`, value]),
    ),
  }));
}

/** Turns summed counts back into the measures of each name. */
export function measuresByName(counts: Iterable<[string, number]>): Map<string, Measures> {
  const names = new Map<string, Measures>();
  for (const [key, value] of counts) {
    const split = key.indexOf(':');
    const name = key.slice(split + 1);
    const measures = names.get(name);
    if (measures) measures[key.slice(0, split)] = value;
    else names.set(name, { [key.slice(0, split)]: value });
  }
  return names;
}

export function totalOf(rows: readonly Measures[]): Measures {
  const total: Measures = {};
  for (const measures of rows)
    for (const name in measures) total[name] = (total[name] ?? 0) + (measures[name] ?? 0);
  return total;
}

export function productKey(sku: string, name: string): string {
  return `${sku}\n${name}`;
}

function scaled(quantity: string | null): number {
  return round(dec(quantity ?? 0).times(QUANTITY_SCALE));
}

/** Every dimension of sales adds up to the documents' totals exactly. */
export function documentSums(document: IssuedDocument): Tally[] {
  const { kind, mode, day, totals, lines, actor, channel } = document;
  const sign = kind === 'invoice' ? 1 : -1;
  const sold = (total: Minor, tax: Minor): Measures => ({
    [kind === 'invoice' ? 'gross' : 'returns']: total,
    tax: sign * tax,
  });
  const whole = { ...sold(totals.total, totals.tax), invoices: Number(kind === 'invoice') };
  const rest = sold(gross(totals.shipping) + totals.rounding, totals.shipping.tax);

  const byLine = lines.flatMap((line): Entry[] => {
    const { sku, name, quantity, amounts, cost, productType } = line;
    const measures = { ...sold(amounts.total, amounts.tax), quantity: sign * scaled(quantity) };
    const key = productKey(sku, name);
    const ofGoods = costOfLine(line, document);
    const margin: Entry[] = cost
      ? [['margin', key, { costed: sign * amounts.net, cost: sign * ofGoods }]]
      : [];
    return [['product', key, measures], ...margin, ['type', productType ?? REST, measures]];
  });
  const discounts: [string, Minor][] =
    kind === 'invoice'
      ? [
          ['line', totals.lineDiscount],
          ['order', totals.manualDiscount],
          [`coupon:${document.couponCode}`, totals.couponDiscount],
        ]
      : [['credited', -discountTotal(totals)]];

  const refunds: Entry[] =
    kind === 'creditNote'
      ? [['refund', `${document.cause}\n${document.note}`, { amount: totals.total, count: 1 }]]
      : [];

  return [
    documentTally(document),
    ...talliesOf(mode, day, document.till, [
      ...byLine,
      ['product', REST, rest],
      ['type', REST, rest],
      ['channel', channel, whole],
      ['staff', actor.name ?? `\n${actor.type}`, whole],
      ...totals.taxes.map(({ rate, net, tax }): Entry => [
        'tax',
        rate ?? 'exempt',
        { base: sign * net, tax: sign * tax },
      ]),
      ...discounts
        .filter(([, amount]) => amount !== 0)
        .map(([name, amount]): Entry => ['discount', name, { amount, count: 1 }]),
      ...refunds,
    ]),
  ];
}

export function orderSums(order: Order): Tally[] {
  return [
    ...orderTallies(order),
    ...order.restocks.flatMap(({ day, till, sku, name, cost }) =>
      talliesOf(order.mode, day, till, [['margin', productKey(sku, name), { cost: -cost }]]),
    ),
  ];
}

export function transactionSums({
  mode,
  till,
  day,
  status,
  method,
  total,
  customerId,
  meta,
}: Transaction): Tally[] {
  if (status === 'refunded') return talliesOf(mode, day, till, [['tender', method, { refunded: total }]]);
  if (status !== 'succeeded') return [];
  const count = meta.reverses ? -1 : 1;
  return talliesOf(mode, day, till, [
    ['tender', method, { taken: total, count }],
    ...(customerId ? [['payer', customerId, { count }] satisfies Entry] : []),
  ]);
}

export function shipmentSums(shipment: Shipment): Tally[] {
  const { mode, day, carrierId, stage, shippedAt, cod } = shipment;
  const parcels = {
    sent: Number(shippedAt !== null),
    delivered: Number(stage === 'delivered'),
    returned: Number(stage === 'returning' || stage === 'returned'),
    fees: cod.fee,
  };
  return [
    shipmentTally(shipment),
    ...talliesOf(mode, day, shipment.till, [['carrier', carrierId ?? '', parcels]]),
  ];
}

export function carrierChargeSums({ mode, day, till, carrierId, fee }: CarrierCharge): Tally[] {
  return [
    { id: carrierTallyId(mode, carrierId), counts: { fees: fee } },
    ...talliesOf(mode, day, till, [['carrier', carrierId ?? '', { fees: fee }]]),
  ];
}

/** Imported history counts as sales. It has no tenders, staff or tax rates to count by. */
export function pastOrderSums(order: PastOrder): Tally[] {
  const { mode, day, total, refunded, lines, isVoid, customerId, marketplace } = order;
  if (isVoid) return [];
  const isReturn = total < 0;
  const tax = order.tax - tradeFigures(order).refundedTax;
  const sold = (amount: Minor): Measures => (isReturn ? { returns: -amount } : { gross: amount });
  const whole = {
    ...(isReturn ? { returns: -total, creditNotes: 1 } : { gross: total, returns: refunded, invoices: 1 }),
    tax,
  };
  const unlisted = total - sumBy(lines, ({ amount }) => amount ?? 0);
  const returned = isReturn ? -total : refunded;
  const bought = { orders: Number(!isReturn), spent: total - refunded };
  return [
    { id: tallyIds.day(mode, day, ''), counts: whole },
    ...(customerId ? [{ id: tallyIds.customer(mode, customerId), counts: bought }] : []),
    ...talliesOf(mode, day, '', [
      ...lines.flatMap((line): Entry[] => {
        const { sku, name } = line.goods ?? line;
        const [amount, returns] = [line.amount ?? 0, line.refunded ?? 0];
        const quantity = scaled(line.quantity) - scaled(line.returned ?? null);
        const { refundedTax, cost } = lineFigures(line, order);
        const costed = amount - returns - taxWithin(amount, line) + refundedTax;
        return [
          ['product', productKey(sku, name), { returns, ...sold(amount), quantity }],
          ...(line.goods?.cost ? [['margin', productKey(sku, name), { costed, cost }] satisfies Entry] : []),
        ];
      }),
      ['product', REST, { ...sold(unlisted), tax }],
      ['product', REST, { returns: refunded - sumBy(lines, (line) => line.refunded ?? 0) }],
      ['type', IMPORTED, whole],
      ['channel', marketplace?.channel ?? IMPORTED, whole],
      ['staff', `\n${IMPORTED}`, whole],
      ['tax', IMPORTED, { base: total - refunded - tax, tax }],
      ['refund', `${IMPORTED}\n`, { amount: returned, count: Number(returned > 0) }],
    ]),
  ];
}
