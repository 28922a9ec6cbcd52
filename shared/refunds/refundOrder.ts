import { type Minor, dec } from '../money/money';
import { balanceOf, recount, refundableOf } from '../orders/balance';
import { closeIfRefunded } from '../orders/move';
import type { Order, OrderFile } from '../orders/order';
import { isClosed } from '../orders/status';
import { Refusal } from '../refusal';
import type { Moment } from '../shop/moment';
import { type Credit, applyCredit, creditForAmount, creditForReturn } from './credit';
import { payOut } from './refund';
import type { Payout, RefundRequest, Return } from './request';

export interface RefundPlan {
  credit: Credit | null;
  /** The money that goes back. It is less than the credit while the customer still owes. */
  amount: Minor;
}

export interface Refunded {
  file: OrderFile;
  amount: Minor;
  creditNoteNumber: string | null;
}

/** What the shop holds beyond what is owed, and has not yet promised back. Negative while it is owed. */
function surplusOf(order: Order): Minor {
  return 0 - balanceOf(order) - order.refundPending;
}

/** What can go back with no credit note: an overpayment, or any deposit before there is an invoice. */
export function payBackLimit(order: Order): Minor {
  return order.invoice ? Math.max(0, surplusOf(order)) : refundableOf(order);
}

/** Works out a refund without making it, or refuses it. */
export function planRefund(file: Pick<OrderFile, 'order' | 'items'>, request: RefundRequest): RefundPlan {
  const { order } = file;
  if (request.type !== 'lines') {
    const ceiling = request.type === 'payBack' ? payBackLimit(order) : refundableOf(order);
    if (request.amount > ceiling) throw new Refusal('refundTooLarge', { amount: ceiling });
    if (request.type === 'payBack' || order.credited === order.totals.total)
      return { credit: null, amount: request.amount };
  }
  if (isClosed(order.status)) throw new Refusal('orderClosed', { status: order.status });
  if (!order.invoice) throw new Refusal('refundNeedsInvoice');
  if (request.type !== 'lines')
    return { credit: creditForAmount(file, request.amount), amount: request.amount };
  const credit = creditForReturn(file, request);
  return { credit, amount: Math.max(0, Math.min(credit.total, surplusOf(order) + credit.total)) };
}

function takeBack(file: OrderFile, { lines, restock }: Return): OrderFile {
  // Goods that never left are on the shelf whatever was ticked.
  const shelved = restock || file.order.shippedAt === null;
  const items = file.items.map((item) => {
    const quantity = lines.find(({ id }) => id === item.id)?.quantity;
    if (quantity === undefined) return item;
    const add = (to: string): string => dec(to).plus(quantity).toFixed();
    return {
      ...item,
      returned: add(item.returned),
      restocked: shelved ? add(item.restocked) : item.restocked,
    };
  });
  return { ...file, items };
}

/** `towardsExchange` is the most that may go towards a new sale instead of being paid out. */
export function refundOrder(
  file: OrderFile,
  request: RefundRequest,
  payout: Payout,
  moment: Moment,
  towardsExchange: Minor = 0,
): Refunded {
  const { credit, amount } = planRefund(file, request);
  const { reason } = request;
  let next = credit ? applyCredit(file, credit, reason, moment) : file;
  if (request.type === 'lines') next = takeBack(next, request);
  const creditNoteNumber = credit ? (next.documents.at(-1)?.number ?? null) : null;
  const exchanged = Math.min(amount, towardsExchange);
  next = payOut(next, { amount: exchanged, to: 'exchange', sent: true, reason, creditNoteNumber }, moment);
  next = payOut(next, { amount: amount - exchanged, ...payout, reason, creditNoteNumber }, moment);
  return { file: closeIfRefunded(recount(next, moment), reason, moment), amount, creditNoteNumber };
}
