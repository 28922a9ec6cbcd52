import { guessMapping } from '@shared/importing/mapping';
import { readRecords } from '@shared/importing/read';
import { shiftReport } from '@shared/shifts/shift';
import { shopDay } from '@shared/time/days';
import { SHOP, openShop, openVerifiedShop, refusal } from '@test/support/books';
import { openTwoTills } from '@test/support/twoTills';
import { expect, onTestFinished, test } from 'vitest';
import { verifyBooks } from '../db/verify';
import { listSuppliers, readLastBought, suggestOrder } from '../queries/purchases';
import { readByName } from '../queries/reports';
import { readCountSheet, readStockFlows } from '../queries/stock';
import { readShiftCounts } from '../queries/tallies';
import { importProducts } from './importing';
import { refundOrder } from './payments';
import { saveProduct } from './products';
import { bookPurchase, returnToSupplier, savePurchaseOrder, writeOffStock } from './purchases';
import { openShift } from './shifts';
import { enterStock } from './stock';
import { bookStockTake, recordCounts, startStockTake } from './stockTakes';
import { paySupplier, reverseSupplierPayment } from './suppliers';

const supplier = { name: 'Mây' };
const today = shopDay(new Date().toISOString(), SHOP.timeZone);
const range = { from: today, to: '2999-01-01' };
const bought = (variantId, quantity, unitCost = 0) => ({
  productId: 'beer',
  variantId,
  quantity: String(quantity),
  unitCost: String(unitCost),
});
const sold = (variantId, quantity) => ({
  type: 'product',
  id: crypto.randomUUID(),
  ...bought(variantId, quantity),
});
const levelAt = async ({ db }) =>
  db.stock.get('can').then(({ onHand, average }) => `${onHand} at ${average?.cost}`);

function addBeer(shop, stock = 0, cost = null) {
  const variants = [
    { id: 'can', price: '15000', cost },
    { id: 'case', price: '340000', pack: { of: 'can', name: 'case', factor: '24' } },
  ];
  const product = { id: 'beer', name: 'Beer', unitName: 'can', tracksStock: true, variants };
  return shop.run(saveProduct, { product, openingStock: { can: String(stock) } });
}

test('cases and cans share one stock and one average, which margin and the stock report use', async () => {
  const shop = await openVerifiedShop();
  await addBeer(shop, 12, '8000');
  await shop.run(bookPurchase, { supplier, lines: [bought('case', 2, 240_000)], freight: 24_000 });
  expect(await levelAt(shop)).toBe('60 at 10000');
  const { orderId, invoiceId } = await shop.sell([sold('case', 1), sold('can', 6)]);
  const [cases] = (await shop.file(orderId)).items;
  expect((await shop.db.documents.get(invoiceId)).lines).toMatchObject([
    { unitName: 'case', cost: '240000' },
    { unitName: 'can', cost: '10000' },
  ]);
  const request = { type: 'lines', lines: [{ id: cases.id, quantity: '1' }], restock: true };
  await shop.run(refundOrder, { orderId, request, payout: { to: 'cash', sent: true } });
  expect(await shop.run(writeOffStock, { lines: [bought('can', 4)], reason: 'damaged' })).toMatchObject({
    number: 'WO-A-1',
    total: 40_000,
  });
  const margins = [...(await readByName(shop.db, 'live', 'margin', range)).values()];
  expect(margins.reduce((total, { cost = 0 }) => total + cost, 0)).toBe(60_000);
  expect(await readStockFlows(shop.books, SHOP, range)).toMatchObject([
    {
      opening: { quantity: '0' },
      in: { quantity: '84', value: 840_000 },
      out: { quantity: '34', value: 340_000 },
      closing: { quantity: '50', value: 500_000 },
    },
  ]);
  expect(await readStockFlows(shop.books, SHOP, { from: '2999-01-01', to: '2999-01-02' })).toMatchObject([
    { opening: { quantity: '50', value: 500_000 }, in: { quantity: '0' }, closing: { quantity: '50' } },
  ]);

  await shop.run(saveProduct, { product: await shop.db.products.get('beer'), costs: { can: '9000' } });
  expect(await levelAt(shop)).toBe('50 at 9000');
  await expect(
    shop.run(enterStock, { variantId: 'can', kind: 'receive', quantity: '96385124', reason: 'Scan' }),
  ).rejects.toMatchObject(refusal('looksLikeBarcode'));
});

