import type { DueInvoice } from '@shared/billing/dueInvoice';
import { isRenewalDue } from '@shared/billing/renew';
import type { Subscription } from '@shared/billing/subscription';
import { subscriptionFacets } from '@shared/billing/tallies';
import { type Product, codesOf } from '@shared/catalogue/product';
import type { Buyer, Customer } from '@shared/customers/customer';
import { phoneSpellings } from '@shared/customers/phone';
import type { JobState } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import { canExpire } from '@shared/orders/expiry';
import { type Order, awaitsCheckIn } from '@shared/orders/order';
import { ORDER_STATUSES, PAYMENT_STATUSES } from '@shared/orders/status';
import { facetsOf } from '@shared/orders/tallies';
import { memosIn } from '@shared/payments/transfer';
import { transferMemo } from '@shared/payments/vietqr';
import { fold, termsOf } from '@shared/search/search';
import { goodsName } from '@shared/selling/goods';
import { type Shipment, codDue, codHeld, isTracked } from '@shared/shipping/shipment';
import type { Mode } from '@shared/shop/shop';
import { isLow } from '@shared/stock/stock';
import type { Rows, Stored } from './schema';

/** Sorts before any character of a name, and cannot be typed. */
const END = '\u0001';

export type ParcelList = 'toShip' | 'onTheWay' | 'comingBack';

/** Each list is a run of index keys with one prefix, in the order in which the list is shown. */
export const lists = {
  /** Codes, numbers, phones and emails, run together. */
  terms: `term${END}`,
  /** A word of a name has a run of its own, in the order of the table's usual list. */
  words: `w${END}`,
  ofWord: (word: string): string => `w${END}${word}${END}`,
  codes: `code${END}`,
  phones: `phone${END}`,
  categories: `category${END}`,
  byName: `name${END}`,
  archived: `archived${END}`,
  stocked: `stocked${END}`,
  low: `low${END}`,
  expiring: `expiring${END}`,
  uses: `uses${END}`,
  watched: `watched${END}`,
  plans: `plans${END}`,
  /** New orders that are not yet in the desk's lists. */
  unlisted: `unlisted${END}`,
  named: (name: string): string => `name${END}${fold(name)}${END}`,
  owing: (mode: Mode): string => `${mode}|owing${END}`,
  jobs: (state: JobState): string => `${state}${END}`,
  ofSubject: (subjectId: string): string => `subject|${subjectId}${END}`,
  open: (mode: Mode): string => `${mode}|open${END}`,
  parcels: (mode: Mode, list: ParcelList): string => `${mode}|${list}${END}`,
  cod: (mode: Mode, carrierId: string | null, state: 'due' | 'held'): string =>
    `${mode}|${carrierId ?? ''}|${state}${END}`,
  shifts: (till: string, mode: Mode): string => `${mode}|${till}${END}`,
  inCategory: (category: string): string => `in|${category}${END}`,
  ofVariant: (variantId: string): string => `variant|${variantId}${END}`,
  ofCustomer: (customerId: string): string => `customer|${customerId}${END}`,
  facet: (mode: Mode, facet: string): string => `${mode}|${facet}${END}`,
  sorted: (mode: Mode, column: OrderSort): string => `${mode}|by|${column}${END}`,
};

/** The random end of the id makes each key unique, so that a key can serve as a page's cursor. */
function place(value: string, id: string): string {
  return `${value}${END}${id.slice(-12)}`;
}

function padded(value: number): string {
  return String(value).padStart(15, '0');
}

export function byDate(order: Order): string {
  return place(order.day + order.createdAt, order.id);
}

const ORDER_SORTS = {
  number: (order: Order): string => padded(order.sequence),
  customer: (order: Order): string => fold(order.customer?.name ?? order.delivery?.recipient ?? ''),
  email: (order: Order): string => fold(order.customer?.email ?? ''),
  phone: (order: Order): string => order.customer?.phone || (order.delivery?.phone ?? ''),
  type: (order: Order): string => fold(order.productTypes.join()),
  items: (order: Order): string => padded(order.itemCount),
  total: (order: Order): string => padded(order.totals.total),
  status: (order: Order): string => String(ORDER_STATUSES.indexOf(order.status)),
  payment: (order: Order): string => String(PAYMENT_STATUSES.indexOf(order.paymentStatus)),
  channel: (order: Order): string => order.channel,
};

export type OrderSort = keyof typeof ORDER_SORTS;

function prefixed(prefix: string, values: readonly string[]): string[] {
  return values.map((value) => prefix + value);
}

