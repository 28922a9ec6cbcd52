import { dueTallies, subscriptionTallies } from '@shared/billing/tallies';
import type { PersonalFields } from '@shared/journal/personal';
import type { Subject } from '@shared/online/job';
import type { Transaction } from '@shared/payments/transaction';
import * as sales from '@shared/postings/sales';
import {
  carrierChargeSums,
  documentSums,
  orderSums,
  pastOrderSums,
  shipmentSums,
  transactionSums,
} from '@shared/reports/sums';
import type { ParkedCart } from '@shared/selling/cart';
import { type Declarations, HELD_BY_ID, type Lacking, PLAIN } from './declaration';
import * as keys from './indexes';
import { MONEY_TABLES } from './moneyTables';
import type { Rows, TableName } from './schema';
import { STOCK_TABLES } from './stockTables';
import * as summaries from './summaries';
import * as upgrades from './upgrades';

const HELD_WITH_SUBJECT = {
  hold: ({ id, subject }: { id: string; subject: Subject }): string =>
    subject.type === 'customer' ? id : subject.id,
};

const RECIPIENT = ['delivery.recipient', 'delivery.phone', 'delivery.address'] as const;
const DETAILS = ['customerNote', 'staffNote', 'billingAddress', 'invoiceBuyer'] as const;
const SUBJECT_NAME: { path: 'subject.label'; when: ['subject.type', string] } = {
  path: 'subject.label',
  when: ['subject.type', 'customer'],
};

function within<Field extends string>(field: Field, paths: readonly string[]): `${Field}.${string}`[] {
  return paths.map((path) => `${field}.${path}` as const);
}