test('money and goods are held to the delivery that they belong to', async () => {
  const shop = await openVerifiedShop();
  await addBeer(shop);
  await shop.run(openShift, { float: 100_000 });
  const delivery = { supplier, lines: [bought('case', 1, 240_000)], invoiceKey: '01 1C26TAA 42' };
  const cash = (amount) => ({ method: 'cash', amount });
  for (const [more, code] of [
    [{ payment: cash(240_001) }, 'paymentTooLarge'],
    [{ payment: cash(100_001) }, 'notEnoughCash'],
    [{ supplier: null }, 'needsSupplier'],
    [{ lines: [bought('case', 0.5)] }, 'quantityNotWhole'],
    [{ lines: [bought('case', 8_934_567_890_123)] }, 'looksLikeBarcode'],
  ])
    await expect(shop.run(bookPurchase, { ...delivery, ...more })).rejects.toMatchObject(refusal(code));
  const { id, number } = await shop.run(bookPurchase, { ...delivery, payment: cash(60_000) });
  const [shift] = await shop.db.shifts.toArray();
  expect([number, shiftReport(shift.float, await readShiftCounts(shop.db, shift.id)).expectedCash]).toEqual([
    'PUR-A-1',
    40_000,
  ]);
  await expect(shop.run(bookPurchase, delivery)).rejects.toMatchObject(refusal('invoiceBooked', { number }));

  const giveBack = (quantity) =>
    shop.run(returnToSupplier, { sourceId: id, lines: [bought('can', quantity, 10_000)] });
  await giveBack(20);
  await expect(giveBack(5)).rejects.toMatchObject(refusal('moreThanBought', { quantity: '4' }));
  await giveBack(4);
  expect(await listSuppliers(shop.db)).toMatchObject([{ debt: -60_000, bought: 0 }]);
  await shop.run(bookPurchase, delivery);
});

test('write-offs do not push the last delivery out of memory', async () => {
  const shop = await openVerifiedShop();
  await addBeer(shop);
  await shop.run(bookPurchase, { supplier, lines: [bought('case', 10, 240_000)] });
  for (let day = 0; day < 200; day += 1)
    await shop.run(writeOffStock, { lines: [bought('can', 1)], reason: 'damaged' });
  expect([...(await readLastBought(shop.db)).variants.keys()]).toEqual(['case']);
});

test('an order is suggested in the unit last bought, and closes when its last part comes', async () => {
  const shop = await openVerifiedShop();
  await addBeer(shop);
  await shop.run(bookPurchase, { supplier, lines: [bought('case', 3, 240_000)] });
  await shop.sell([sold('can', 70)]);
  const suggested = async () =>
    (await suggestOrder(shop.books, null, new Date().toISOString())).map(
      ({ variant, quantity }) => `${quantity} ${variant.id}`,
    );
  expect(await suggested()).toEqual(['2 case']);
  const { id } = await shop.run(savePurchaseOrder, { supplier, lines: [bought('case', 2, 240_000)] });
  expect(await suggested()).toEqual([]);
  for (const [line, isOpen] of [
    [bought('case', 1, 240_000), true],
    [bought('can', 24, 10_000), false],
  ]) {
    await shop.run(bookPurchase, { sourceId: id, lines: [line] });
    expect(await shop.db.purchaseOrders.get(id)).toMatchObject({ isOpen });
  }
});

test('tills that buy, sell and count while apart end with one stock, one cost and one supplier', async () => {
  const { a, b, sync, erase } = await openTwoTills();
  onTestFinished(erase);
  await addBeer(a, 40, '100');
  const { id } = await a.run(startStockTake, {});
  await sync();
  await b.sell([sold('can', 10)]);
  await a.run(recordCounts, {
    stockTakeId: id,
    isAdded: true,
    lines: [{ variantId: 'can', quantity: '25' }],
  });
  await b.sell([sold('can', 5)]);
  await a.run(bookPurchase, { supplier, lines: [bought('can', 20, 200)], invoiceKey: 'same' });
  await b.run(bookPurchase, {
    supplier: { name: 'MÂY' },
    lines: [bought('can', 10, 400)],
    invoiceKey: 'same',
  });
  const sheet = await readCountSheet(a.books, SHOP, await a.db.stockTakes.get(id));
  expect(sheet.lines).toMatchObject([{ expected: '40', counted: '25' }]);
  await bookStockTake(a.books, sheet);
  await sync();
  for (const till of [a, b]) {
    // 25 counted, 5 sold, 20 at 100 and 20 at 200 make 150, and 10 more at 400 make 200.
    expect(await levelAt(till)).toBe('50 at 200');
    expect(await listSuppliers(till.db)).toMatchObject([{ debt: 8000 }]);
    expect(await verifyBooks(till.books)).toEqual([{ kind: 'invoiceRepeated', name: 'PUR-B-1' }]);
  }
});

