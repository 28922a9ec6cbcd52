import { provinceKey } from '../addresses/provinces';
import { withFirstBills } from '../billing/lines';
import { type Buyer, type Customer, buyerOf } from '../customers/customer';
import { changesSums } from '../documents/issue';
import type { Minor } from '../money/money';
import type { Delivery, OrderFile } from '../orders/order';
import {
  type Coupon,
  type CouponUses,
  couponCovers,
  customerProblem,
  fitProblem,
  redemptionProblem,
} from '../pricing/coupon';
import type { Discount } from '../pricing/discount';
import { type LineAmounts, type Totals, discountTotal, price } from '../pricing/price';
import { type Pricing } from '../pricing/priceList';
import { Refusal } from '../refusal';
import { shippingCharge } from '../shipping/charge';
import { type ShippingZone, methodsFor } from '../shipping/zones';
import type { Shop } from '../shop/shop';
import { currentRate, currentShippingRate } from '../tax/taxClass';
import type { Basket, DeliveryRequest } from './basket';
import { type Saving, withSavings } from './exchange';
import { type Catalogue, type Goods, type Report, goodsName, goodsOf, taxRateOf } from './goods';
import { withListPrices } from './listPrices';

export interface QuoteContext extends Catalogue, Pricing {
  shop: Shop;
  zones: readonly ShippingZone[];
  customer: Customer | null;
  coupon: Coupon | null;
  couponUses: CouponUses;
  /** The plans, by product id, whose trial or opening discount the customer has had. */
  offersUsed: readonly string[];
  /** In an exchange, what was saved on the goods that come back. */
  savings: readonly Saving[];
  /** The order being edited. Lines that it keeps stay at their original prices. */
  editing: Pick<OrderFile, 'order' | 'items'> | null;
}

export interface QuotedLine extends Goods {
  id: string;
  amounts: LineAmounts;
}

/** A priced basket. It is worked out even when it has problems, so that the screen can show both. */
export interface Quote {
  basket: Basket;
  lines: QuotedLine[];
  totals: Totals;
  customer: Buyer | null;
  coupon: Coupon | null;
  delivery: Delivery | null;
  problems: Refusal[];
}

function usableCoupon(
  basket: Basket,
  goods: Goods[],
  spend: Minor,
  context: QuoteContext,
  report: Report,
): Coupon | null {
  if (!basket.couponCode) return null;
  const earlier = context.editing?.order.coupon;
  const isKept = earlier?.code === basket.couponCode;
  const coupon = isKept ? earlier : context.coupon;
  const isSameBuyer = (context.editing?.order.customer?.id ?? null) === basket.customerId;
  // A coupon kept through an edit is already counted, so only a new customer's limit is checked.
  const limitProblem = (terms: Coupon): Refusal | null => {
    if (!isKept) return redemptionProblem(terms, context.day, context.couponUses);
    return isSameBuyer ? null : customerProblem(terms, context.couponUses);
  };
  const problem = coupon
    ? (limitProblem(coupon) ??
      fitProblem(
        coupon,
        spend,
        goods.some((line) => couponCovers(coupon, line)),
      ))
    : new Refusal('couponUnknown', { code: basket.couponCode });
  if (problem) report(problem);
  return problem ? null : coupon;
}

function deliveryOf(request: DeliveryRequest, context: QuoteContext, report: Report): Delivery {
  const { methodId, ...rest } = request;
  const earlier = context.editing?.order.delivery;
  const isKept =
    earlier?.method?.id === methodId &&
    provinceKey(earlier.address.province) === provinceKey(request.address.province);
  const method = isKept
    ? earlier.method
    : methodsFor(context.zones, request.address).find(({ id }) => id === methodId);
  if (methodId !== null && !method) report(new Refusal('shippingMethodUnavailable'));
  const taxRate = earlier
    ? earlier.taxRate
    : request.taxRate !== undefined
      ? request.taxRate
      : taxRateOf(context.shop.shippingTaxClassId, context, report);
  return { ...rest, method: method ?? null, taxRate };
}

