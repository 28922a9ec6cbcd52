import { collectCod } from '../cod/cod';
import { expectedAtDoor } from '../cod/doorMoney';
import type { Minor } from '../money/money';
import { balanceOf, recount, refundableOf } from '../orders/balance';
import { closeIfRefunded, confirmIfPaid } from '../orders/move';
import { type Order, type OrderFile, withOrder } from '../orders/order';
import { isClosed } from '../orders/status';
import { Refusal } from '../refusal';
import { packedItems } from '../shipping/shipment';
import type { Moment } from '../shop/moment';
import {
  type Credit,
  applyCredit,
  creditForAmount,
  creditForReturn,
  isAdjustment,
  returnableOf,
} from './credit';
import { payOut } from './refund';
import type { Payout, RefundRequest, Return } from './request';
import { returnGoods } from './returnGoods';

interface RefundPlan {
  credit: Credit | null;
  /** The money that goes back. It is less than the credit while the customer still owes. */
  amount: Minor;
}

export interface Refunded {
  file: OrderFile;
  amount: Minor;
  /** How much less the customer is charged. */
  credited: Minor;
  creditNoteNumber: string | null;
}

/** The overpayment that is not already being refunded. Negative while the customer owes, even if that is written off. */
function surplusOf(order: Order): Minor {
  return 0 - balanceOf(order) - order.writtenOff - order.refundPending;
}

/** The most that can be refunded with no credit note: an overpayment, or any deposit before there is an invoice. */
export function payBackLimit(order: Order): Minor {
  return order.invoice ? Math.max(0, surplusOf(order)) : refundableOf(order);
}

/** The most that a refund by amount can be: what was overpaid, and all that the invoice still charges. */
export function amountLimit(order: Order): Minor {
  return payBackLimit(order) + (order.invoice ? order.totals.total - order.credited : 0);
}

/** Whether goods can be returned. They can be even after a full refund, if the customer received them. */
export function takesReturns({ order, items }: Pick<OrderFile, 'order' | 'items'>): boolean {
  const isOpen = !isClosed(order.status) || order.completedAt !== null;
  return (
    order.invoice !== null &&
    isOpen &&
    items.some((item) => !isAdjustment(item) && returnableOf(item) !== '0')
  );
}

/** Whether a return would leave an unsent parcel empty. */
function emptiesParcel(file: OrderFile, request: Return): boolean {
  const { items } = returnGoods(file, request);
  const isEmpty =
    packedItems(file.items).length > 0
      ? packedItems(items).length === 0
      : items.every((item) => returnableOf(item) === '0');
  return file.order.shippedAt === null && isEmpty;
}

function planRefund(file: OrderFile, request: RefundRequest): RefundPlan {
  const { order } = file;
  const surplus = surplusOf(order);
  const against = (credit: Credit): Minor => Math.max(0, credit.total + Math.min(0, surplus));
  if (request.type === 'lines') {
    if (isClosed(order.status) && !takesReturns(file))
      throw new Refusal('orderClosed', { status: order.status });
    if (!order.invoice) throw new Refusal('refundNeedsInvoice');
    const withShipping = request.withShipping || emptiesParcel(file, request);
    const credit = creditForReturn(file, { ...request, withShipping });
    return { credit, amount: against(credit) };
  }

  const { type, amount } = request;
  if (type === 'amount' && !order.invoice && !isClosed(order.status)) throw new Refusal('refundNeedsInvoice');
  const ceiling = type === 'payBack' ? payBackLimit(order) : amountLimit(order);
  if (amount > ceiling) throw new Refusal('refundTooLarge', { amount: ceiling });
  // Pay back any overpayment first. The rest is a credit, which clears the customer's debt before any is paid out.
  const paidBack = Math.min(amount, payBackLimit(order));
  const credit = amount > paidBack ? creditForAmount(file, amount - paidBack) : null;
  return { credit, amount: paidBack + (credit ? against(credit) : 0) };
}

/** Goods in a parcel that is still with the carrier cannot be back on the shelf. */
function isInThePost({ status, delivery }: Order): boolean {
  return status === 'shipping' && delivery !== null;
}

/** A buyer who has the goods must have paid at the door, so book that even if the carrier has not reported it. */
function withDoorMoney(file: OrderFile, isExchange: boolean, moment: Moment): OrderFile {
  const amount = expectedAtDoor(file);
  const hasGoods = isExchange || file.order.completedAt !== null;
  return amount > 0 && hasGoods ? collectCod(file, amount, moment) : file;
}

/** In an exchange, `towardsExchange` is the most that may go towards the new sale instead of being paid out. */
export function refundOrder(
  before: OrderFile,
  request: RefundRequest,
  payout: Payout,
  moment: Moment,
  towardsExchange: Minor | null = null,
): Refunded {
  const file = withDoorMoney(before, towardsExchange !== null, moment);
  const { credit, amount } = planRefund(file, request);
  const { reason } = request;
  let next = credit ? applyCredit(file, credit, reason, moment) : file;
  if (request.type === 'lines') {
    const isAway = request.restock && towardsExchange === null && isInThePost(file.order);
    next = returnGoods(next, { ...request, byPost: request.byPost || isAway });
  }
  if (towardsExchange !== null) next = withOrder(next, { isExchanged: true });
  const creditNoteNumber = credit ? (next.documents.at(-1)?.number ?? null) : null;
  const exchanged = Math.min(amount, towardsExchange ?? 0);
  next = payOut(next, { amount: exchanged, to: 'exchange', sent: true, reason, creditNoteNumber }, moment);
  next = payOut(next, { amount: amount - exchanged, ...payout, reason, creditNoteNumber }, moment);
  next = closeIfRefunded(recount(next, moment), reason, moment);
  // A credit that clears the debt settles the order as a payment would.
  const settled = credit && balanceOf(file.order) > 0 ? confirmIfPaid(next, moment) : next;
  return { file: settled, amount, credited: credit?.total ?? 0, creditNoteNumber };
}
