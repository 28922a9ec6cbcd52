import { hashOf, unseal } from '@shared/journal/entry';
import { joinLine, splitLine } from '@shared/journal/line';
import { cash, delivery, free, openShop, openTill, refusal, useSmallSegments } from '@test/support/books';
import { importText } from '@test/support/importing';
import { openTwoTills } from '@test/support/twoTills';
import { expect, onTestFinished, test } from 'vitest';
import { commands } from 'vitest/browser';
import { toBase64 } from '../../host/base64';
import { connectHost } from '../../host/host';
import { writeCheckpoint } from '../db/checkpoint';
import { finishErasures } from '../db/housekeeping';
import { newId } from '../db/ids';
import { scheduleRebuild } from '../db/recovery';
import { verifyBooks } from '../db/verify';
import { findOrders } from '../queries/orders';
import { readSales } from '../queries/reports';
import { mergeCustomers } from './customers';
import { collectDebt } from './debts';
import { eraseCustomer } from './erasure';
import { moveOrder } from './orders';
import { refundOrder, takePayment } from './payments';
import { enterTill } from './tills';

const ALL_TIME = { from: '2000-01-01', to: '2999-01-01' };
const DETAILS = ['Quỳnh', 'quynh', '912345678', '987654321', 'Hẻm Cụt', 'dị ứng', 'cổng xanh', 'sai cỡ'];
const address = { street: '5 Hẻm Cụt', province: 'Hồ Chí Minh', country: 'VN' };
const toHer = () => delivery({ recipient: 'Quỳnh', phone: '0912345678', address });

async function tablesWith({ db }, texts) {
  const found = [];
  for (const table of db.tables) {
    const content = JSON.stringify(await table.toArray());
    if (texts.some((text) => content.includes(text))) found.push(table.name);
  }
  return found;
}

async function deliver(shop, orderId) {
  for (const to of ['processing', 'shipping', 'completed']) await shop.run(moveOrder, { orderId, to });
}

/** A customer with a parcel, a refund, a paid debt, a merged duplicate and a parcel that nobody linked to her. */
async function shopWithCustomer(shop) {
  const id = await shop.customer('Quỳnh', {
    phones: ['0912345678'],
    email: 'quynh@example.com',
    note: 'dị ứng',
    addresses: [address],
  });
  const [duplicateId, otherId] = [
    await shop.customer('Chị Quỳnh', { phones: ['0987654321'] }),
    await shop.customer('Mai'),
  ];
  const parcel = await shop.sell([free(50_000)], {
    customerId: id,
    delivery: toHer(),
    customerNote: 'cổng xanh',
  });
  await deliver(shop, parcel.orderId);
  await shop.run(refundOrder, {
    orderId: parcel.orderId,
    request: { type: 'amount', amount: 5000, reason: 'sai cỡ' },
  });
  await shop.sell([free(20_000)], { customerId: duplicateId, rest: 'account' });
  await shop.run(collectDebt, { customerId: duplicateId, method: 'cash', amount: 20_000, note: 'Quỳnh trả' });
  await shop.run(mergeCustomers, { keptId: id, duplicateId });
  await deliver(shop, (await shop.sell([free(7000)], { delivery: toHer() })).orderId);
  await shop.sell([free(1000)], { customerId: otherId });
  return { id, otherId, parcel };
}

test('an erased customer is in no table and no file, and the books keep their amounts and their chain', async () => {
  useSmallSegments(2);
  const shop = await openShop();
  const { host } = shop.books;
  const { id } = await shopWithCustomer(shop);
  await writeCheckpoint(shop.books);
  await host('backUp', { reason: 'manual' });
  const [sales, head] = [
    await readSales(shop.db, 'live', ALL_TIME),
    shop.books.currentHeads()[shop.books.till],
  ];
  expect(await tablesWith(shop, DETAILS)).toEqual(
    expect.arrayContaining(['orders', 'documents', 'summaries', 'sums', 'journal']),
  );
  expect((await commands.filesWith(shop.folder, DETAILS)).join()).toMatch(/checkpoint.*journal.*snapshots/);

  await eraseCustomer(shop.books, id);
  expect([await tablesWith(shop, DETAILS), await commands.filesWith(shop.folder, DETAILS)]).toEqual([[], []]);
  expect((await shop.db.customers.toArray()).map(({ name }) => name)).toEqual(['Mai']);
  expect(
    (
      await findOrders(
        shop.books,
        { country: 'VN' },
        { mode: 'live', query: 'mai' },
        { after: null, limit: 9 },
      )
    ).rows,
  ).toHaveLength(1);
  expect([await readSales(shop.db, 'live', ALL_TIME), await verifyBooks(shop.books)]).toEqual([sales, []]);
  const [line] = await host('readJournal', { book: 'shop', after: head.sequence - 1 });
  expect(unseal(line)).toMatchObject({ ...head, resealed: undefined });

  const erased = await shop.dump();
  await shop.books.erase();
  await shop.restart();
  expect(await shop.dump()).toEqual(erased);
  await scheduleRebuild(shop.books);
  await shop.restart();
  expect(await shop.dump()).toEqual(erased);
});

