import { free, openShop, refusal } from '@test/support/books';
import { Dexie } from 'dexie';
import { expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { keepHouse } from './housekeeping';
import { newId } from './ids';
import { LINES_KEPT } from './ownLines';
import { verifyBooks } from './verify';

const JOURNAL = 'shop/journal/0000000001.jsonl';
const diskFull = (call) =>
  call === 'appendJournal' ? Promise.resolve({ ok: false, code: 'diskFull', detail: '' }) : null;
const setAside = (shop) => shop.books.host('listSetAside', { book: 'shop' });

test('a database wiped with 500 orders in it comes back whole, and the next is 501', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10_000, { stock: 900 });
  for (let sale = 0; sale < 500; sale += 1) await shop.sell([tea.line()]);
  const before = await shop.dump();
  await shop.books.erase();
  await shop.restart();
  expect(await shop.dump()).toEqual(before);
  expect((await shop.sell([tea.line()])).invoiceNumber).toBe('A-501');
  expect(await tea.level()).toBe('399 on hand, 0 reserved');
}, 400_000);

test('only the last lines stay in the database, and an older command is still answered when it is repeated', async () => {
  const shop = await openShop();
  const id = newId();
  await shop.sell([free(1)], {}, { id });
  const short = await commands.readInFolder(shop.folder, JOURNAL);
  for (let count = 0; count < LINES_KEPT + 5; count += 1) await shop.write('reviews', [{ id: `${count}` }]);
  // As in a database from before the commands had a table.
  await shop.db.commands.clear();
  expect((await shop.sell([free(1)], {}, { id })).invoiceNumber).toBe('A-1');
  await keepHouse(shop.books, () => true);
  expect(await shop.db.journal.count()).toBe(LINES_KEPT);
  expect((await shop.sell([free(1)], {}, { id })).invoiceNumber).toBe('A-1');
  expect(await commands.listInFolder(shop.folder, 'shop/journal')).toEqual([
    '0000000001.jsonl.br',
    '0000000501.jsonl.br',
    '0000001001.jsonl',
  ]);

  // The folder loses more than the database's lines can give back. Only a backup can close that gap.
  const loseJournal = async () => {
    await commands.removeInFolder(shop.folder, 'shop/journal');
    await commands.writeInFolder(shop.folder, JOURNAL, short);
  };
  await shop.books.host('backUp', { reason: 'manual' });
  await loseJournal();
  await shop.restart();
  expect(await verifyBooks(shop.books)).toEqual([]);
  await loseJournal();
  await commands.removeInFolder(shop.folder, 'snapshots');
  await expect(shop.restart()).rejects.toMatchObject({ code: 'journalDamaged', sequence: 3 });
});

test('a sale is not confirmed before its entry is on disk', async () => {
  const shop = await openShop();
  const events = [];
  shop.wire.intercept = (_call, send) => send().then((response) => (events.push('on disk'), response));
  await shop.sell([free(1)]).then(() => events.push('confirmed'));
  expect(events).toEqual(['on disk', 'confirmed']);
});

test('a full disk halts the books until the entry can be written', async () => {
  const shop = await openShop();
  const id = newId();
  shop.wire.intercept = diskFull;
  await expect(shop.sell([free(1)], {}, { id })).rejects.toMatchObject(refusal('booksHalted'));
  await expect(shop.sell([free(2)])).rejects.toMatchObject(refusal('booksHalted'));
  expect(shop.books.state.getState().halt.error.code).toBe('diskFull');
  shop.wire.intercept = null;
  await shop.books.resume();
  expect((await shop.sell([free(1)], {}, { id })).invoiceNumber).toBe('A-1');
  expect(await shop.db.orders.count()).toBe(1);
});

test('an entry that never reached the folder is set aside and undone alone, and its number is used next', async () => {
  const shop = await openShop();
  const [tea, customerId] = [await shop.product('Tea', 777, { stock: 5 }), await shop.customer('Lan')];
  await shop.sell([tea.line(2)], { customerId });
  const everything = async () => [
    await shop.dump(),
    await shop.db.summaries.toArray(),
    await shop.db.journal.toArray(),
  ];
  const before = await everything();
  shop.wire.intercept = diskFull;
  await expect(shop.sell([tea.line()], { customerId })).rejects.toMatchObject(refusal('booksHalted'));
  const calls = [];
  shop.wire.intercept = (call) => void calls.push(call);
  await shop.restart();
  expect(await everything()).toEqual(before);
  expect(calls).not.toContain('readJournal');
  expect(await setAside(shop)).toEqual([expect.stringContaining('"total":777')]);
  expect((await shop.sell([free(1)])).invoiceNumber).toBe('A-2');
});

test('an entry that reached the folder stands, though its reply was lost', async () => {
  const shop = await openShop();
  shop.wire.intercept = (_call, send) => send().then(() => Promise.reject(new Error('lost')));
  await expect(shop.sell([free(1)])).rejects.toMatchObject(refusal('booksHalted'));
  shop.wire.intercept = null;
  await shop.restart();
  expect([await shop.db.orders.count(), await setAside(shop)]).toEqual([1, []]);
});

test('confirmed entries that the folder has lost are written back', async () => {
  const shop = await openShop();
  const older = await commands.readInFolder(shop.folder, JOURNAL);
  await shop.sell([free(1)]);
  await shop.sell([free(2)]);
  await expect.poll(() => shop.db.local.get('confirmed')).toBe(3);
  const whole = await commands.readInFolder(shop.folder, JOURNAL);
  await commands.writeInFolder(shop.folder, JOURNAL, older);
  await shop.restart();
  expect(await commands.readInFolder(shop.folder, JOURNAL)).toBe(whole);
});

test('an altered journal is not rebuilt from', async () => {
  const shop = await openShop();
  for (const price of [111, 222, 333]) await shop.sell([free(price)]);
  await commands.writeInFolder(
    shop.folder,
    JOURNAL,
    (await commands.readInFolder(shop.folder, JOURNAL)).replace('"total":111', '"total":1'),
  );
  await shop.books.erase();
  await expect(shop.restart()).rejects.toMatchObject({ code: 'journalDamaged', sequence: 2 });
});

test('a database from a newer version is refused', async () => {
  const shop = await openShop();
  await shop.books.close();
  const newer = new Dexie(shop.db.name);
  newer.version(shop.db.verno + 1).stores({
    ...Object.fromEntries(
      shop.db.tables.map(({ name, schema }) => [
        name,
        [schema.primKey, ...schema.indexes].map(({ src }) => src).join(),
      ]),
    ),
    later: 'id',
  });
  (await newer.open()).close();
  await expect(shop.restart()).rejects.toMatchObject({ code: 'journalNewer' });
});