function exceeds(discount: Discount | null, applied: Minor): boolean {
  return discount?.type === 'amount' && discount.amount > applied;
}

function quoteAsSold(basket: Basket, context: QuoteContext): Quote {
  const problems: Refusal[] = [];
  const report: Report = (problem) => problems.push(problem);
  const { editing, shop } = context;
  const { currency, pricesIncludeTax } = editing?.order ?? shop;
  if (basket.lines.length === 0) report(new Refusal('emptyBasket'));

  const looked = basket.lines.map((line) => ({
    ...goodsOf(
      line,
      editing?.items.find(({ id }) => id === line.id),
      context,
      report,
    ),
    id: line.id,
  }));
  if (editing && looked.some(({ plan }) => plan)) report(new Refusal('editBilled'));
  const billed = withFirstBills(
    withListPrices(looked, basket, context),
    basket.multiplier ?? 1,
    context.offersUsed,
    shop,
  );
  const goods = withSavings(billed, basket.couponCode ? [] : context.savings, currency);
  const spendOf = ({ totals }: { totals: Totals }): Minor => totals.subtotal - discountTotal(totals);
  const plain = price({ currency, pricesIncludeTax, lines: goods });
  const coupon = usableCoupon(basket, goods, spendOf(plain), context, report);
  const discounted = {
    currency,
    pricesIncludeTax,
    lines: goods.map((line) => ({ ...line, outsideCoupon: coupon !== null && !couponCovers(coupon, line) })),
    coupon: coupon?.discount,
    discount: basket.discount,
  };
  const delivery = basket.delivery && deliveryOf(basket.delivery, context, report);
  const shipping = delivery && {
    amount: shippingCharge(delivery, goods, spendOf(price(discounted))),
    taxRate: delivery.taxRate,
  };
  const priced = price({ ...discounted, shipping });
  const lines = goods.flatMap((line, index) => {
    const amounts = priced.lines[index];
    return amounts ? [{ ...line, amounts }] : [];
  });

  for (const line of lines.filter(({ discount, amounts }) => exceeds(discount, amounts.lineDiscount))) {
    report(
      new Refusal('discountTooLarge', {
        context: 'line',
        name: goodsName(line),
        amount: line.amounts.subtotal,
      }),
    );
  }
  if (exceeds(basket.discount, priced.totals.manualDiscount)) {
    report(new Refusal('discountTooLarge', { amount: priced.totals.manualDiscount }));
  }
  if (basket.customerId !== null && !context.customer)
    report(new Refusal('notFound', { context: 'customer' }));
  const earlierBuyer = editing?.order.customer;
  const customer =
    earlierBuyer?.id === basket.customerId ? earlierBuyer : context.customer && buyerOf(context.customer);
  return { basket, lines, totals: priced.totals, customer, coupon, delivery, problems };
}

/** Prices a basket. An edit is taxed at today's rates, unless the order is invoiced and its goods and sums stay the same. */
export function quoteBasket(basket: Basket, context: QuoteContext): Quote {
  const { editing, shop } = context;
  if (!editing) return quoteAsSold(basket, context);
  const asSold = editing.order.invoice && quoteAsSold(basket, context);
  if (asSold && !changesSums(editing, asSold)) return asSold;

  const rates = { ...context, shippingTaxClassId: shop.shippingTaxClassId };
  const { delivery } = editing.order;
  const order = {
    ...editing.order,
    delivery: delivery && { ...delivery, taxRate: currentShippingRate(delivery.taxRate, rates) },
  };
  const items = editing.items.map((item) => ({ ...item, taxRate: currentRate(item, rates) }));
  return quoteAsSold(basket, { ...context, editing: { order, items } });
}

/** Returns the quote, or refuses if it has a problem or its total is not the one that the customer was shown. */
export function agreed(quote: Quote, expectedTotal: Minor | null): Quote {
  const [problem] = quote.problems;
  if (problem) throw problem;
  if (expectedTotal !== null && expectedTotal !== quote.totals.total) {
    throw new Refusal('totalChanged', { amount: quote.totals.total });
  }
  return quote;
}
