import type { Subscription } from '@shared/billing/subscription';
import type { Customer } from '@shared/customers/customer';
import { type CustomerLink, linkId } from '@shared/customers/link';
import type { IssuedDocument } from '@shared/documents/document';
import { type Minor, sumBy } from '@shared/money/money';
import { balanceOf, debtOn, isDueAtDoor, isUnbilled } from '@shared/orders/balance';
import type { Order, OrderFile } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { debtOf } from '@shared/orders/tallies';
import { found } from '@shared/refusal';
import { trackingLinkOf } from '@shared/shipping/carrier';
import { liveShipment } from '@shared/shipping/shipment';
import type { Shop } from '@shared/shop/shop';
import { lists } from '../db/indexes';
import type { BookTables } from '../db/schema';
import { type OwedInvoice, readComingCharges, unpaidBy } from './billing';
import { ordersOfCustomer, readCustomer } from './customers';
import { allIn } from './lists';
import { readOrderFile } from './orderFile';

const ORDERS_A_PAGE = 20;

export function linksOf(tables: BookTables, customerId: string): Promise<CustomerLink[]> {
  return tables.customerLinks.where({ customerId }).toArray();
}

/** Everything that a customer's link may show or change. Ids in a request are looked up here, never in the books. */
export interface Visitor {
  customer: Customer;
  owes: Minor;
  /** What they owe, less what a courier is to collect. */
  payable: Minor;
  credit: Minor;
  /** The newest first. */
  orders: Order[];
  dues: OwedInvoice[];
  subscriptions: Subscription[];
}

/** Null for a link that was revoked, or whose customer was erased or merged into another. */
export async function readVisitor(tables: BookTables, token: string): Promise<Visitor | null> {
  const link = await tables.customerLinks.get(linkId(token));
  const known = link && (await readCustomer(tables, link.customerId, link.mode));
  if (!known) return null;
  const { counts, ...customer } = known;
  const isInMode = ({ mode }: Pick<Order, 'mode'>): boolean => mode === link.mode;
  const orders = (await ordersOfCustomer(tables, customer.id)).filter(isInMode);
  const subscriptions = await allIn(tables.subscriptions, lists.ofCustomer(customer.id));
  return {
    customer,
    owes: debtOf(counts),
    payable: debtOf(counts) - sumBy(orders, (order) => (isDueAtDoor(order) ? debtOn(order) : 0)),
    credit: counts.credit ?? 0,
    orders: orders.sort((a, b) => b.createdAt.localeCompare(a.createdAt)),
    dues: await unpaidBy(tables, customer.id, link.mode),
    subscriptions: subscriptions.filter((one) => isInMode(one) && one.status !== 'cart').reverse(),
  };
}

/**
 * What can be paid on an order from the page. That leaves out what a courier collects, and a debt that is outweighed
 * by what the shop owes on other orders.
 */
export function payableOn(order: Order, { payable }: Pick<Visitor, 'payable'>): Minor {
  const isOutweighed = !isUnbilled(order) && payable <= 0;
  return isClosed(order.status) || isDueAtDoor(order) || isOutweighed ? 0 : Math.max(0, balanceOf(order));
}

/** Only the documents issued to this customer. An order moved from another customer has some in that customer's name. */
export function ownDocuments({ documents }: OrderFile, { id, phones }: Customer): IssuedDocument[] {
  return documents.filter(({ buyer }) => buyer && (buyer.id === id || phones.includes(buyer.phone)));
}

export interface Overview {
  orders: (OrderFile & { trackingLink: string })[];
  hasOlder: boolean;
  /** The amount of each subscription's next bill, by its id. */
  nextBills: Map<string, Minor | undefined>;
}

export async function readOverview(
  tables: BookTables,
  shop: Shop,
  { orders, subscriptions }: Visitor,
  page: number,
): Promise<Overview> {
  const shown = orders.slice(page * ORDERS_A_PAGE, (page + 1) * ORDERS_A_PAGE).map(async ({ id }) => {
    const file = found(await readOrderFile(tables, id));
    const carrier = await tables.carriers.get(liveShipment(file)?.carrierId ?? '');
    return { ...file, trackingLink: carrier ? trackingLinkOf(carrier, file.order.trackingNumber) : '' };
  });
  const bills = subscriptions.map(async (subscription) => {
    const [next] = await readComingCharges(tables, shop, subscription, 1);
    return [subscription.id, next?.amount] as const;
  });
  return {
    orders: await Promise.all(shown),
    hasOlder: orders.length > (page + 1) * ORDERS_A_PAGE,
    nextBills: new Map(await Promise.all(bills)),
  };
}