test.each([
  ['cost Beer', ({ db }) => db.stock.update('can', { 'average.cost': '1' })],
  ['stockDocument PUR-A-1', ({ db }, id) => db.stockDocuments.update(id, { 'totals.freight': 5 })],
  ['series PUR-A-1', ({ db }, id) => db.stockDocuments.delete(id)],
])('Verify finds a changed purchase: %s', async (finding, tamper) => {
  const shop = await openShop();
  await addBeer(shop);
  await tamper(shop, (await shop.run(bookPurchase, { supplier, lines: [bought('case', 1, 240_000)] })).id);
  expect((await verifyBooks(shop.books)).map(({ kind, name }) => `${kind} ${name}`)).toContain(finding);
});

test('KiotViet’s units import as packs of one product, again and again', async () => {
  const shop = await openVerifiedShop();
  const load = async (text) => {
    const rows = text.split('\n').map((line) => line.split(','));
    const { records, problems } = readRecords(rows, guessMapping('products', rows), {
      ...SHOP,
      country: 'VN',
    });
    return {
      ...(await shop.run(importProducts, { records, importId: crypto.randomUUID(), fileName: '' })),
      problems,
    };
  };
  const file = `Loại hàng,Mã hàng,Tên hàng,Giá bán,Tồn kho,ĐVT,Mã ĐVT Cơ bản,Quy đổi
Hàng hóa,T1-6,Trà xanh,55000,5,Lốc,T1,6
Hàng hóa,T1,Trà xanh,10000,30,Chai,,1
Hàng hóa,D1,Dây điện,9000,12.5,Mét,,1
Hàng hóa,X-2,Mồ côi,1,1,Hộp,X,2`;
  expect(await load(file)).toEqual({
    imported: 3,
    unchanged: 0,
    problems: [{ row: 5, code: 'noBaseUnit', value: 'X' }],
  });
  expect(await load(file)).toMatchObject({ imported: 0, unchanged: 3 });
  await load('Mã hàng,Tên hàng,Giá bán\nT1-6,Trà xanh lốc,57000');
  expect(await shop.db.products.toCollection().sortBy('name')).toMatchObject([
    { unit: 'measure', unitName: 'Mét' },
    {
      name: 'Trà xanh',
      unitName: 'Chai',
      variants: [{ sku: 'T1' }, { price: '57000', pack: { name: 'Lốc', factor: '6' } }],
    },
  ]);
  expect((await shop.db.stock.toArray()).map(({ onHand }) => onHand).sort()).toEqual(['12.5', '30']);
});

test('a case goes back as large as it came, after the catalogue has changed its size', async () => {
  const shop = await openVerifiedShop();
  await addBeer(shop);
  const { id } = await shop.run(bookPurchase, { supplier, lines: [bought('case', 3, 240_000)] });
  const product = await shop.db.products.get('beer');
  product.variants[1].pack.factor = '20';
  await shop.run(saveProduct, { product });
  await shop.run(returnToSupplier, { sourceId: id, lines: [bought('case', 2, 240_000)] });
  expect(await levelAt(shop)).toBe('24 at 10000');
});

test('a supplier is found without accents, and a mistaken payment is reversed once', async () => {
  const shop = await openVerifiedShop();
  await addBeer(shop);
  for (const name of ['Đại lý Mây', 'dai ly may'])
    await shop.run(bookPurchase, { supplier: { name }, lines: [bought('can', 1, 1000)] });
  const [{ id: supplierId }] = await listSuppliers(shop.db);
  await shop.run(paySupplier, { supplierId, method: 'cash', amount: 20_000 });
  const [{ id: paymentId }] = await shop.db.supplierPayments.toArray();
  await shop.run(reverseSupplierPayment, { paymentId });
  await expect(shop.run(reverseSupplierPayment, { paymentId })).rejects.toMatchObject(
    refusal('alreadyResolved'),
  );
  expect(await listSuppliers(shop.db)).toMatchObject([{ name: 'Đại lý Mây', debt: 2000 }]);
});
