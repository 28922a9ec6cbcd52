import type { DueInvoice } from '@shared/billing/dueInvoice';
import { isRenewalDue } from '@shared/billing/renew';
import type { Subscription } from '@shared/billing/subscription';
import { type Product, codesOf } from '@shared/catalogue/product';
import type { Customer } from '@shared/customers/customer';
import type { EInvoiceState } from '@shared/eInvoices/eInvoice';
import type { JobState } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import { canExpire } from '@shared/orders/expiry';
import { type Order, awaitsCheckIn } from '@shared/orders/order';
import { followsTaxRates } from '@shared/orders/taxRates';
import { isFromStatement, memosIn } from '@shared/payments/transfer';
import { transferMemo } from '@shared/payments/vietqr';
import { fold, termsOf } from '@shared/search/search';
import { type Shipment, codDue, codHeld, isTracked } from '@shared/shipping/shipment';
import type { Mode } from '@shared/shop/shop';
import { hidesGoodsToPack, isLow } from '@shared/stock/stock';
import type { Rows } from './schema';

/** Sorts before any character of a name, and cannot be typed. */
const END = '\u0001';

export type ParcelList = 'toShip' | 'onTheWay' | 'comingBack';

/** Prefixes of index keys. A key identifies a row or puts it in a work queue, which is all keys with one prefix, in order. */
export const lists = {
  /** An order's number, a transfer memo or an email, as `compact` writes it. */
  identifiers: `term${END}`,
  codes: `code${END}`,
  phones: `phone${END}`,
  low: `low${END}`,
  expiring: `expiring${END}`,
  /** Open orders whose tax is recalculated when a tax rate changes. */
  uninvoiced: `uninvoiced${END}`,
  /** Orders from an earlier release whose goods are on the shelf, and are not counted as waiting to be packed. */
  toRecount: `toRecount${END}`,
  uses: `uses${END}`,
  watched: `watched${END}`,
  named: (name: string): string => `name${END}${fold(name)}${END}`,
  owing: (mode: Mode): string => `${mode}|owing${END}`,
  jobs: (state: JobState): string => `${state}${END}`,
  ofSubject: (subjectId: string): string => `subject|${subjectId}${END}`,
  open: (mode: Mode): string => `${mode}|open${END}`,
  parcels: (mode: Mode, list: ParcelList): string => `${mode}|${list}${END}`,
  cod: (mode: Mode, carrierId: string | null, state: 'due' | 'held'): string =>
    `${mode}|${carrierId ?? ''}|${state}${END}`,
  handOvers: (mode: Mode): string => `handOvers|${mode}${END}`,
  ofHandOver: (handOverId: string): string => `handOver|${handOverId}${END}`,
  shifts: (till: string, mode: Mode): string => `${mode}|${till}${END}`,
  ofVariant: (variantId: string): string => `variant|${variantId}${END}`,
  ofCustomer: (customerId: string): string => `customer|${customerId}${END}`,
  /** Bank account lines with this amount, in time order. */
  ofAmount: (mode: Mode, amount: number): string => `amount|${mode}|${amount}${END}`,
  /** The lines of bank statements that match nothing yet. */
  bankLines: (mode: Mode): string => `${mode}|bankLines${END}`,
  /** Customer entries for opening debts, which date from before the shop used Tillbook. */
  oldDebts: (mode: Mode): string => `oldDebt|${mode}${END}`,
  /** `unfiled` ones are issued, and their PDF and XML are still to be fetched. */
  eInvoices: (mode: Mode, state: EInvoiceState | 'unfiled'): string => `eInvoices|${state}|${mode}${END}`,
  unpaid: (mode: Mode): string => `${mode}|due${END}`,
};

const PERMANENT_KEYS = [
  lists.identifiers,
  lists.jobs('done'),
  'customer|',
  'subject|',
  'variant|',
  'handOver|',
  'handOvers|',
  'amount|',
  'oldDebt|',
  'eInvoices|issued|',
];

/** Whether a row has work pending, that is, whether it has an index key that is not permanent. */
export function isInWorkQueue({ index = [] }: { index?: string[] }): boolean {
  return index.some((key) => !PERMANENT_KEYS.some((prefix) => key.startsWith(prefix)));
}

