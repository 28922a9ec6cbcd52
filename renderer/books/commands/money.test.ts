import { statementOf } from '@shared/customers/statement';
import { basketOf } from '@shared/orders/edit';
import { debtOf } from '@shared/orders/tallies';
import { profitOf } from '@shared/postings/profit';
import { cash, free, openShop, openVerifiedShop, refusal } from '@test/support/books';
import { openTwoTills } from '@test/support/twoTills';
import { describe, expect, onTestFinished, test } from 'vitest';
import { verifyBooks } from '../db/verify';
import { entriesOfCustomer } from '../queries/customerAccount';
import { readAccount, readCustomer } from '../queries/customers';
import { changesOver, listAccountBook, readBalances, readPostedDays } from '../queries/postings';
import { readDebtors } from '../queries/reports';
import { readShop } from '../queries/rows';
import { mergeCustomers, saveCustomer } from './customers';
import { collectDebt, reverseCollection, writeOffDebt } from './debts';
import { eraseCustomer } from './erasure';
import { correctTender, refundOrder } from './payments';
import { savePriceList } from './priceLists';
import { editOrder } from './sales';
import { closeShift, openShift } from './shifts';
import { bookSlip, reverseSlip } from './slips';
import { saveStaff } from './staff';
import { enterStock } from './stock';

const ALWAYS = { from: '2000-01-01', to: '2999-01-01' };
const balances = async ({ db, books }) =>
  Object.fromEntries(
    [...(await readBalances(db, await readShop(db)))].map(([name, amount]) => [
      name.replace(`:${books.till}`, ''),
      amount,
    ]),
  );
const profit = async ({ db }, range = ALWAYS) =>
  profitOf(changesOver(await readPostedDays(db, await readShop(db), range)));
const account = async ({ db }, id) => {
  const { counts } = await readCustomer(db, id, 'live');
  return { debt: debtOf(counts), credit: counts.credit ?? 0, points: counts.points ?? 0 };
};
const credit = (amount) => [{ method: 'store_credit', amount }];
const returnAll = async (shop, orderId, payout = {}) => {
  const lines = (await shop.file(orderId)).items.map(({ id, quantity }) => ({ id, quantity }));
  return shop.run(refundOrder, { orderId, request: { type: 'lines', lines }, payout });
};

