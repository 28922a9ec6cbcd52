import type { Minor } from '../money/money';
import { recount, refundableOf } from '../orders/balance';
import { closeIfRefunded } from '../orders/move';
import type { OrderFile } from '../orders/order';
import { gross, quoted } from '../pricing/price';
import { applyCredit, creditOnItem } from '../refunds/credit';
import { payOut } from '../refunds/refund';
import { Refusal } from '../refusal';
import type { Goods } from '../selling/goods';
import type { Quote } from '../selling/quote';
import type { Moment } from '../shop/moment';
import type { Instant } from '../time/days';
import { type Rates, priceBill } from './bills';
import { unusedPart } from './calendar';
import { quoteFor } from './renew';
import type { Subscription } from './subscription';

/** What is left of the latest period, and of what was really paid for it. */
export interface Unused {
  /** In the shop's prices, as a credit towards other bills. */
  credit: Minor;
  /** With tax, as money back. It leaves out what an earlier credit paid for. */
  refund: Minor;
}

export function unusedOf({ lastPaid, pausedAt }: Subscription, file: OrderFile | null, now: Instant): Unused {
  const item = file?.items.find(({ id }) => id === lastPaid?.itemId);
  if (!lastPaid || !file || !item) return { credit: 0, refund: 0 };
  const { amounts, credited, surcharge } = item;
  const paid = { net: amounts.net - credited.net, tax: amounts.tax - credited.tax };
  const part = (amount: Minor): Minor => unusedPart(amount, lastPaid.period, pausedAt ?? now);
  return {
    credit: part(quoted(paid, file.order.pricesIncludeTax) + Math.max(0, -surcharge)),
    refund: Math.min(part(gross(paid)), refundableOf(file.order)),
  };
}

/** Credits one line by an amount and pays it back the way it came. */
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

/** The first bill of the plan that a subscription changes to. It has no trial and no set-up fee. */
export function quoteChange(
  subscription: Subscription,
  goods: Goods,
  credit: Minor,
  rates: Rates,
  lineId: string,
): { quote: Quote; creditLeft: Minor } {
  const { plan, ...plain } = goods;
  if (!plan) throw new Refusal('notFound');
  const terms = { ...plan, price: goods.unitPrice, trial: null, setupFee: 0 };
  const delivery = goods.kind === 'physical' ? subscription.delivery : null;
  const bill = priceBill({ ...subscription, goods: plain, terms, delivery }, 0, credit, rates);
  return {
    quote: quoteFor(subscription, { ...bill.line, plan: terms, id: lineId }, bill),
    creditLeft: credit + bill.line.surcharge,
  };
}