function searchKeys(position: string, prose: readonly string[], codes: readonly string[]): string[] {
  return [
    ...termsOf(prose, []).map((word) => lists.ofWord(word) + position),
    ...prefixed(lists.terms, termsOf([], codes)),
  ];
}

function parcelListOf(order: Order): ParcelList | null {
  if (!order.delivery) return null;
  if (order.status === 'confirmed' || order.status === 'processing') return 'toShip';
  return order.status === 'shipping' ? 'onTheWay' : awaitsCheckIn(order) ? 'comingBack' : null;
}

export function shipmentKeys(shipment: Shipment): string[] {
  const { id, mode, carrierId, stage, shippedAt, cod } = shipment;
  const owing = [
    ...(codDue(shipment) > 0 ? [lists.cod(mode, carrierId, 'due') + place(shippedAt ?? '', id)] : []),
    ...(codHeld(shipment) > 0 ? [lists.cod(mode, carrierId, 'held') + place(cod.collectedAt ?? '', id)] : []),
  ];
  const isUnsettled = owing.length > 0 || stage === 'ready' || stage === 'inTransit';
  return [
    ...owing,
    ...(isUnsettled && carrierId ? [lists.uses + carrierId] : []),
    ...watchedIf(isTracked(shipment), shipment),
  ];
}

/** The lists that an order is in from its first moment. */
function workKeys(order: Order): string[] {
  const parcelList = parcelListOf(order);
  const { mode, customer } = order;
  return [
    ...(customer ? [lists.ofCustomer(customer.id) + byDate(order)] : []),
    ...(parcelList ? [lists.parcels(mode, parcelList) + byDate(order)] : []),
    ...(balanceOf(order) > 0 ? [lists.owing(mode) + byDate(order)] : []),
    ...(canExpire(order) ? [lists.expiring + place(order.createdAt, order.id)] : []),
  ];
}

function deskKeys(order: Order): string[] {
  const { mode, customer, delivery } = order;
  const phones = [customer?.phone, delivery?.phone].flatMap((phone) => (phone ? phoneSpellings(phone) : []));
  const numbers = [order.number, ...order.documentNumbers];
  const codes = [
    ...numbers,
    ...numbers.map((number) => number.replace(/^TEST-/, '')),
    String(order.sequence),
    String(order.invoice?.sequence ?? ''),
    order.trackingNumber,
    transferMemo(order.id),
    customer?.email ?? '',
    ...phones,
  ];
  return [
    ...facetsOf(order).map((facet) => lists.facet(mode, facet) + byDate(order)),
    ...Object.entries(ORDER_SORTS).map(
      ([column, valueOf]) =>
        lists.sorted(mode, column as OrderSort) + place(valueOf(order) + END + order.createdAt, order.id),
    ),
    ...searchKeys(byDate(order), [customer?.name ?? '', delivery?.recipient ?? ''], codes),
  ];
}

export function productKeys(product: Product): string[] {
  const name = place(fold(product.name), product.id);
  const { category, variants, taxClassId, shippingClassId } = product;
  const codes = variants.flatMap(codesOf);
  const shelves = [
    lists.byName,
    lists.inCategory(category),
    ...(product.tracksStock ? [lists.stocked] : []),
    ...(product.plan ? [lists.plans] : []),
  ];
  return [
    ...(product.archived ? [lists.archived] : shelves).map((list) => list + name),
    ...(category && !product.archived ? [lists.categories + category] : []),
    ...prefixed(lists.codes, codes),
    ...prefixed(
      lists.uses,
      [taxClassId, shippingClassId].filter((id) => id !== null),
    ),
    ...searchKeys(name, [product.name, category, ...variants.flatMap(({ values }) => values)], codes),
  ];
}

export function customerKeys({ id, name, phones, email }: Customer): string[] {
  return [
    lists.byName + place(fold(name), id),
    ...prefixed(lists.phones, phones),
    ...searchKeys(place(fold(name), id), [name], [email, ...phones.flatMap(phoneSpellings)]),
  ];
}

function buyerKeys(
  position: string,
  buyer: Pick<Buyer, 'name' | 'email' | 'phone'> | null,
  prose: string[],
  codes: string[],
): string[] {
  return searchKeys(
    position,
    [buyer?.name ?? '', ...prose],
    [buyer?.email ?? '', ...phoneSpellings(buyer?.phone ?? ''), ...codes],
  );
}

