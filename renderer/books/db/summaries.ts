import { subscriptionFacets } from '@shared/billing/tallies';
import { type Product, codesOf } from '@shared/catalogue/product';
import type { Buyer, Customer } from '@shared/customers/customer';
import { phoneSpellings } from '@shared/customers/phone';
import { numberSpellings } from '@shared/documents/series';
import type { Order } from '@shared/orders/order';
import { ORDER_STATUSES, PAYMENT_STATUSES } from '@shared/orders/status';
import { facetsOf } from '@shared/orders/tallies';
import { transferMemo } from '@shared/payments/vietqr';
import { fold } from '@shared/search/search';
import { type Summary, sortable, summaryOf } from '@shared/search/summary';
import { goodsName } from '@shared/selling/goods';
import type { StockLevel } from '@shared/stock/stock';
import type { Rows } from './schema';

const ORDER_SORTS = {
  number: (order: Order): string => sortable(order.sequence),
  customer: (order: Order): string => fold(order.customer?.name ?? order.delivery?.recipient ?? ''),
  email: (order: Order): string => fold(order.customer?.email ?? ''),
  phone: (order: Order): string => order.customer?.phone || (order.delivery?.phone ?? ''),
  type: (order: Order): string => fold(order.productTypes.join()),
  items: (order: Order): string => sortable(order.itemCount),
  total: (order: Order): string => sortable(order.totals.total),
  status: (order: Order): string => sortable(ORDER_STATUSES.indexOf(order.status)),
  payment: (order: Order): string => sortable(PAYMENT_STATUSES.indexOf(order.paymentStatus)),
  channel: (order: Order): string => order.channel,
};

export type OrderSort = keyof typeof ORDER_SORTS;

/**
 * What the cache holds of each table. The sell screen's tables carry the whole `row`: after a key press, Chromium
 * draws a frame before it delivers anything from IndexedDB, so only memory can answer within that frame.
 */
export interface Summaries {
  products: Summary & { row: Product };
  stock: { id: string; row: StockLevel };
  customers: Summary & { row: Customer };
  /** `columns` has the value of each of `ORDER_SORTS`. */
  orders: Summary & { customerId?: string; columns: string[] };
  subscriptions: Summary;
  dueInvoices: Summary;
  pastOrders: Summary;
  stockDocuments: Summary;
}

export function orderColumn(sort: OrderSort): (summary: Summaries['orders']) => string {
  const position = Object.keys(ORDER_SORTS).indexOf(sort);
  return ({ columns }) => columns[position] ?? '';
}

function contactCodes(buyer: Pick<Buyer, 'email' | 'phone'> | null): string[] {
  return buyer ? [buyer.email, ...phoneSpellings(buyer.phone)] : [];
}

export function productSummary(row: Product): Summaries['products'] {
  const { id, name, category, variants, archived, tracksStock, plan } = row;
  const groups = [
    'onSale',
    `category:${category}`,
    ...(tracksStock ? ['stocked'] : []),
    ...(plan ? ['plans'] : []),
  ];
  const summary = summaryOf(id, fold(name), {
    prose: [
      name,
      category,
      row.unitName ?? '',
      ...variants.flatMap(({ values, pack }) => [...values, pack?.name ?? '']),
    ],
    codes: variants.flatMap(codesOf),
    facets: row.isWithdrawn ? [] : archived ? ['archived'] : groups,
  });
  return { ...summary, row };
}

export function stockSummary(row: StockLevel): Summaries['stock'] {
  return { id: row.id, row };
}

export function customerSummary(row: Customer): Summaries['customers'] {
  const { id, name, email, phones } = row;
  const codes = [email, ...phones.flatMap(phoneSpellings)];
  return { ...summaryOf(id, fold(name), { prose: [name], codes, facets: [] }), row };
}

export function orderSummary(order: Order): Summaries['orders'] {
  const { id, customer, delivery } = order;
  const summary = summaryOf(id, order.day + order.createdAt, {
    prose: [customer?.name ?? '', delivery?.recipient ?? ''],
    codes: [
      ...[order.number, ...order.documentNumbers].flatMap(numberSpellings),
      String(order.sequence),
      String(order.invoice?.sequence ?? ''),
      order.trackingNumber,
      transferMemo(id),
      ...contactCodes(customer),
      ...(delivery && delivery.phone !== customer?.phone ? phoneSpellings(delivery.phone) : []),
    ],
    facets: [order.mode, ...facetsOf(order)],
  });
  const columns = Object.values(ORDER_SORTS).map((valueOf) => valueOf(order));
  return { ...summary, customerId: customer?.id, columns };
}

export function subscriptionSummary(subscription: Rows['subscriptions']): Summary {
  const { id, at, mode, customer, goods, service } = subscription;
  return summaryOf(id, at, {
    prose: [customer?.name ?? '', goodsName(goods)],
    codes: [...contactCodes(customer), service?.reference ?? ''],
    facets: [mode, ...subscriptionFacets(subscription)],
  });
}

export function dueInvoiceSummary({
  id,
  mode,
  number,
  sequence,
  status,
  quote,
}: Rows['dueInvoices']): Summary {
  return summaryOf(id, sortable(sequence), {
    prose: [quote.customer?.name ?? ''],
    codes: [...contactCodes(quote.customer), ...numberSpellings(number), transferMemo(id)],
    facets: [mode, status],
  });
}

export function pastOrderSummary({ id, mode, day, time, number, buyer }: Rows['pastOrders']): Summary {
  return summaryOf(id, day + time, {
    prose: [buyer.name],
    codes: [...contactCodes(buyer), number, buyer.reference],
    facets: [mode],
  });
}

export function stockDocumentSummary({
  id,
  at,
  kind,
  number,
  supplier,
  reference,
  note,
}: Rows['stockDocuments']): Summary {
  return summaryOf(id, at, {
    prose: [supplier?.name ?? '', reference, note],
    codes: [...numberSpellings(number), reference],
    facets: [kind],
  });
}