describe('the cash book', () => {
  test('an expense is numbered, counts on its own day, and is reversed once', async () => {
    const shop = await openVerifiedShop();
    const request = {
      purpose: 'expense',
      account: 'fund:bank',
      amount: 700,
      category: 'Điện',
      day: '2026-01-31',
    };
    const first = await shop.run(bookSlip, request);
    await shop.run(bookSlip, { ...request, category: 'điện', day: '2026-02-01' });
    expect([first.number, await balances(shop)]).toEqual([
      'PC-A-1',
      { 'fund:bank': -1400, 'expense:Điện': 1400 },
    ]);
    expect((await shop.run(reverseSlip, { id: first.id })).number).toBe('PT-A-1');
    await expect(shop.run(reverseSlip, { id: first.id })).rejects.toMatchObject(refusal('alreadyResolved'));
    expect([
      (await profit(shop, { from: '2026-01-01', to: '2026-01-31' })).net,
      (await profit(shop)).net,
    ]).toEqual([0, -700]);
    const read = async (after) =>
      listAccountBook(
        shop.db,
        await readShop(shop.db),
        { ...ALWAYS, accounts: ['fund:bank'] },
        { after, limit: 1 },
      );
    const newest = await read(null);
    const lines = [...newest.rows, ...(await read(newest.next)).rows];
    expect(lines.map(({ change, balance }) => [change, balance])).toEqual([
      [-700, -700],
      [700, 0],
      [-700, -700],
    ]);
  });

  test('a row with no day of its own counts on the shop’s day', async () => {
    const shop = await openVerifiedShop({ timeZone: 'Asia/Kathmandu' });
    const { variantId } = await shop.product('Tea', 900, { stock: 10, variant: { cost: '100' } });
    for (const at of ['2026-03-01T18:14:00.000Z', '2026-03-01T18:15:00.000Z'])
      await shop.run(enterStock, { variantId, kind: 'adjust', quantity: '-1', reason: 'Broken' }, { at });
    for (const day of ['2026-03-01', '2026-03-02'])
      expect((await profit(shop, { from: day, to: day })).expenses).toBe(100);
  });

  test('the first count of goods that were never entered is no profit', async () => {
    const shop = await openVerifiedShop();
    const { variantId } = await shop.product('Tea', 900, { stock: 0, variant: { cost: '100' } });
    for (const quantity of ['50', '48'])
      await shop.run(enterStock, { variantId, kind: 'count', quantity, reason: 'Count' });
    expect(await balances(shop)).toEqual({ stock: 4800, opening: -5000, lostStock: 200 });
  });

  test('a tender that is corrected after its shift was counted mends the shortfall, and not today’s drawer', async () => {
    const shop = await openVerifiedShop();
    await shop.run(openShift, { float: 100 });
    const { orderId, invoiceId } = await shop.sell([free(5000)]);
    const invoice = await shop.db.documents.get(invoiceId);
    await shop.run(closeShift, { counted: 100 });
    await shop.run(openShift, { float: 100 });
    const [{ id: chargeId }] = (await shop.file(orderId)).transactions;
    await shop.run(correctTender, { orderId, chargeId, method: 'bank_transfer' });
    expect(await balances(shop)).toEqual({ drawer: 100, owner: -100, 'fund:bank': 5000, sales: -5000 });
    expect(await shop.db.documents.get(invoiceId)).toEqual(invoice);
    await returnAll(shop, orderId, { sent: true });
    expect((await shop.file(orderId)).refunds).toMatchObject([{ method: 'bank_transfer', amount: 5000 }]);
  });

  test('Verify names an account that its documents do not bear out', async () => {
    const shop = await openShop();
    await shop.run(openShift, { float: 0 });
    const slip = await shop.run(bookSlip, { purpose: 'ownerIn', account: 'fund:bank', amount: 5 });
    await shop.write('slips', [
      { ...slip, id: 'stray', from: 'customers', to: `drawer:${shop.books.till}`, sequence: 2 },
    ]);
    await shop.write('series', [{ id: `${shop.books.till}|receiptSlip|live`, last: 2 }]);
    expect(await verifyBooks(shop.books)).toEqual([
      { kind: 'postings', name: 'customers' },
      { kind: 'postings', name: 'drawer' },
    ]);
  });
});

