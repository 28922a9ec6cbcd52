import { readBankStatement } from '@shared/payments/bankStatement';
import { transferMemo } from '@shared/payments/vietqr';
import { shopDay } from '@shared/time/days';
import { SHOP, delivery, free, openVerifiedShop } from '@test/support/books';
import { expect, test } from 'vitest';
import { readBalances } from '../queries/postings';
import { readShop } from '../queries/rows';
import { importBankStatement, matchBankLines } from './bankStatements';
import { collectDebt } from './debts';
import { handOverParcel, prepareShipment } from './shipping';
import { importStatement } from './statements';
import { recordTransfers } from './transfers';

const today = shopDay(new Date().toISOString(), SHOP.timeZone);
const inBank = async ({ db }) => (await readBalances(db, await readShop(db))).get('fund:bank');
const statement = (shop, ...lines) =>
  importBankStatement(
    shop.books,
    readBankStatement(
      [['Date', 'Amount', 'Description'], ...lines.map(([amount, text]) => [today, String(amount), text])],
      { ...SHOP, country: 'VN' },
    ).lines,
  );
const sePay = (shop, vendorId, amount, content) =>
  shop.run(recordTransfers, {
    mode: 'live',
    transfers: [
      { vendorId, amount, content, receivedAt: new Date().toISOString(), bankReference: 'FT1' + vendorId },
    ],
  });

test.each(['SePay', 'the statement'])('a transfer is booked once when %s comes first', async (first) => {
  const shop = await openVerifiedShop();
  const memo = transferMemo((await shop.sell([free(900)], { rest: 'transfer' })).orderId);
  const steps = [
    () => sePay(shop, '1', 300, `CK ${memo}`),
    () => statement(shop, [300, `MBVCB.123.${memo} tu 0123`]),
  ];
  for (const step of first === 'SePay' ? steps : steps.toReversed()) await step();
  for (const step of steps) await step();
  expect(await inBank(shop)).toBe(300);
  // A later file has a second transfer that is just like the first.
  const line = [300, `MBVCB.123.${memo} tu 0123`];
  expect(await statement(shop, line, line)).toMatchObject({ known: 1, named: 1, waiting: 0 });
  await sePay(shop, '2', 300, `CK ${memo}`);
  expect(await inBank(shop)).toBe(600);
});

test('a transfer with the memo of a customer’s statement settles their account, unless staff have recorded it', async () => {
  const shop = await openVerifiedShop();
  const customerId = await shop.customer('Lan', { openingDebt: 100 });
  await shop.sell([free(900)], { rest: 'account', customerId });
  await shop.run(collectDebt, { customerId, method: 'bank_transfer', amount: 400 });
  await sePay(shop, '1', 400, transferMemo(customerId));
  await sePay(shop, '2', 650, transferMemo(customerId));
  expect(Object.fromEntries(await readBalances(shop.db, await readShop(shop.db)))).toEqual({
    'fund:bank': 1050,
    storeCredit: -50,
    sales: -900,
    opening: -100,
  });
});

test('lines with no memo are ticked off against the books, a carrier’s payout too, and book nothing', async () => {
  const shop = await openVerifiedShop({ carriers: [{ id: 'jt', name: 'J&T', kind: 'custom' }] });
  await shop.sell([free(500)], { tenders: [{ method: 'bank_transfer', amount: 500 }] });
  const rows = [];
  for (const row of [1, 2]) {
    const { orderId } = await shop.sell([free(1000)], { rest: 'cod', delivery: delivery() });
    await shop.run(prepareShipment, { orderId, carrierId: 'jt', trackingNumber: `JT${row}` });
    await shop.run(handOverParcel, { orderId });
    rows.push({ row, tracking: `JT${row}`, order: '', collected: 1000, fee: 30 });
  }
  expect(await statement(shop, [500, 'Lan ck'], [500, 'Hoa ck'], [1940, 'JT EXPRESS COD'])).toEqual({
    known: 0,
    named: 0,
    matched: 1,
    waiting: 2,
  });
  await shop.run(importStatement, { carrierId: 'jt', fileName: 'a.csv', rows });
  expect([await matchBankLines(shop.books), await matchBankLines(shop.books), await inBank(shop)]).toEqual([
    1, 0, 2440,
  ]);
});
