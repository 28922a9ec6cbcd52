import { free, openShop, refusal } from '@test/support/books';
import { Dexie } from 'dexie';
import { expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { newId } from './ids';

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

test('an entry that never reached the folder is set aside, and its number is used next', async () => {
  const shop = await openShop();
  await shop.sell([free(1)]);
  const before = await shop.dump();
  shop.wire.intercept = diskFull;
  await expect(shop.sell([free(777)])).rejects.toMatchObject(refusal('booksHalted'));
  shop.wire.intercept = null;
  await shop.restart();
  expect(await shop.dump()).toEqual(before);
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
