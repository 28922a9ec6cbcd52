import type { CustomerEntry } from '@shared/customers/account';
import { pointsEarnedBy } from '@shared/customers/loyalty';
import { type Minor, sumBy } from '@shared/money/money';
import { debtOn } from '@shared/orders/balance';
import { type Order, type OrderFile, withOrder } from '@shared/orders/order';
import { debtOf, tallyIds } from '@shared/orders/tallies';
import { moneyIn } from '@shared/payments/transaction';
import { Refusal } from '@shared/refusal';
import { type Moment, newFact } from '@shared/shop/moment';
import type { Mode } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import { shopWide } from '../db/holds';
import type { Ledger } from '../db/ledger';
import { unlessUpdating } from '../db/sums';

// What a change to an order means for its customer's store credit, points and credit limit.

export async function addEntry(
  ledger: Ledger,
  moment: Moment,
  entry: Pick<CustomerEntry, 'mode' | 'customerId' | 'kind'> & Partial<CustomerEntry>,
): Promise<CustomerEntry> {
  const day = shopDay(moment.at, moment.shop.timeZone);
  const blank = { debt: 0, credit: 0, points: 0, order: null, account: null, slip: null, note: '' };
  const row = { ...newFact(moment), day, ...blank, ...entry };
  await ledger.put('customerEntries', [row]);
  return row;
}

/**
 * Refuses unless a customer has this much to spend, and turns points into store credit where the credit is short. Only
 * the till that holds their account may spend from it, so nothing is spent twice.
 */
export async function requireCredit(
  ledger: Ledger,
  moment: Moment,
  {
    customerId,
    mode,
    amount,
    usesPoints,
  }: { customerId: string; mode: Mode; amount: Minor; usesPoints: boolean },
): Promise<void> {
  await ledger.requireHold(shopWide(customerId));
  const { credit = 0, points = 0 } = await ledger.counts(tallyIds.customer(mode, customerId));
  if (amount <= credit) return;
  const worth = (usesPoints && moment.shop.loyalty?.pointWorth) || 0;
  const most = credit + Math.max(0, points) * worth;
  if (amount > most) throw new Refusal('notEnoughCredit', { amount: most });
  const spent = Math.ceil((amount - credit) / worth);
  await addEntry(ledger, moment, {
    mode,
    customerId,
    kind: 'pointsSpent',
    points: -spent,
    credit: spent * worth,
  });
}

function about(
  { id, number, mode }: Order,
  customerId: string,
): Pick<CustomerEntry, 'mode' | 'customerId' | 'order'> {
  return { mode, customerId, order: { id, number } };
}

function creditUsedBy(file: OrderFile | null): Minor {
  return sumBy(file?.transactions.filter(({ method }) => method === 'store_credit') ?? [], moneyIn);
}

async function followCredit(
  ledger: Ledger,
  before: OrderFile | null,
  after: OrderFile,
  moment: Moment,
): Promise<void> {
  const { order } = after;
  const amount = creditUsedBy(after) - creditUsedBy(before);
  if (amount === 0) return;
  if (!order.customer) throw new Refusal('accountNeedsCustomer', { context: 'credit' });
  const own = about(order, order.customer.id);
  if (amount > 0) await requireCredit(ledger, moment, { ...own, amount, usesPoints: true });
  await addEntry(ledger, moment, { ...own, kind: 'orderCredit', credit: -amount });
}

async function followPoints(
  ledger: Ledger,
  before: Order | undefined,
  order: Order,
  moment: Moment,
): Promise<Order['points']> {
  if (!order.points) return null;
  const earned = pointsEarnedBy(order);
  const changes = new Map<string, number>(
    before?.customer ? [[before.customer.id, -order.points.earned]] : [],
  );
  if (order.customer) changes.set(order.customer.id, earned + (changes.get(order.customer.id) ?? 0));
  for (const [customerId, points] of changes)
    if (points !== 0) await addEntry(ledger, moment, { ...about(order, customerId), kind: 'points', points });
  return { ...order.points, earned };
}

/** Requires approval for a sale on account above the customer's credit limit. Returns their debt excluding this order. */
async function checkLimit(ledger: Ledger, before: Order | undefined, order: Order): Promise<Minor | null> {
  const { customer, mode, dueNumber, expectedMethod } = order;
  if (!customer || dueNumber || expectedMethod === 'cod' || debtOn(order) <= 0) return null;
  const had = before?.customer?.id === customer.id ? debtOn(before) : 0;
  if (debtOn(order) <= had && order.invoice?.id === before?.invoice?.id) return null;
  const limit = (await ledger.tables.customers.get(customer.id))?.creditLimit ?? null;
  const reading = ledger.counts(tallyIds.customer(mode, customer.id));
  const counts = await (limit === null ? reading.catch(unlessUpdating) : reading);
  if (!counts) return null;
  const earlier = debtOf(counts) - had;
  const overLimit = earlier + debtOn(order) - (limit ?? Infinity);
  if (overLimit > 0 && debtOn(order) > had) await ledger.require('refund', { overLimit });
  return earlier;
}

/** Call it before the order is written. Returns the file with its points, and with the earlier debt on a new invoice. */
export async function followAccount(
  ledger: Ledger,
  before: OrderFile | null,
  after: OrderFile,
  moment: Moment,
): Promise<OrderFile> {
  const { order } = after;
  await followCredit(ledger, before, after, moment);
  if (!order.customer && !before?.order.customer) return after;
  const debt = (before?.order.writtenOff ?? 0) - order.writtenOff;
  if (debt !== 0 && order.customer)
    await addEntry(ledger, moment, { ...about(order, order.customer.id), kind: 'writeOff', debt });
  const points = await followPoints(ledger, before?.order, order, moment);
  const earlierDebt = await checkLimit(ledger, before?.order, order);
  const documents = after.documents.map((document) =>
    earlierDebt &&
    earlierDebt > 0 &&
    document.id === order.invoice?.id &&
    !before?.documents.includes(document)
      ? { ...document, earlierDebt }
      : document,
  );
  return withOrder({ ...after, documents }, { points });
}
