import { isTracked, stockIdOf } from '@shared/catalogue/units';
import { dec } from '@shared/money/money';
import { type OrderFile, withOrder } from '@shared/orders/order';
import { noteRestocks } from '@shared/orders/restocks';
import { documentTally } from '@shared/orders/tallies';
import { followsTaxRates, withCurrentRates } from '@shared/orders/taxRates';
import { Refusal, found } from '@shared/refusal';
import { tenderCounts } from '@shared/shifts/shift';
import { type Moment, newFact } from '@shared/shop/moment';
import { movesStock } from '@shared/shop/shop';
import {
  type StockChange,
  type StockMovement,
  applyMovement,
  availableOf,
  hidesGoodsToPack,
  stockChanges,
  takesStock,
} from '@shared/stock/stock';
import type { Ledger } from '../db/ledger';
import { readOrderFile } from '../queries/orderFile';
import { openShiftOf } from '../queries/shifts';
import { followEInvoices } from './eInvoices';
import { followAccount } from './followAccount';
import { followBilling } from './followBilling';
import { followUp } from './followUp';
import { countInShift } from './shiftCounts';

type Cause = Pick<StockMovement, 'reason' | 'order' | 'document'>;

/** Appends movements and keeps each variant's balance beside them. */
export async function moveStock(
  ledger: Ledger,
  changes: readonly (StockChange & { name: string })[],
  cause: Cause,
  moment: Moment,
): Promise<void> {
  if (changes.length === 0) return;
  const levels = await ledger.tables.stock.bulkGet(changes.map(({ variantId }) => variantId));
  const moved = changes.map(({ name, ...change }, index) => {
    const before = found(levels[index]);
    const movement = { ...newFact(moment), ...change, ...cause };
    const level = applyMovement(before, movement);
    if (
      cause.order &&
      moment.shop.overselling === 'block' &&
      takesStock(change) &&
      dec(availableOf(level)).lt(0)
    ) {
      throw new Refusal('notEnoughStock', { name, quantity: availableOf(before) });
    }
    return { level, movement: { ...movement, onHandAfter: level.onHand } };
  });
  await ledger.put(
    'stock',
    moved.map(({ level }) => level),
  );
  await ledger.put(
    'movements',
    moved.map(({ movement }) => movement),
  );
}

/** Rules return new objects for what they change, so identity tells which rows to write. */
function changed<Row>(before: readonly Row[] | undefined, after: readonly Row[]): Row[] {
  const untouched = new Set(before);
  return after.filter((row) => !untouched.has(row));
}

/** Goods that have not left yet are taken from stock even if their product was not tracked when they were ordered. */
async function withTracking({ tables }: Ledger, file: OrderFile, { shop }: Moment): Promise<OrderFile> {
  const untracked = file.items.filter(({ tracksStock, variantId }) => !tracksStock && variantId);
  if (untracked.length === 0 || file.order.stock === 'none' || !movesStock(shop, file.order.mode))
    return file;
  const products = await tables.products.bulkGet(untracked.map(({ productId }) => productId ?? ''));
  const tracked = new Set(
    untracked.filter(
      (item, index) => products[index] && isTracked(products[index], { id: stockIdOf(item) ?? '' }),
    ),
  );
  return {
    ...file,
    items: file.items.map((item) => (tracked.has(item) ? { ...item, tracksStock: true } : item)),
  };
}

/** Whether staff chose to stop a subscription that the refunded lines paid for. Null uses the rule's default. */
interface Choices {
  stopsSubscription?: boolean | null;
}

/** Writes what a rule did to an order, with the stock movements, counters and subscriptions that follow from it. */
export async function saveOrderFile(
  ledger: Ledger,
  before: OrderFile | null,
  ruled: OrderFile,
  moment: Moment,
  { stopsSubscription = null }: Choices = {},
): Promise<void> {
  const wasPricedEarlier = before ? before.order.shippedAt === null : ruled.order.dueNumber !== undefined;
  const tracked = wasPricedEarlier ? await withTracking(ledger, ruled, moment) : ruled;
  const after = await followAccount(ledger, before, noteRestocks(tracked, moment), moment);
  const order = { ...after.order, revision: after.order.revision + 1, updatedAt: moment.at };
  const documents = changed(before?.documents, after.documents);
  const itemIds = new Set(after.items.map(({ id }) => id));
  const transactions = changed(before?.transactions, after.transactions);
  const shiftCounts = [
    ...documents.map((document) => documentTally(document).counts),
    ...transactions.map(tenderCounts),
  ];
  const [shift] = await Promise.all([
    openShiftOf(ledger.tables, moment.drawer, order.mode),
    moveStock(
      ledger,
      stockChanges(before, after),
      { reason: '', order: { id: order.id, number: order.number } },
      moment,
    ),
  ]);
  // Write the order first, so that the command is refused early if another till holds it.
  await ledger.put('orders', [order]);
  await Promise.all([
    ledger.remove(
      'items',
      (before?.items ?? []).map(({ id }) => id).filter((id) => !itemIds.has(id)),
    ),
    ledger.put('items', changed(before?.items, after.items)),
    ledger.put('transactions', transactions),
    ledger.put('refunds', changed(before?.refunds, after.refunds)),
    ledger.put('shipments', changed(before?.shipments, after.shipments)),
    ledger.put('history', changed(before?.history, after.history)),
    ledger.put('documents', documents),
    shift && countInShift(ledger, shift.id, shiftCounts),
  ]);
  await followEInvoices(ledger, before, after, moment);
  await followUp(ledger, before, after, moment);
  if (order.type !== 'payment' || order.dueNumber)
    await followBilling({ ledger, moment, changeOrder }, before, after, stopsSubscription);
}

/** Updates a stored order's tax rates and stock state before any rule sees it. */
async function upToDate({ tables }: Ledger, stored: OrderFile, moment: Moment): Promise<OrderFile> {
  const file = hidesGoodsToPack(stored.order) ? withOrder(stored, { stock: 'toPack' }) : stored;
  return followsTaxRates(file.order)
    ? withCurrentRates(file, await tables.taxClasses.toArray(), moment)
    : file;
}

/** Loads an order, applies a rule and saves the outcome. */
export async function changeOrder<Outcome extends { file: OrderFile }>(
  ledger: Ledger,
  orderId: string,
  rule: (file: OrderFile, moment: Moment) => Outcome | Promise<Outcome>,
  choices?: Choices,
): Promise<Omit<Outcome, 'file'>> {
  const [moment, stored] = await Promise.all([ledger.moment(), readOrderFile(ledger.tables, orderId)]);
  const before = found(stored);
  const { file, ...result } = await rule(await upToDate(ledger, before, moment), moment);
  if (file !== before) await saveOrderFile(ledger, before, file, moment, choices);
  return result;
}