/** The random end of the id makes each key unique, so that a key can serve as a page's cursor. */
function place(value: string, id: string): string {
  return `${value}${END}${id.slice(-12)}`;
}

function padded(value: number): string {
  return String(value).padStart(15, '0');
}

function byDate(order: Order): string {
  return place(order.day + order.createdAt, order.id);
}

function prefixed(prefix: string, values: readonly string[]): string[] {
  return values.map((value) => prefix + value);
}

function identifiers(...codes: string[]): string[] {
  return prefixed(lists.identifiers, termsOf([], codes));
}

/** An order can be in two lists, because part of it can be coming back while the rest is on its way. */
function parcelListsOf(order: Order): ParcelList[] {
  const { delivery, status } = order;
  const isIn: [ParcelList, unknown][] = [
    ['toShip', delivery && (status === 'confirmed' || status === 'processing')],
    ['onTheWay', delivery && status === 'shipping'],
    ['comingBack', awaitsCheckIn(order)],
  ];
  return isIn.flatMap(([list, isListed]) => (isListed ? [list] : []));
}

export function handOverKeys({ id, mode, at }: Rows['handOvers']): string[] {
  return [lists.handOvers(mode) + at + id];
}

export function shipmentKeys(shipment: Shipment): string[] {
  const { id, mode, carrierId, stage, shippedAt, cod } = shipment;
  const owing = [
    ...(codDue(shipment) > 0 ? [lists.cod(mode, carrierId, 'due') + place(shippedAt ?? '', id)] : []),
    ...(codHeld(shipment) > 0
      ? [lists.cod(mode, carrierId, 'held') + place(cod.collectedAt ?? shippedAt ?? '', id)]
      : []),
  ];
  const isUnsettled = owing.length > 0 || stage === 'ready' || stage === 'inTransit';
  return [
    ...owing,
    ...(isUnsettled && carrierId ? [lists.uses + carrierId] : []),
    ...(shipment.handOver ? [lists.ofHandOver(shipment.handOver.id) + place(shippedAt ?? '', id)] : []),
    ...watchedIf(isTracked(shipment), shipment),
  ];
}

export function orderKeys(order: Order): string[] {
  const { mode, customer } = order;
  return [
    ...identifiers(order.number, transferMemo(order.id)),
    ...(customer ? [lists.ofCustomer(customer.id) + byDate(order)] : []),
    ...parcelListsOf(order).map((list) => lists.parcels(mode, list) + byDate(order)),
    ...(balanceOf(order) > 0 ? [lists.owing(mode) + byDate(order)] : []),
    ...(canExpire(order) ? [lists.expiring + place(order.createdAt, order.id)] : []),
    ...(followsTaxRates(order) ? [lists.uninvoiced + order.id] : []),
    ...(hidesGoodsToPack(order) ? [lists.toRecount + order.id] : []),
  ];
}

export function productKeys(product: Product): string[] {
  const { id, name, archived, variants, taxClassId, shippingClassId } = product;
  const classIds = [taxClassId, shippingClassId].filter((classId) => classId !== null);
  return [
    ...(archived ? [] : [lists.named(name) + id.slice(-12)]),
    ...prefixed(lists.codes, variants.flatMap(codesOf)),
    ...prefixed(lists.uses, classIds),
  ];
}

export function customerKeys({ id, phones, email }: Customer): string[] {
  return [...prefixed(lists.phones, phones), ...identifiers(email, transferMemo(id))];
}

export function subscriptionKeys(subscription: Subscription): string[] {
  const { id, customer, renewsAt } = subscription;
  return [
    ...(customer ? [lists.ofCustomer(customer.id) + id] : []),
    ...(renewsAt && isRenewalDue(subscription, renewsAt) ? [lists.watched + place(renewsAt, id)] : []),
  ];
}

export function dueInvoiceKeys(due: DueInvoice): string[] {
  const { id, mode, sequence, status, customerId, renewal, chaseAt } = due;
  const position = place(padded(sequence), id);
  return [
    ...identifiers(transferMemo(id)),
    ...(status === 'due' ? [lists.unpaid(mode) + position] : []),
    ...(customerId ? [lists.ofCustomer(customerId) + position] : []),
    ...(renewal ? [lists.ofSubject(renewal.subscriptionId) + place(renewal.period.from, id)] : []),
    ...(chaseAt ? [lists.watched + place(chaseAt, id)] : []),
  ];
}

