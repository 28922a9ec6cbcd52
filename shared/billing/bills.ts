import type { Minor } from '../money/money';
import type { Delivery } from '../orders/order';
import { type LineAmounts, price, quoted } from '../pricing/price';
import { found } from '../refusal';
import type { Goods } from '../selling/goods';
import type { Quote } from '../selling/quote';
import type { Shop } from '../shop/shop';
import { type TaxClass, type TaxRate, rateOn } from '../tax/taxClass';
import { type Day, type Instant, shopDay } from '../time/days';
import { type Anchor, periodStart } from './calendar';
import { planDiscount, withCredit } from './lines';
import type { PlanTerms } from './plan';

/** All that is needed to price a subscription's later bills. */
export interface Billing {
  goods: Goods;
  terms: PlanTerms;
  /** For goods that are sent each period. Its `fee` is what each parcel costs. */
  delivery: Delivery | null;
  currency: string;
  pricesIncludeTax: boolean;
}

export interface Charge {
  at: Instant;
  amount: Minor;
}

type Sold = Pick<Quote, 'delivery' | 'totals'>;

export function billingOf(
  line: Goods,
  sold: Sold,
  { currency, pricesIncludeTax }: Pick<Shop, 'currency' | 'pricesIncludeTax'>,
): Billing {
  const { plan, ...goods } = line;
  const delivery =
    goods.kind === 'physical' && sold.delivery
      ? { ...sold.delivery, fee: quoted(sold.totals.shipping, pricesIncludeTax) }
      : null;
  return { goods, terms: found(plan), delivery, currency, pricesIncludeTax };
}

export interface Rates {
  day: Day;
  taxClasses: readonly TaxClass[];
  shippingTaxClassId: string | null;
}

/** Prices one bill, at the tax rates of the day on which its period starts. */
export function priceBill(
  billing: Billing,
  billIndex: number,
  credit: Minor,
  { day, taxClasses, shippingTaxClassId }: Rates,
): Pick<Quote, 'totals' | 'delivery'> & { line: Goods & { amounts: LineAmounts } } {
  const { goods, terms, currency, pricesIncludeTax } = billing;
  const rateFor = (taxClassId: string | null, asSold: TaxRate): TaxRate => {
    const taxClass = taxClasses.find(({ id }) => id === taxClassId);
    return (taxClass && rateOn(taxClass, day)) ?? asSold;
  };
  const plain = {
    ...goods,
    unitPrice: terms.price,
    taxRate: rateFor(goods.taxClassId, goods.taxRate),
    discount: planDiscount(terms, goods.quantity, billIndex, currency),
  };
  const line = withCredit(plain, credit, currency);
  const delivery = billing.delivery && {
    ...billing.delivery,
    taxRate: rateFor(shippingTaxClassId, billing.delivery.taxRate),
  };
  const shipping = delivery && { amount: delivery.fee ?? 0, taxRate: delivery.taxRate };
  const { lines, totals } = price({ currency, pricesIncludeTax, lines: [line], shipping });
  return { line: { ...line, amounts: found(lines[0]) }, totals, delivery };
}

/** Where a subscription stands in its calendar and in its count of bills. */
export interface Position {
  anchor: Anchor;
  /** The next period to bill, counted from the anchor. */
  nextPeriod: number;
  billsRaised: number;
  credit: Minor;
}

export function startingPosition(terms: PlanTerms, at: Instant, timeZone: string): Omit<Position, 'credit'> {
  const paid = terms.trial ? 0 : 1;
  return { anchor: { at, timeZone, trial: terms.trial }, nextPeriod: paid, billsRaised: paid };
}

export function comingCharges(
  billing: Billing,
  position: Position,
  count: number,
  rates: Omit<Rates, 'day'>,
): Charge[] {
  const { anchor, nextPeriod, billsRaised } = position;
  let { credit } = position;
  return Array.from(
    { length: Math.min(count, (billing.terms.bills ?? Infinity) - billsRaised) },
    (_, ahead) => {
      const at = periodStart(anchor, billing.terms, nextPeriod + ahead);
      const { line, totals } = priceBill(billing, billsRaised + ahead, credit, {
        ...rates,
        day: shopDay(at, anchor.timeZone),
      });
      credit += line.surcharge;
      return { at, amount: totals.total };
    },
  );
}

/** A basket's first charges if it is paid at `at`, the one at the sale included. Those on one instant are added up. */
export function scheduleOf(
  quote: Quote,
  at: Instant,
  count: number,
  shop: Shop,
  taxClasses: readonly TaxClass[],
): Charge[] {
  const sums = new Map([[at, quote.totals.total]]);
  for (const line of quote.lines.filter(({ plan }) => plan)) {
    const billing = billingOf(line, quote, shop);
    const position = { ...startingPosition(billing.terms, at, shop.timeZone), credit: 0 };
    for (const charge of comingCharges(billing, position, count - 1, { ...shop, taxClasses }))
      sums.set(charge.at, (sums.get(charge.at) ?? 0) + charge.amount);
  }
  return [...sums]
    .map(([instant, amount]) => ({ at: instant, amount }))
    .toSorted((a, b) => a.at.localeCompare(b.at))
    .slice(0, count);
}
