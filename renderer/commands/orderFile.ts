import { dec } from '@shared/money/money';
import type { OrderFile } from '@shared/orders/order';
import { documentTally } from '@shared/orders/tallies';
import { Refusal, found } from '@shared/refusal';
import { tenderCounts } from '@shared/shifts/shift';
import { type Moment, newFact } from '@shared/shop/moment';
import {
  type StockChange,
  type StockMovement,
  applyChange,
  availableOf,
  stockChanges,
  takesStock,
} from '@shared/stock/stock';
import type { Ledger } from '../db/ledger';
import { readOrderFile } from '../queries/orderFile';
import { openShiftOf } from '../queries/shifts';
import { followUp } from './followUp';
import { countInShift } from './shiftCounts';

type Cause = Pick<StockMovement, 'reason' | 'order'>;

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
    const level = applyChange(before, change);
    if (
      cause.order &&
      moment.shop.overselling === 'block' &&
      takesStock(change) &&
      dec(availableOf(level)).lt(0)
    ) {
      throw new Refusal('notEnoughStock', { name, quantity: availableOf(before) });
    }
    return { level, movement: { ...newFact(moment), ...change, ...cause, onHandAfter: level.onHand } };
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

/** Writes what a rule did to an order, with the stock movements and counters that follow from it. */
export async function saveOrderFile(
  ledger: Ledger,
  before: OrderFile | null,
  after: OrderFile,
  moment: Moment,
): Promise<void> {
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
  await Promise.all([
    before ? ledger.put('orders', [order]) : ledger.addOrder(order),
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
  await followUp(ledger, before, after, moment);
}

/** Loads an order, applies a rule and saves the outcome. */
export async function changeOrder<Outcome extends { file: OrderFile }>(
  ledger: Ledger,
  orderId: string,
  rule: (file: OrderFile, moment: Moment) => Outcome | Promise<Outcome>,
): Promise<Omit<Outcome, 'file'>> {
  const [moment, stored] = await Promise.all([ledger.moment(), readOrderFile(ledger.tables, orderId)]);
  const before = found(stored);
  const { file, ...result } = await rule(before, moment);
  if (file !== before) await saveOrderFile(ledger, before, file, moment);
  return result;
}
