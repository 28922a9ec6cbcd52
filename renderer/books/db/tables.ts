import { dueTallies, subscriptionTallies } from '@shared/billing/tallies';
import type { Subject } from '@shared/online/job';
import type { Transaction } from '@shared/payments/transaction';
import { documentSums, orderSums, pastOrderSums, shipmentSums, transactionSums } from '@shared/reports/sums';
import type { ParkedCart } from '@shared/selling/cart';
import type { Shift } from '@shared/shifts/shift';
import type { Shipment } from '@shared/shipping/shipment';
import { type Declaration, type Lacking, PLAIN } from './declaration';
import * as keys from './indexes';
import type { Rows, TableName } from './schema';
import * as summaries from './summaries';
import * as upgrades from './upgrades';

/** The shop's bank transfers are held as one, so that only one till at a time takes them in and gives them out. */
export const BANK = 'bank';

const HELD_BY_ID = { hold: ({ id }: { id: string }): string => id };
const HELD_WITH_SUBJECT = {
  hold: ({ id, subject }: { id: string; subject: Subject }): string =>
    subject.type === 'customer' ? id : subject.id,
};

/** The one declaration of each table of the books. */
export const TABLES: { [Name in TableName]: Declaration<Rows[Name]> } = {
  shop: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  tills: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  staff: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  series: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  holds: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  taxClasses: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  shippingClasses: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  shippingZones: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  carriers: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  coupons: { ...PLAIN, store: 'id, code', sharing: 'merge', kind: 'state', personal: [] },
  images: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  products: {
    ...PLAIN,
    keys: { version: 1, of: keys.productKeys },
    summary: { version: 1, of: summaries.productSummary },
    sharing: 'merge',
    kind: 'state',
    personal: [],
  },
  stock: {
    ...PLAIN,
    keys: { version: 1, of: keys.stockKeys },
    summary: { version: 1, of: summaries.stockSummary },
    upgrade: upgrades.upgradeLevel,
    // Each till adds up its own levels from the movements of all tills: see `updateStockLevels`.
    sharing: 'own',
    kind: 'state',
    personal: [],
  },
  movements: {
    ...PLAIN,
    keys: { version: 1, of: keys.movementKeys },
    upgrade: upgrades.upgradeMovement,
    sharing: 'append',
    kind: 'history',
    personal: [],
  },
  customers: {
    ...PLAIN,
    keys: { version: 1, of: keys.customerKeys },
    summary: { version: 1, of: summaries.customerSummary },
    upgrade: upgrades.upgradeCustomer,
    sharing: 'merge',
    kind: 'state',
    personal: ['name', 'phones', 'email', 'taxCode', 'note', 'addresses'],
  },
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
    personal: ['basket', 'label'],
  },
  orders: {
    ...PLAIN,
    store: 'id, &number',
    keys: { version: 2, of: keys.orderKeys },
    summary: { version: 1, of: summaries.orderSummary },
    sums: { version: 2, of: orderSums },
    upgrade: upgrades.upgradeOrder,
    // Every change to an order's other rows also writes the order, so this hold covers them.
    sharing: HELD_BY_ID,
    kind: 'history',
    personal: ['customer', 'delivery', 'customerNote', 'staffNote', 'cancelReason'],
  },
  items: { ...PLAIN, store: 'id, orderId', sharing: 'own', kind: 'history', personal: [] },
  transactions: {
    ...PLAIN,
    store: 'id, orderId, vendorChargeId',
    sums: { version: 1, of: transactionSums },
    upgrade: (old: Lacking<Transaction, 'day'>) => ({ ...old, day: old.day ?? old.at.slice(0, 10) }),
    sharing: 'append',
    kind: 'history',
    personal: ['cardLast4'],
  },
  refunds: {
    ...PLAIN,
    store: 'id, orderId',
    keys: { version: 1, of: keys.refundKeys },
    sharing: 'own',
    kind: 'history',
    personal: ['reason'],
  },
  shipments: {
    ...PLAIN,
    store: 'id, orderId, trackingNumber',
    keys: { version: 1, of: keys.shipmentKeys },
    sums: { version: 1, of: shipmentSums },
    upgrade: (old: Lacking<Shipment, 'day'>) => ({ ...old, day: old.day ?? old.at.slice(0, 10) }),
    sharing: 'own',
    kind: 'history',
    personal: ['recipient'],
  },
  history: {
    ...PLAIN,
    store: 'id, orderId',
    upgrade: upgrades.upgradeHistory,
    sharing: 'append',
    kind: 'history',
    personal: ['address', 'name', 'reason'],
  },
  documents: {
    ...PLAIN,
    store: 'id, orderId, &number',
    sums: { version: 1, of: documentSums },
    upgrade: upgrades.upgradeDocument,
    sharing: 'append',
    kind: 'history',
    personal: ['buyer', 'delivery', 'note'],
  },
  prints: { ...PLAIN, store: 'id, documentId', sharing: 'append', kind: 'history', personal: [] },
  pastOrders: {
    ...PLAIN,
    keys: { version: 1, of: keys.pastOrderKeys },
    summary: { version: 1, of: summaries.pastOrderSummary },
    sums: { version: 1, of: pastOrderSums },
    sharing: 'merge',
    kind: 'history',
    personal: ['buyer'],
  },
  reviews: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  statements: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  codQuestions: {
    ...PLAIN,
    keys: { version: 1, of: keys.codQuestionKeys },
    sharing: HELD_BY_ID,
    kind: 'history',
    personal: [],
  },
  shifts: {
    ...PLAIN,
    keys: { version: 1, of: keys.shiftKeys },
    upgrade: (old: Lacking<Shift, 'drawer'>) => ({ ...old, drawer: old.drawer ?? old.till }),
    sharing: 'own',
    kind: 'state',
    personal: [],
  },
  tallies: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  cashMoves: { ...PLAIN, store: 'id, shiftId', sharing: 'append', kind: 'history', personal: [] },
  jobs: {
    ...PLAIN,
    keys: { version: 1, of: keys.jobKeys },
    sharing: HELD_WITH_SUBJECT,
    kind: 'history',
    personal: ['subject', 'task', 'failure'],
  },
  alerts: {
    ...PLAIN,
    keys: { version: 1, of: keys.alertKeys },
    sharing: 'merge',
    kind: 'history',
    personal: ['subject', 'detail'],
  },
  gatewayPayments: {
    ...PLAIN,
    keys: { version: 1, of: keys.gatewayPaymentKeys },
    sharing: HELD_WITH_SUBJECT,
    kind: 'history',
    personal: ['subject'],
  },
  transfers: {
    ...PLAIN,
    keys: { version: 1, of: keys.transferKeys },
    sharing: { hold: () => BANK },
    kind: 'history',
    personal: ['content'],
  },
  subscriptions: {
    ...PLAIN,
    keys: { version: 2, of: keys.subscriptionKeys },
    summary: { version: 1, of: summaries.subscriptionSummary },
    sums: { version: 2, of: subscriptionTallies },
    upgrade: upgrades.upgradeSubscription,
    sharing: HELD_BY_ID,
    kind: 'state',
    personal: ['customer', 'delivery', 'fields', 'service', 'cancelReason'],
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
    personal: ['quote', 'fields'],
  },
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

export function isTableName(name: string): name is TableName {
  return Object.hasOwn(TABLES, name);
}

/** Gives today's shape to a row that any release may have written. */
export function upgraded<Name extends TableName>(table: Name, row: { id: string }): Rows[Name] {
  return TABLES[table].upgrade?.(row as never) ?? (row as Rows[Name]);
}