/** The one declaration of each table of the books. */
export const TABLES: Declarations<TableName> = {
  shop: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  tills: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  staff: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  series: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  holds: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  taxClasses: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  shippingClasses: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  shippingZones: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  carriers: { ...PLAIN, upgrade: upgrades.upgradeCarrier, sharing: 'merge', kind: 'state', personal: [] },
  coupons: { ...PLAIN, store: 'id, code', sharing: 'merge', kind: 'state', personal: [] },
  priceLists: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  listPrices: { ...PLAIN, store: 'id, listId, productId', sharing: 'merge', kind: 'state', personal: [] },
  images: { ...PLAIN, sharing: 'own', kind: 'history', personal: [] },
  nicknames: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  products: {
    ...PLAIN,
    keys: { version: 1, of: keys.productKeys },
    summary: { version: 1, of: summaries.productSummary },
    sharing: 'merge',
    kind: 'state',
    personal: [],
  },
  ...STOCK_TABLES,
  customers: {
    ...PLAIN,
    keys: { version: 2, of: keys.customerKeys },
    summary: { version: 1, of: summaries.customerSummary },
    upgrade: upgrades.upgradeCustomer,
    sharing: 'merge',
    kind: 'state',
    personal: ['name', 'phones', 'email', 'taxCode', 'note', 'addresses'],
  },
  customerLinks: { ...PLAIN, store: 'id, customerId', sharing: 'merge', kind: 'state', personal: [] },
  cards: {
    ...PLAIN,
    store: 'id, customerId',
    sharing: 'merge',
    kind: 'state',
    personal: ['vendorCustomerId', 'vendorCardId', 'last4'],
  },
  parkedCarts: {
    ...PLAIN,
    upgrade: upgrades.upgradeBasket<ParkedCart>,
    sharing: 'own',
    kind: 'state',
    personal: [...within('basket', [...RECIPIENT, ...DETAILS]), 'label'],
  },
  orders: {
    ...PLAIN,
    store: 'id, &number',
    keys: { version: 3, of: keys.orderKeys },
    summary: { version: 2, of: summaries.orderSummary },
    sums: { version: 4, of: orderSums, postings: sales.orderPostings },
    upgrade: upgrades.upgradeOrder,
    // Every change to an order's other rows also writes the order, so this hold covers them.
    sharing: HELD_BY_ID,
    kind: 'history',
    personal: ['customer', ...RECIPIENT, ...DETAILS, 'cancelReason'],
  },
  items: { ...PLAIN, store: 'id, orderId', sharing: 'own', kind: 'ofOrder', personal: [] },
  transactions: {
    ...PLAIN,
    store: 'id, orderId, vendorChargeId',
    sums: { version: 2, of: transactionSums, postings: sales.transactionPostings },
    upgrade: (old: Lacking<Transaction, 'day'>) => ({ ...old, day: old.day ?? old.at.slice(0, 10) }),
    sharing: 'append',
    kind: 'ofOrder',
    personal: ['cardLast4'],
  },
  refunds: {
    ...PLAIN,
    store: 'id, orderId',
    keys: { version: 1, of: keys.refundKeys },
    sharing: 'own',
    kind: 'ofOrder',
    personal: ['reason'],
  },
  shipments: {
    ...PLAIN,
    store: 'id, orderId, trackingNumber',
    keys: { version: 1, of: keys.shipmentKeys },
    sums: { version: 2, of: shipmentSums, postings: sales.shipmentPostings },
    upgrade: upgrades.upgradeShipment,
    sharing: 'own',
    kind: 'ofOrder',
    personal: ['recipient'],
  },
  labels: { ...PLAIN, store: 'id, orderId', sharing: 'append', kind: 'ofOrder', personal: ['digest'] },
  handOvers: {
    ...PLAIN,
    keys: { version: 1, of: keys.handOverKeys },
    sharing: 'own',
    kind: 'history',
    personal: [],
  },
  carrierCharges: {
    ...PLAIN,
    sums: { version: 2, of: carrierChargeSums, postings: sales.carrierChargePostings },
    sharing: 'append',
    kind: 'history',
    personal: [],
  },
  history: {
    ...PLAIN,
    store: 'id, orderId',
    upgrade: upgrades.upgradeHistory,
    sharing: 'append',
    kind: 'ofOrder',
    personal: ['address', { path: 'name', when: ['action', 'customer_changed'] }, 'reason'],
  },
  documents: {
    ...PLAIN,
    store: 'id, orderId, &number',
    sums: { version: 2, of: documentSums, postings: sales.documentPostings },
    upgrade: upgrades.upgradeDocument,
    sharing: 'append',
    kind: 'ofOrder',
    // A document to a buyer with a tax code must be kept as it was issued.
    personal: (['buyer', ...RECIPIENT, 'note'] as const).map((path) => ({
      path,
      when: ['buyer.taxCode', ''],
    })),
  },
  eInvoices: {
    ...PLAIN,
    store: 'id, orderId',
    keys: { version: 1, of: keys.eInvoiceKeys },
    // An e-invoice is held by the till whose series it is in, whichever till holds the order.
    sharing: HELD_BY_ID,
    kind: 'ofOrder',
    // An e-invoice names its buyer only if they have a tax code, and must then be kept as it was issued.
    personal: [],
  },
  lookupCodes: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  prints: { ...PLAIN, store: 'id, documentId', sharing: 'append', kind: 'history', personal: [] },
  pastOrders: {
    ...PLAIN,
    keys: { version: 1, of: keys.pastOrderKeys },
    summary: { version: 1, of: summaries.pastOrderSummary },
    sums: { version: 2, of: pastOrderSums, postings: sales.pastOrderPostings },
    sharing: 'merge',
    kind: 'history',
    personal: ['buyer'],
  },
  itemMatches: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  importMappings: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  imports: { ...PLAIN, sharing: HELD_BY_ID, kind: 'state', personal: [] },
  importSteps: { ...PLAIN, store: 'id, importId', sharing: 'own', kind: 'history', personal: [] },
  erasures: { ...PLAIN, sharing: 'append', kind: 'state', personal: [] },
  reviews: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  statements: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  codQuestions: {
    ...PLAIN,
    keys: { version: 1, of: keys.codQuestionKeys },
    sharing: HELD_BY_ID,
    kind: 'history',
    personal: [],
  },
  ...MONEY_TABLES,
  jobs: {
    ...PLAIN,
    keys: { version: 1, of: keys.jobKeys },
    sharing: HELD_WITH_SUBJECT,
    kind: 'history',
    personal: [
      SUBJECT_NAME,
      ...within('task', ['to', 'name', 'parcel.recipient', 'parcel.former', 'parcel.note']),
      'failure.detail',
    ],
  },
  alerts: {
    ...PLAIN,
    keys: { version: 2, of: keys.alertKeys },
    sharing: 'merge',
    kind: 'history',
    personal: [SUBJECT_NAME, 'detail'],
  },
  gatewayPayments: {
    ...PLAIN,
    keys: { version: 1, of: keys.gatewayPaymentKeys },
    sharing: HELD_WITH_SUBJECT,
    kind: 'history',
    personal: [SUBJECT_NAME],
  },
  subscriptions: {
    ...PLAIN,
    keys: { version: 2, of: keys.subscriptionKeys },
    summary: { version: 1, of: summaries.subscriptionSummary },
    sums: { version: 2, of: subscriptionTallies },
    upgrade: upgrades.upgradeSubscription,
    sharing: HELD_BY_ID,
    kind: 'state',
    personal: ['customer', ...RECIPIENT, 'fields', 'service.reference', 'cancelReason'],
  },
  dueInvoices: {
    ...PLAIN,
    store: 'id, &number',
    keys: { version: 1, of: keys.dueInvoiceKeys },
    summary: { version: 1, of: summaries.dueInvoiceSummary },
    sums: { version: 1, of: dueTallies },
    upgrade: upgrades.upgradeDueInvoice,
    sharing: HELD_BY_ID,
    kind: 'history',
    personal: [
      ...within('quote', ['customer', ...RECIPIENT]),
      ...within('quote.basket', [...RECIPIENT, ...DETAILS]),
      'fields',
    ],
  },
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

export const PERSONAL_FIELDS: PersonalFields = Object.fromEntries(
  Object.entries(TABLES).flatMap(([table, { personal }]) => (personal.length > 0 ? [[table, personal]] : [])),
);

export function isTableName(name: string): name is TableName {
  return Object.hasOwn(TABLES, name);
}

/** Gives today's shape to a row that any release may have written. */
export function upgraded<Name extends TableName>(table: Name, row: { id: string }): Rows[Name] {
  return TABLES[table].upgrade?.(row as never) ?? (row as Rows[Name]);
}