describe('debts', () => {
  async function debtor(settings = {}, terms = {}) {
    const shop = await openVerifiedShop(settings);
    const customerId = await shop.customer('Lan', terms);
    const sales = [];
    for (const price of [300, 500])
      sales.push(await shop.sell([free(price)], { rest: 'account', customerId }));
    return { shop, customerId, sales };
  }

  test('a collection is one line on the statement, and is reversed after a part was corrected', async () => {
    const { shop, customerId, sales } = await debtor({}, { openingDebt: 200 });
    const { id, slip } = await shop.run(collectDebt, { customerId, method: 'cash', amount: 600 });
    const files = await Promise.all(sales.map(({ orderId }) => shop.file(orderId)));
    const { entries } = statementOf(
      files,
      ALWAYS,
      'UTC',
      [],
      await entriesOfCustomer(shop.db, customerId, 'live'),
    );
    expect(entries.filter(({ kind }) => kind === 'charge')).toMatchObject([
      { orderNumber: 'PT-A-1', amount: -600 },
    ]);
    const { id: orderId, chargeId } = slip.parts[1];
    await shop.run(correctTender, { orderId, chargeId, method: 'bank_transfer' });
    await shop.run(reverseCollection, { id });
    const { drawer = 0, 'fund:bank': bank = 0 } = await balances(shop);
    expect([drawer, bank, (await account(shop, customerId)).debt]).toEqual([0, 0, 1000]);
  });

  test('one sum pays the opening debt and then the oldest order, and the excess is store credit', async () => {
    const { shop, customerId, sales } = await debtor({}, { openingDebt: 200 });
    const invoices = await shop.db.documents.bulkGet(sales.map(({ invoiceId }) => invoiceId));
    expect(invoices.map(({ earlierDebt }) => earlierDebt)).toEqual([200, 500]);
    const { slip } = await shop.run(collectDebt, { customerId, method: 'cash', amount: 600 });
    expect(slip.parts.map(({ number, amount }) => `${number} ${amount}`)).toEqual([
      ' 200',
      'ORD-1-A 300',
      'ORD-2-A 100',
    ]);
    const statement = statementOf(
      await readAccount(shop.db, customerId, 'live'),
      { from: null, to: ALWAYS.to },
      'UTC',
      [],
      await entriesOfCustomer(shop.db, customerId, 'live'),
    );
    expect([statement.owed, (await readDebtors(shop.db, await readShop(shop.db)))[0].total]).toEqual([
      400, 400,
    ]);
    await shop.run(collectDebt, { customerId, method: 'card', amount: 450 });
    expect(await account(shop, customerId)).toMatchObject({ debt: 0, credit: 50 });
    await expect(eraseCustomer(shop.books, customerId)).rejects.toMatchObject(
      refusal('cannotErase', { context: 'credit' }),
    );
  });

  test('a return or a late payment shrinks a write-off, and pays nothing out', async () => {
    const { shop, customerId, sales } = await debtor();
    await shop.run(writeOffDebt, {
      customerId,
      parts: sales.map(({ orderId, total }) => ({ id: orderId, amount: total })),
    });
    expect([await account(shop, customerId), await profit(shop)]).toMatchObject([
      { debt: 0 },
      { sales: 800, expenses: 800 },
    ]);
    expect(await returnAll(shop, sales[0].orderId)).toMatchObject({ amount: 0, credited: 300 });
    expect([await account(shop, customerId), await profit(shop)]).toMatchObject([
      { debt: 0 },
      { sales: 500, expenses: 500 },
    ]);
  });

  test('a cashier needs approval to pass a credit limit, or to change one', async () => {
    const { shop, customerId } = await debtor({}, { creditLimit: 1000 });
    for (const role of ['owner', 'cashier'])
      await shop.run(
        saveStaff,
        { id: role, name: role, role, pin: { salt: '', rounds: 1, hash: '' } },
        { actor: { type: 'admin', id: 'owner' } },
      );
    const cashier = { actor: { type: 'admin', id: 'cashier' } };
    await shop.sell([free(200)], { rest: 'account', customerId }, cashier);
    await expect(shop.sell([free(1)], { rest: 'account', customerId }, cashier)).rejects.toMatchObject(
      refusal('needsApproval', { overLimit: 1 }),
    );
    await shop.sell([free(900)], { customerId }, cashier);
    await expect(shop.run(saveCustomer, { id: customerId, name: 'Lan' }, cashier)).rejects.toMatchObject(
      refusal('needsApproval'),
    );
  });
});