export function subscriptionKeys(subscription: Subscription): string[] {
  const { id, at, mode, customer, goods, renewsAt, service } = subscription;
  return [
    ...subscriptionFacets(subscription).map((facet) => lists.facet(mode, facet) + place(at, id)),
    ...buyerKeys(place(at, id), customer, [goodsName(goods)], [service?.reference ?? '']),
    ...(customer ? [lists.ofCustomer(customer.id) + id] : []),
    ...(renewsAt && isRenewalDue(subscription, renewsAt) ? [lists.watched + place(renewsAt, id)] : []),
  ];
}

export function dueInvoiceKeys({
  id,
  mode,
  number,
  sequence,
  status,
  quote,
  customerId,
  renewal,
  chaseAt,
}: DueInvoice): string[] {
  const position = place(padded(sequence), id);
  return [
    lists.facet(mode, status) + position,
    ...buyerKeys(position, quote.customer, [], [number, number.replace(/^TEST-/, ''), transferMemo(id)]),
    ...(customerId ? [lists.ofCustomer(customerId) + position] : []),
    ...(renewal ? [lists.ofSubject(renewal.subscriptionId) + place(renewal.period.from, id)] : []),
    ...(chaseAt ? [lists.watched + place(chaseAt, id)] : []),
  ];
}

/** Marks a row that a provider is polled about. */
function watchedIf(isWatched: boolean, { id }: { id: string }): string[] {
  return isWatched ? [lists.watched + id] : [];
}

export function orderKeys(order: Order): string[] {
  return [...deskKeys(order), ...workKeys(order)];
}

export function refundKeys(refund: Rows['refunds']): string[] {
  return watchedIf(refund.provider !== undefined && refund.status === 'processing', refund);
}

export function jobKeys({ id, state, subject }: Rows['jobs']): string[] {
  return [lists.jobs(state === 'cancelled' ? 'done' : state) + id, lists.ofSubject(subject.id) + id];
}

export function alertKeys({ id, at, isOpen, subject }: Rows['alerts']): string[] {
  return isOpen ? [lists.open(subject.mode) + at + id] : [];
}

export function gatewayPaymentKeys(payment: Rows['gatewayPayments']): string[] {
  return [lists.ofSubject(payment.subject.id) + payment.id, ...watchedIf(payment.state === 'open', payment)];
}

export function transferKeys({ id, mode, state, subject, content, receivedAt }: Rows['transfers']): string[] {
  return [
    ...(subject ? [lists.ofSubject(subject.id) + id] : []),
    ...(state === 'unmatched'
      ? [lists.open(mode) + receivedAt + id, ...prefixed(lists.codes, memosIn(content))]
      : []),
  ];
}

export function codQuestionKeys({ id, mode, isOpen }: Rows['codQuestions']): string[] {
  return isOpen ? [lists.open(mode) + id] : [];
}

export function shiftKeys({ drawer, mode, sequence }: Rows['shifts']): string[] {
  return [lists.shifts(drawer, mode) + padded(sequence)];
}

export function pastOrderKeys({
  id,
  mode,
  day,
  time,
  number,
  buyer,
  customerId,
}: Rows['pastOrders']): string[] {
  return [
    lists.facet(mode, 'all') + place(day + time, id),
    ...buyerKeys(place(day + time, id), buyer, [], [number, buyer.reference]),
    ...(customerId ? [lists.ofCustomer(customerId) + id] : []),
  ];
}

export function stockKeys(level: Rows['stock']): string[] {
  return isLow(level) ? [lists.low + level.productId + level.id] : [];
}

export function movementKeys({ variantId, id }: Rows['movements']): string[] {
  return [lists.ofVariant(variantId) + id];
}

/** The desk's keys lie all over a large database, and would cost a sale as much as all its other writes. */
export function asUnlisted(order: Order): Stored<Order> {
  return { ...order, index: [lists.unlisted + order.id, ...workKeys(order)] };
}

/** A row's place in a list, if it is in it. */
export function keyIn(row: Stored<unknown>, list: string): string | undefined {
  return row.index?.find((key) => key.startsWith(list));
}

/** What follows the name of its list in a key. */
export function placeIn(key: string): string {
  return key.slice(key.indexOf(END) + 1);
}

/** The word of a key in the list of words, or the code of one in the list of terms. */
export function wordIn(key: string): string {
  return key.split(END)[1] ?? '';
}

export function isSearchKey(key: string): boolean {
  return key.startsWith(lists.terms) || key.startsWith(lists.words);
}

export function termsIn(row: Stored<unknown>): string[] {
  return (row.index ?? []).filter(isSearchKey).map(wordIn);
}