/** Marks a row that is waiting for something, such as a provider's answer or a delivery. */
function watchedIf(isWatched: boolean, { id }: { id: string }): string[] {
  return isWatched ? [lists.watched + id] : [];
}

export function refundKeys(refund: Rows['refunds']): string[] {
  return watchedIf(refund.provider !== undefined && refund.status === 'processing', refund);
}

export function jobKeys({ id, state, subject }: Rows['jobs']): string[] {
  return [lists.jobs(state === 'cancelled' ? 'done' : state) + id, lists.ofSubject(subject.id) + id];
}

export function alertKeys({ id, at, isOpen, subject }: Rows['alerts']): string[] {
  return [lists.ofSubject(subject.id) + id, ...(isOpen ? [lists.open(subject.mode) + at + id] : [])];
}

export function gatewayPaymentKeys(payment: Rows['gatewayPayments']): string[] {
  return [lists.ofSubject(payment.subject.id) + payment.id, ...watchedIf(payment.state === 'open', payment)];
}

export function transferKeys(transfer: Rows['transfers']): string[] {
  const { id, mode, state, subject, content, receivedAt, amount } = transfer;
  const inbox = isFromStatement(transfer) ? lists.bankLines(mode) : lists.open(mode);
  return [
    lists.ofAmount(mode, amount) + receivedAt + id,
    ...(subject ? [lists.ofSubject(subject.id) + id] : []),
    ...(state === 'unmatched'
      ? [inbox + receivedAt + id, ...prefixed(lists.codes, amount > 0 ? memosIn(content) : [])]
      : []),
  ];
}

export function eInvoiceKeys({ id, mode, state, hasFiles }: Rows['eInvoices']): string[] {
  const isUnfiled = state === 'issued' && !hasFiles;
  return [lists.eInvoices(mode, state) + id, ...(isUnfiled ? [lists.eInvoices(mode, 'unfiled') + id] : [])];
}

export function slipKeys({ id, reverses }: Rows['slips']): string[] {
  return reverses ? [lists.ofSubject(reverses.id) + id] : [];
}

export function customerEntryKeys({ id, mode, customerId, kind }: Rows['customerEntries']): string[] {
  return [lists.ofSubject(customerId) + id, ...(kind === 'openingDebt' ? [lists.oldDebts(mode) + id] : [])];
}

export function codQuestionKeys({ id, mode, isOpen }: Rows['codQuestions']): string[] {
  return isOpen ? [lists.open(mode) + id] : [];
}

export function shiftKeys({ drawer, mode, sequence }: Rows['shifts']): string[] {
  return [lists.shifts(drawer, mode) + padded(sequence)];
}

export function pastOrderKeys({ id, customerId }: Rows['pastOrders']): string[] {
  return customerId ? [lists.ofCustomer(customerId) + id] : [];
}

export function stockKeys(level: Rows['stock']): string[] {
  return isLow(level) ? [lists.low + level.productId + level.id] : [];
}

export function movementKeys({ variantId, id, kind, document, onHand }: Rows['movements']): string[] {
  const isDifference = document && kind === 'count' && onHand !== '0';
  return [lists.ofVariant(variantId) + id, ...(isDifference ? [lists.ofSubject(document.id) + id] : [])];
}

export function stockDocumentKeys({ id, supplier, source, invoiceKey }: Rows['stockDocuments']): string[] {
  return [supplier?.id, source?.id, invoiceKey].flatMap((subject) =>
    subject ? [lists.ofSubject(subject) + id] : [],
  );
}

export function supplierPaymentKeys({ id, supplierId }: Rows['supplierPayments']): string[] {
  return supplierId ? [lists.ofSubject(supplierId) + id] : [];
}

export function purchaseOrderKeys(order: Rows['purchaseOrders']): string[] {
  return watchedIf(order.isOpen, order);
}

export function stockTakeKeys(take: Rows['stockTakes']): string[] {
  return watchedIf(take.status === 'open', take);
}
