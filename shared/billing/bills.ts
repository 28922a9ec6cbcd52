import type { Minor } from '../money/money';
import type { Delivery } from '../orders/order';
import { type LineAmounts, discountTotal, price } from '../pricing/price';
import { found } from '../refusal';
import type { Goods } from '../selling/goods';
import type { Quote } from '../selling/quote';
import { classCharges, shippingCharge } from '../shipping/charge';
import type { Language, Shop } from '../shop/shop';
import { type Rates, type TaxClass, currentRate } from '../tax/taxClass';
import { type Instant, shopDay } from '../time/days';
import { type Anchor, periodStart } from './calendar';
import type { CreditPart } from './credit';
import { billLine, quantityEach, withCredits } from './lines';
import { type PlanTerms, periodsInBill } from './plan';

/** All that is needed to price a subscription's later bills. */
export interface Billing {
  /** For one period. */
  goods: Goods;
  terms: PlanTerms;
  /** For goods shipped each period. If `fee` is null, each parcel is charged like an ordinary sale of the same goods. */
  delivery: Delivery | null;
  currency: string;
  pricesIncludeTax: boolean;
}

export interface Charge {
  at: Instant;
  amount: Minor;
}

/** The delivery for renewals. A fee typed for the first parcel is reduced by the part for other goods in that sale. */
function laterDelivery(delivery: Delivery, others: readonly Goods[]): Delivery {
  const alongside = others.filter(({ kind }) => kind === 'physical');
  if (delivery.fee === null || alongside.length === 0) return delivery;
  return { ...delivery, fee: delivery.method ? null : Math.max(0, delivery.fee - classCharges(alongside)) };
}

/** `sold` is the sale that the line is in. */
export function billingOf(
  line: Goods,
  sold: { delivery: Delivery | null; others: readonly Goods[] },
  { currency, pricesIncludeTax }: Pick<Shop, 'currency' | 'pricesIncludeTax'>,
): Billing {
  const { plan, periods: _periods, credits: _credits, ...goods } = line;
  return {
    goods: { ...goods, quantity: quantityEach(line), surcharge: 0 },
    terms: found(plan),
    delivery: goods.kind === 'physical' && sold.delivery ? laterDelivery(sold.delivery, sold.others) : null,
    currency,
    pricesIncludeTax,
  };
}

export type BillRates = Rates & { language: Language };

export interface Bill extends Pick<Quote, 'totals' | 'delivery'> {
  /** The plan's line, then any adjustments. */
  lines: (Goods & { amounts: LineAmounts })[];
  creditLeft: CreditPart[];
}

/** Prices a plan's line and its delivery, less any credit. */
export function priceLine(
  { delivery, currency, pricesIncludeTax }: Pick<Billing, 'delivery' | 'currency' | 'pricesIncludeTax'>,
  line: Goods,
  credits: readonly CreditPart[],
  language: Language,
): Bill {
  const prices = { currency, pricesIncludeTax, language };
  const { totals: plain } = price({ ...prices, lines: [{ ...line, surcharge: 0 }] });
  const shipping = delivery && {
    amount: shippingCharge(delivery, [line], plain.subtotal - discountTotal(plain)),
    taxRate: delivery.taxRate,
  };
  const { lines, left } = withCredits(line, credits, prices);
  const priced = price({ ...prices, lines, shipping });
  return {
    lines: lines.map((goods, index) => ({ ...goods, amounts: found(priced.lines[index]) })),
    totals: priced.totals,
    delivery,
    creditLeft: left,
  };
}

/** Prices one bill, at the tax rates of the day on which its period starts. */
export function priceBill(
  billing: Billing,
  billsRaised: number,
  credits: readonly CreditPart[],
  rates: BillRates,
): Bill {
  const { goods, terms, currency } = billing;
  const line = billLine({ ...goods, taxRate: currentRate(goods, rates) }, terms, billsRaised, currency);
  const delivery = billing.delivery && {
    ...billing.delivery,
    taxRate: currentRate({ ...billing.delivery, taxClassId: rates.shippingTaxClassId }, rates),
  };
  return priceLine({ ...billing, delivery }, line, credits, rates.language);
}

/** Where a subscription stands in its calendar and in its count of bills. */
export interface Position {
  anchor: Anchor;
  /** The next period to bill, counted from the anchor. */
  nextPeriod: number;
  billsRaised: number;
  /** Credit left from earlier plans, which pays towards the next bills. */
  credits: CreditPart[];
}

export function startingPosition(terms: PlanTerms, at: Instant, timeZone: string): Omit<Position, 'credits'> {
  const paid = terms.trial ? 0 : periodsInBill(terms, 0);
  return { anchor: { at, timeZone, trial: terms.trial }, nextPeriod: paid, billsRaised: paid };
}

export function comingCharges(
  billing: Billing,
  { anchor, ...position }: Position,
  count: number,
  rates: Omit<BillRates, 'day'>,
): Charge[] {
  const { terms } = billing;
  const charges: Charge[] = [];
  let { credits, nextPeriod, billsRaised } = position;
  while (charges.length < count && periodsInBill(terms, billsRaised) > 0) {
    const at = periodStart(anchor, terms, nextPeriod);
    const bill = priceBill(billing, billsRaised, credits, { ...rates, day: shopDay(at, anchor.timeZone) });
    charges.push({ at, amount: bill.totals.total });
    credits = bill.creditLeft;
    nextPeriod += periodsInBill(terms, billsRaised);
    billsRaised += periodsInBill(terms, billsRaised);
  }
  return charges;
}

/** A basket's first charges if it is paid at `at`, including the sale itself. Charges due together are summed. */
export function scheduleOf(
  quote: Quote,
  at: Instant,
  count: number,
  shop: Shop,
  taxClasses: readonly TaxClass[],
): Charge[] {
  const sums = new Map([[at, quote.totals.total]]);
  for (const line of quote.lines.filter(({ plan }) => plan)) {
    const billing = billingOf(
      line,
      { ...quote, others: quote.lines.filter((other) => other !== line) },
      shop,
    );
    const position = { ...startingPosition(billing.terms, at, shop.timeZone), credits: [] };
    for (const charge of comingCharges(billing, position, count - 1, { ...shop, taxClasses }))
      sums.set(charge.at, (sums.get(charge.at) ?? 0) + charge.amount);
  }
  return [...sums]
    .map(([instant, amount]) => ({ at: instant, amount }))
    .toSorted((a, b) => a.at.localeCompare(b.at))
    .slice(0, count);
}