test('what an import said of a customer is erased with them', async () => {
  const shop = await openShop();
  const id = await shop.customer('Quỳnh', { email: 'quynh@example.com' });
  const file = 'Name,Email\nChị Ba,quynh@example.com\nLan,lan@example.com';
  const { problems } = await importText(shop, 'customers', file);
  expect(problems).toMatchObject([{ code: 'joinsCustomer', value: 'Quỳnh' }]);

  await eraseCustomer(shop.books, id);
  expect([await tablesWith(shop, DETAILS), await commands.filesWith(shop.folder, DETAILS)]).toEqual([[], []]);
});

test('a backup from before the erasure restores without the customer, and the replaced books lose them too', async () => {
  const shop = await openShop();
  const { host } = shop.books;
  const restore = async (name) => {
    await host('inspectBackup', { name, passphrase: '' });
    await host('restoreBackup', {});
    await shop.books.erase();
    await shop.restart();
    await shop.run(enterTill, { prefix: 'A', succession: shop.books.succession });
    await finishErasures(shop.books);
  };
  const { id } = await shopWithCustomer(shop);
  await host('backUp', { reason: 'manual' });
  const [{ name }] = (await host('readBackups', {})).automatic;
  await host('exportBackup', { passphrase: '' });
  const base64 = await host('readExport', { offset: 0 });
  await shop.sell([free(3)], { customerId: id, delivery: toHer() });
  await restore(name);
  await eraseCustomer(shop.books, id);
  expect(await commands.filesWith(shop.folder, DETAILS)).toEqual([]);

  await host('uploadBackup', { offset: 0, base64 });
  for (const source of [null, name]) {
    await restore(source);
    expect([await tablesWith(shop, DETAILS), await commands.filesWith(shop.folder, DETAILS)]).toEqual([
      [],
      [],
    ]);
    expect([await shop.db.orders.count(), await verifyBooks(shop.books)]).toEqual([4, []]);
  }
});

test('it is refused, with the reason, until nothing is owed or open', async () => {
  const shop = await openShop();
  const customerId = await shop.customer('Quỳnh');
  const expectRefused = (details) =>
    expect(eraseCustomer(shop.books, customerId)).rejects.toMatchObject(refusal('cannotErase', details));
  const { orderId } = await shop.sell([free(9000)], { customerId, delivery: toHer(), rest: 'cod' });
  await expectRefused({ context: 'owes', number: 'ORD-1-A', amount: 9000 });
  await shop.run(takePayment, { orderId, tenders: [cash(9000)] });
  await expectRefused({ context: 'order', number: 'ORD-1-A' });
  await deliver(shop, orderId);
  const cartId = newId();
  await shop.write('parkedCarts', [{ id: cartId, label: 'Quỳnh', basket: { customerId, delivery: null } }]);
  await expectRefused({ context: 'cart' });
  await shop.write('parkedCarts', [], [cartId]);
  await eraseCustomer(shop.books, customerId);
  expect(await commands.filesWith(shop.folder, DETAILS)).toEqual([]);
  await expect(eraseCustomer(shop.books, newId())).rejects.toMatchObject(refusal('notFound'));
});

