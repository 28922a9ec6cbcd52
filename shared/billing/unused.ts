import { type Minor, sumBy } from '../money/money';
import { recount, refundableOf } from '../orders/balance';
import { closeIfRefunded } from '../orders/move';
import type { Item, OrderFile } from '../orders/order';
import { applyCredit, creditOnItem, remainingOn, withAdjustments } from '../refunds/credit';
import { payOut } from '../refunds/refund';
import { Refusal } from '../refusal';
import type { Goods } from '../selling/goods';
import type { Quote } from '../selling/quote';
import type { Moment } from '../shop/moment';
import type { Instant } from '../time/days';
import { type BillRates, priceBill } from './bills';
import { unusedPart } from './calendar';
import { type CreditPart, creditsOn, scaleCredits } from './credit';
import { withoutOffer } from './plan';
import { quoteFor } from './renew';
import type { PaidPeriod, Subscription } from './subscription';

export type OrderWithItems = Pick<OrderFile, 'order' | 'items'>;

/** The customer's own money that is still on a plan's line, with tax. */
export function moneyOn(sold: OrderWithItems, item: Item): Minor {
  return sumBy(withAdjustments(sold, item), remainingOn);
}

/** The credit from earlier plans that still pays for a period. */
export function creditsFor(paid: PaidPeriod, { order, items }: OrderWithItems): CreditPart[] {
  const item = items.find(({ id }) => id === paid.itemId);
  return paid.credits ?? (item ? creditsOn(item, order.pricesIncludeTax) : []);
}

/** The unused value of the latest period, based on what was actually paid for it. */
export interface Unused {
  /** The unused part of the money paid on the line itself. */
  own: CreditPart[];
  /** The unused part of the credit from earlier plans. */
  earlier: CreditPart[];
  /** How much can go back as money. It leaves out what an earlier credit paid for. */
  refund: Minor;
}

/** `file` is the order that paid for the latest period. */
export function unusedOf(
  { lastPaid, pausedAt }: Subscription,
  file: OrderWithItems | null,
  now: Instant,
): Unused {
  const item = file?.items.find(({ id }) => id === lastPaid?.itemId);
  if (!lastPaid || !file || !item) return { own: [], earlier: [], refund: 0 };
  const { id: itemId, taxRate } = item;
  const part = (amount: Minor): Minor => unusedPart(amount, lastPaid.period, pausedAt ?? now);
  const amount = moneyOn(file, item);
  return {
    own: scaleCredits([{ itemId, taxRate, amount }], part),
    earlier: scaleCredits(creditsFor(lastPaid, file), part).map((credit) => ({ ...credit, taxRate })),
    refund: Math.min(part(amount), refundableOf(file.order)),
  };
}

/** All credit towards a new plan. A period of physical goods has no unused value, because the customer keeps them. */
export function creditForChange({ credits, goods }: Subscription, { own, earlier }: Unused): CreditPart[] {
  return goods.kind === 'physical' ? credits : [...earlier, ...credits, ...own];
}

/** Credits one line by an amount and refunds it to the original payment methods. */
export function refundUnused(
  file: OrderFile,
  itemId: string,
  unused: Minor,
  reason: string,
  moment: Moment,
): OrderFile {
  const credit = creditOnItem(file, itemId, unused);
  const amount = Math.min(credit.total, refundableOf(file.order));
  const credited = applyCredit(file, credit, reason, moment);
  const creditNoteNumber = credited.documents.at(-1)?.number ?? null;
  return closeIfRefunded(
    recount(
      payOut(credited, { amount, to: 'original', sent: false, reason, creditNoteNumber }, moment),
      moment,
    ),
    reason,
    moment,
  );
}

/**
 * The first bill of the plan that a subscription changes to. It has no trial and no set-up fee. Its opening discount
 * is only for a customer who has had no opening offer on any plan.
 */
export function quoteChange(
  subscription: Subscription,
  { plan, ...goods }: Goods,
  { credits, hasHadOffer }: { credits: readonly CreditPart[]; hasHadOffer: boolean },
  rates: BillRates,
  newId: () => string,
): { quote: Quote; creditLeft: CreditPart[] } {
  if (!plan) throw new Refusal('notFound');
  const offered = { ...plan, price: goods.unitPrice, trial: null, setupFee: 0 };
  const terms = hasHadOffer ? withoutOffer(offered) : offered;
  const delivery = goods.kind === 'physical' ? subscription.delivery : null;
  const bill = priceBill({ ...subscription, goods, terms, delivery }, 0, credits, rates);
  return { quote: quoteFor(subscription, bill, { plan: terms }, newId), creditLeft: bill.creditLeft };
}
