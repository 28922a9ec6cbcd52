import { balanceOf } from '@shared/orders/balance';
import { cash, free } from '@test/support/books';
import { Dexie } from 'dexie';
import { expect, onTestFinished, test } from 'vitest';
import { commands } from 'vitest/browser';
import { connectHost } from '../../host/host';
import { ringUpSale } from '../commands/sales';
import { enterTill } from '../commands/tills';
import { findOrders } from '../queries/orders';
import { readSales } from '../queries/reports';
import { findParcel } from '../queries/shipping';
import { readShiftCounts } from '../queries/tallies';
import { schemaVersion } from './database';
import { newId } from './ids';
import { openBooks } from './recovery';
import { verifyBooks } from './verify';

// The files in test/formats were written by earlier releases. They are added to, and never changed.
const fixture = (name, encoding?) => commands.readFile(`test/formats/${name}`, encoding);

function newHost() {
  const folder = newId();
  return { folder, host: connectHost((call, request) => commands.callHost(folder, call, request)) };
}

async function withJournal(version) {
  const { folder, host } = newHost();
  await commands.writeInFolder(
    folder,
    'shop/journal/0000000001.jsonl',
    await fixture(`journal-${version}.jsonl`),
  );
  return host;
}

async function storeDatabase(version, change?) {
  const { name, stores, local, rows, ...dexie } = JSON.parse(await fixture(`database-${version}.json`));
  change?.(rows);
  const stored = new Dexie(name);
  stored.version(dexie.version).stores(stores);
  for (const [table, list] of Object.entries(rows)) await stored.table(table).bulkAdd(list);
  for (const [key, value] of local) await stored.table('local').put(value, key);
  stored.close();
}

async function expectWhole(books, next) {
  onTestFinished(() => books.erase());
  const { db } = books;
  expect(await verifyBooks(books)).toEqual([]);
  expect(
    (
      await findOrders(books, { country: 'VN' }, { mode: 'live', query: 'lan' }, { after: null, limit: 9 })
    ).rows.map(balanceOf),
  ).toEqual([85_000, 0]);
  expect(await readSales(db, 'live', { from: '2026-01-01', to: '2026-12-31' })).toMatchObject({
    gross: 110_000,
    returns: 11_000,
    tax: 9000,
  });
  expect(await db.shifts.toArray()).toMatchObject([{ drawer: expect.any(String) }]);
  expect(await db.transactions.toArray()).toMatchObject([
    { day: expect.any(String) },
    { day: expect.any(String) },
  ]);
  expect(await db.stock.toArray()).toMatchObject([{ onHand: '6', reserved: '0' }]);
  expect(await readShiftCounts(db, (await db.shifts.toArray())[0].id)).toMatchObject({ gross: 110_000 });
  expect(
    (await books.run(ringUpSale, { basket: { lines: [free(1)] }, tenders: [cash()] })).invoiceNumber,
  ).toBe(next);
}

test.each([1, 2, 3, 4])('a journal of version %i opens whole', async (version) => {
  const books = await openBooks(await withJournal(version), 'shop');
  expect(JSON.parse((await books.db.journal.get(1)).line).entry.version).toBe(version);
  await expectWhole(books, 'A-2');
});

test.each([1, 2, 3, 4])('a database of version %i opens whole, with one backup', async (version) => {
  await storeDatabase(version);
  const host = await withJournal(version);
  const backups = async () => (await host('readBackups', {})).automatic.map(({ reason }) => reason);
  const migrated = await openBooks(host, 'shop');
  await expect.poll(backups).toEqual(['migration']);
  await migrated.close();
  await expectWhole(await openBooks(host, 'shop'), 'A-2');
  expect(await backups()).toEqual(['migration']);
});

test('a database of version 2 is migrated where it is, with no replay of the journal', async () => {
  // As version 2 left an order from its last minute.
  await storeDatabase(2, ({ orders }) => (orders[0].index = [`unlisted\u0001${orders[0].id}`]));
  const replayed = [];
  const books = await openBooks(await withJournal(2), 'shop', (done) => replayed.push(done));
  expect(replayed).toEqual([]);
  for (const number of ['ORD-A-1', 'ORD-A-2'])
    expect(await findParcel(books.db, number)).toMatchObject({ order: { number } });
  await expectWhole(books, 'A-2');
});

test.each([1, 2])('a backup of version %i is restored whole', async (version) => {
  const { host } = newHost();
  await host('openJournal', { book: 'shop' });
  await host('uploadBackup', { offset: 0, base64: await fixture(`backup-${version}.tillbook`, 'base64') });
  expect(await host('inspectBackup', { name: null, passphrase: 'mật khẩu' })).toMatchObject({
    orders: 2,
    lastInvoice: 'A-1',
  });
  await host('restoreBackup', {});
  const books = await openBooks(host, 'shop');
  // Version 2 has a checkpoint, which this shows was loaded.
  expect((await books.db.segments.count()) > 0).toBe(version === 2);
  await books.run(enterTill, { prefix: 'B', succession: books.succession });
  await expectWhole(books, 'B-1');
});

test('the version that Dexie is given has not fallen, so that books of an earlier release still open', () => {
  expect(schemaVersion()).toBeGreaterThanOrEqual(4147);
});