test('an invoice to a buyer with a tax code is kept as it was issued', async () => {
  const shop = await openShop();
  const customerId = await shop.customer('Công ty Quỳnh', { taxCode: '0312345678', phones: ['0912345678'] });
  const { invoiceId, orderId } = await shop.sell([free(9000)], { customerId });
  const issued = await shop.db.documents.get(invoiceId);
  await eraseCustomer(shop.books, customerId);
  expect(await shop.db.documents.get(invoiceId)).toEqual(issued);
  expect((await shop.db.orders.get(orderId)).customer).toMatchObject({ name: '—', phone: '', taxCode: '' });
  expect(await verifyBooks(shop.books)).toEqual([]);
});

test.each([1, 2, 3])(
  'entries of version %i and a backup of version 1 are erased from, and keep their hashes',
  async (version) => {
    const folder = newId();
    const [path, text] = [
      'shop/journal/0000000001.jsonl',
      await commands.readFile(`test/formats/journal-${version}.jsonl`),
    ];
    await commands.writeInFolder(folder, path, text);
    const shop = await openTill(connectHost((call, request) => commands.callHost(folder, call, request)));
    onTestFinished(() => shop.books.erase());
    const lines = text.trim().split('\n');
    const header = {
      format: 'tillbook-backup',
      version: 1,
      till: shop.books.till,
      heads: shop.books.currentHeads(),
      encryption: null,
    };
    const zipped = await new Response(
      new Blob([text]).stream().pipeThrough(new CompressionStream('gzip')),
    ).blob();
    const backup = await toBase64(new Blob([`${JSON.stringify(header)}\n`, zipped]));
    await commands.writeInFolder(
      folder,
      'snapshots/tillbook-2026-01-01-120000000-daily.tillbook',
      backup,
      'base64',
    );

    const [customer] = await shop.db.customers.toArray();
    const details = [`"${customer.name}"`, ...customer.phones, 'Lê Lợi'];
    expect(await commands.filesWith(folder, details)).toHaveLength(2);
    for (const { id, status } of await shop.db.orders.toArray())
      if (status !== 'completed') await shop.run(moveOrder, { orderId: id, to: 'cancelled', reason: 'No' });
    await eraseCustomer(shop.books, customer.id);
    expect([await tablesWith(shop, details), await commands.filesWith(folder, details)]).toEqual([[], []]);
    const erased = (await commands.readInFolder(folder, path)).split('\n');
    expect(erased.slice(0, lines.length).map((line) => unseal(line).hash)).toEqual(
      lines.map((line) => unseal(line).hash),
    );
    expect(await verifyBooks(shop.books)).toEqual([]);

    // A rewritten entry is held by the erasure's own entry, so a further change is found although its seal is made anew.
    const place = erased.findIndex((line) => unseal(line).resealed);
    const parts = splitLine(erased[place], hashOf);
    const body = parts.body.replace('"type":"admin"', '"type":"system"');
    await commands.writeInFolder(
      folder,
      path,
      erased.with(place, joinLine({ ...parts, body, resealed: hashOf(body) })).join('\n'),
    );
    expect(await verifyBooks(shop.books)).toContainEqual({
      kind: 'chain',
      till: shop.books.till,
      name: String(place + 1),
    });
  },
);

test('a till that was apart loses the details too, but keeps a new order that it took for the customer', async () => {
  const tills = await openTwoTills();
  const { a, b } = tills;
  onTestFinished(() => tills.erase());
  const { id, parcel } = await shopWithCustomer(b);
  await tills.sync();
  await eraseCustomer(a.books, id);
  await b.run(refundOrder, {
    orderId: parcel.orderId,
    request: { type: 'amount', amount: 1000, reason: 'sai cỡ' },
  });
  const { orderId } = await b.sell([free(5)], { customerId: id, delivery: toHer() });
  await tills.sync();
  const shared = async (till) => ({ ...(await till.dump()), commands: null, sums: null });
  expect(await shared(a)).toEqual(await shared(b));
  expect(JSON.stringify(await a.file(parcel.orderId))).not.toMatch(new RegExp(DETAILS.join('|')));
  expect((await a.db.orders.get(orderId)).delivery).toMatchObject({ recipient: 'Quỳnh' });

  await deliver(b, orderId);
  await eraseCustomer(b.books, id);
  await tills.sync();
  await finishErasures(a.books);
  for (const till of [a, b])
    expect([await tablesWith(till, DETAILS), await verifyBooks(till.books)]).toEqual([[], []]);
});
