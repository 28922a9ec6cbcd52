import { free, openShop, refusal } from '@test/support/books';
import { liveQuery } from 'dexie';
import { expect, onTestFinished, test } from 'vitest';
import { saveCustomer } from '../commands/customers';
import { allIn } from '../queries/lists';
import { readCounts } from '../queries/tallies';
import { TABLES } from './tables';
import { verifyBooks } from './verify';

const CUSTOMERS = 2500;
const idOf = (index) => `c${String(index).padStart(4, '0')}`;

/** Changes a table's declaration, as a later release would. */
function declare(table, parts) {
  const before = TABLES[table];
  TABLES[table] = { ...before, ...parts };
  onTestFinished(() => void (TABLES[table] = before));
}

const letters = (version, each) => ({
  sums: { version, of: ({ name }) => [{ id: 'live|orders', counts: { letters: each * name.length } }] },
});

/** More customers than several steps of a backfill take, each with a name of three letters. */
async function crowdedShop() {
  const shop = await openShop();
  await shop.sell([free(1)]);
  const customer = (index, name = 'Lan') => ({
    ...saveCustomer.input.parse({ id: 'x', name }),
    id: idOf(index),
  });
  await shop.write(
    'customers',
    Array.from({ length: CUSTOMERS }, (_, index) => customer(index)),
  );
  return { shop, customer };
}

test('a new sum is added up in the background, across a restart, while rows on both sides of its place change', async () => {
  const { shop, customer } = await crowdedShop();
  declare('customers', letters(1, 1));
  await shop.restart();
  await expect(readCounts(shop.db, 'live|orders')).rejects.toMatchObject(refusal('stillUpdating'));
  await shop.write(
    'customers',
    [customer(0, 'Huong'), customer(2499, 'Huong'), customer(3000)],
    [idOf(1), idOf(2498)],
  );
  await shop.books.close();
  const [{ after }] = shop.books.backfill.state.getState().tasks;
  expect(after > idOf(1) && after < idOf(2498)).toBe(true);

  await shop.restart();
  expect(shop.books.backfill.state.getState().tasks[0].after > after).toBe(true);
  await shop.sell([free(1)]);
  expect(await shop.books.backfill.whenComplete(() => readCounts(shop.db, 'live|orders'))).toMatchObject({
    all: 2,
    letters: 3 * (CUSTOMERS - 1) + 4,
  });
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test("a changed sum replaces its own table's share and no other", async () => {
  declare('customers', letters(1, 1));
  const { shop, customer } = await crowdedShop();
  TABLES.customers = { ...TABLES.customers, ...letters(2, 10) };
  await shop.restart();
  expect(shop.books.backfill.state.getState().tasks).toMatchObject([{ table: 'customers', part: 'sums' }]);
  await shop.write('customers', [customer(2499, 'Mai Anh')]);
  await shop.books.backfill.finish();
  expect(await readCounts(shop.db, 'live|orders')).toMatchObject({ all: 1, letters: 30 * CUSTOMERS + 40 });
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test('a new key cannot be looked up until every row has it', async () => {
  const { shop } = await crowdedShop();
  const { keys } = TABLES.customers;
  declare('customers', {
    keys: { version: keys.version + 1, of: (row) => [...keys.of(row), `new${row.id}`] },
  });
  await shop.restart();
  const lookUp = () => allIn(shop.db.customers, 'new');
  await expect(lookUp()).rejects.toMatchObject(refusal('stillUpdating'));
  expect((await shop.sell([free(1)])).invoiceNumber).toBe('A-2');
  expect(await shop.books.backfill.whenComplete(lookUp)).toHaveLength(CUSTOMERS);
});

test('a sum can be read as soon as it is complete, while slower work goes on', async () => {
  const { shop } = await crowdedShop();
  const { keys } = TABLES.customers;
  declare('customers', { ...letters(1, 1), keys: { ...keys, version: keys.version + 1 } });
  await shop.restart();
  const { backfill } = shop.books;
  expect((await backfill.whenComplete(() => readCounts(shop.db, 'live|orders'))).letters).toBe(3 * CUSTOMERS);
  expect(backfill.state.getState().tasks).toMatchObject([{ part: 'keys' }]);
});

test('a live query shows nothing until its sum is complete, and then follows it', async () => {
  const { shop, customer } = await crowdedShop();
  declare('customers', letters(1, 1));
  await shop.restart();
  const shown = [];
  const subscription = liveQuery(async () =>
    shop.books.backfill.whenComplete(() => readCounts(shop.db, 'live|orders')),
  ).subscribe((counts) => shown.push(counts.letters));
  onTestFinished(() => subscription.unsubscribe());
  await expect.poll(() => shown[0], { timeout: 60_000 }).toBe(3 * CUSTOMERS);
  await shop.write('customers', [customer(3000)]);
  await expect.poll(() => shown.at(-1), { timeout: 20_000 }).toBe(3 * CUSTOMERS + 3);
});

test('a new index or field keeps the database, and old rows have the field however they come in', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(1)]);
  await shop.db.stamps.put({ id: 'lost in a rebuild' });
  declare('transactions', {
    store: `${TABLES.transactions.store}, method`,
    upgrade: (old) => ({ ...old, tip: old.tip ?? 0 }),
  });
  await shop.restart();
  expect(await shop.db.stamps.get('lost in a rebuild')).toBeDefined();
  expect(await shop.db.transactions.where({ method: 'cash' }).toArray()).toMatchObject([{ orderId, tip: 0 }]);
  expect(await verifyBooks(shop.books)).toEqual([]);

  await shop.books.erase();
  await shop.restart();
  expect(await shop.db.transactions.toCollection().raw().toArray()).toMatchObject([{ tip: 0 }]);
});