describe('store credit and points', () => {
  const loyalty = { spendPerPoint: 1000, pointWorth: 10 };

  test('points pay after the credit, come off on a return, and follow a merge', async () => {
    const shop = await openVerifiedShop({ loyalty });
    const [customerId, keptId] = [await shop.customer('Lan'), await shop.customer('Chị Lan')];
    const { orderId } = await shop.sell([free(50_900)], { customerId });
    await shop.run(collectDebt, { customerId, method: 'cash', amount: 100 });
    await expect(shop.sell([free(601)], { customerId, tenders: credit(601) })).rejects.toMatchObject(
      refusal('notEnoughCredit', { amount: 600 }),
    );
    await shop.sell([free(2000)], { customerId, tenders: [...credit(305), cash()] });
    expect(await account(shop, customerId)).toMatchObject({ credit: 5, points: 50 - 21 + 2 });
    await shop.run(mergeCustomers, { keptId, duplicateId: customerId });
    await returnAll(shop, orderId, { to: 'store_credit' });
    expect(await account(shop, keptId)).toEqual({ debt: 0, credit: 50_905, points: -19 });
  });

  test('an opening debt cannot be collected on two tills', async () => {
    const { a, b, link, sync, erase } = await openTwoTills();
    onTestFinished(erase);
    const customerId = await b.customer('Lan', { openingDebt: 200 });
    await sync();
    const collect = (till) => till.run(collectDebt, { customerId, method: 'cash', amount: 200 });
    link.isUp = false;
    await collect(a);
    await expect(collect(b)).rejects.toMatchObject(refusal('heldElsewhere'));
    link.isUp = true;
    await collect(b);
    expect(await account(b, customerId)).toEqual({ debt: 0, credit: 200, points: 0 });
  });

  test('credit cannot be spent on two tills', async () => {
    const { a, b, link, sync, erase } = await openTwoTills();
    onTestFinished(erase);
    const customerId = await b.customer('Lan');
    await b.run(collectDebt, { customerId, method: 'cash', amount: 1000 });
    await sync();
    const spend = (till, amount) => till.sell([free(amount)], { customerId, tenders: credit(amount) });
    link.isUp = false;
    await spend(a, 600);
    await expect(spend(b, 600)).rejects.toMatchObject(refusal('heldElsewhere'));
    link.isUp = true;
    await expect(spend(b, 600)).rejects.toMatchObject(refusal('notEnoughCredit', { amount: 400 }));
    await spend(b, 400);
  });
});

test('price lists apply by group, quantity and day, are named, and follow an edit', async () => {
  const shop = await openVerifiedShop();
  const tea = await shop.product('Tea', 1000);
  const price = (minQuantity, amount) => ({
    productId: tea.id,
    variantId: tea.variantId,
    minQuantity,
    price: amount,
  });
  await shop.run(savePriceList, { list: { id: '1', name: 'Trade', group: 'Sỉ', percentOff: '15' } });
  await shop.run(savePriceList, {
    list: { id: '2', name: 'Many' },
    prices: [price('5', '900'), price('10', '800')],
  });
  await shop.run(savePriceList, {
    list: { id: '3', name: 'Tết', startsOn: '2031-01-20', endsOn: '2031-01-25' },
    prices: [price('1', '700')],
  });
  const customerId = await shop.customer('Lan', { group: 'sỉ' });
  const pricesOn = async ({ orderId }) =>
    (await shop.file(orderId)).items.map(({ unitPrice, priceList }) =>
      `${unitPrice} ${priceList?.name ?? ''}`.trim(),
    );
  const sold = async (...sale) => pricesOn(await shop.sell(...sale));
  expect([
    await sold([tea.line(4)]),
    await sold([tea.line(3), tea.line(2)]),
    await sold([tea.line(5)], { customerId }),
    await sold([tea.line(10)], { customerId }),
    await sold([tea.line(10, { unitPrice: '950' })]),
  ]).toEqual([['1000'], ['900 Many', '900 Many'], ['850 Trade'], ['800 Many'], ['950']]);

  const sale = await shop.sell([tea.line(10)], { rest: 'later' });
  const file = await shop.file(sale.orderId);
  const basket = basketOf(file);
  await shop.run(editOrder, {
    orderId: sale.orderId,
    revision: file.order.revision,
    basket: { ...basket, lines: [{ ...basket.lines[0], quantity: '2' }] },
  });
  expect(await pricesOn(sale)).toEqual(['1000']);
  expect([
    await sold([tea.line()], {}, { at: '2031-01-25T16:59:00.000Z' }),
    await sold([tea.line()], {}, { at: '2031-01-25T17:00:00.000Z' }),
  ]).toEqual([['700 Tết'], ['1000']]);
});
