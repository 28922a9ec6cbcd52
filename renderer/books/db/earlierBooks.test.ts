import { balanceOf } from '@shared/orders/balance';
import { findingKey } from '@shared/verify/checks';
import { on } from '@test/support/billing';
import { free } from '@test/support/books';
import { gunzipSync, strFromU8 } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { commands } from 'vitest/browser';
import { fromBase64 } from '../../host/base64';
import { connectHost } from '../../host/host';
import { refundOrder } from '../commands/payments';
import { runBilling } from '../commands/renewals';
import { markReviewed } from '../commands/reviews';
import { ringUpSale } from '../commands/sales';
import { enterStock } from '../commands/stock';
import { refreshOpenOrders } from '../commands/upkeep';
import { dueInvoicesOf, latestPlanOf } from '../queries/billing';
import { readOrderFile } from '../queries/orderFile';
import { newId } from './ids';
import { openBooks } from './recovery';
import { verifyBooks } from './verify';

/** Books that release 793e6ea wrote, with one of each of its faults in them, and some cases that it got right. */
async function openEarlierBooks() {
  const folder = newId();
  const packed = await commands.readFile('test/formats/journal-2-faults.jsonl.gz', 'base64');
  await commands.writeInFolder(
    folder,
    'shop/journal/0000000001.jsonl',
    strFromU8(gunzipSync(fromBase64(packed))),
  );
  const books = await openBooks(
    connectHost((call, request) => commands.callHost(folder, call, request)),
    'shop',
  );
  onTestFinished(() => books.erase());
  books.state.setState({ actor: { type: 'admin', id: 'owner' } });
  const file = async (number) => readOrderFile(books.db, (await books.db.orders.get({ number })).id);
  return { books, file, found: async () => (await verifyBooks(books)).map(findingKey).toSorted() };
}

test('Verify names each thing that was written wrongly, until someone has looked at it', async () => {
  const { books, found } = await openEarlierBooks();
  const documents = await books.db.documents.toArray();
  const keys = await found();
  expect(keys).toEqual([
    'codNotBooked|ORD-A-17',
    'countWithUnpacked|Tea',
    'couponOverused|ORD-A-16',
    'emptyParcel|ORD-A-20',
    'notApproved|ORD-A-22',
    'offerRepeated|ORD-A-9',
    'oldTaxRate|ORD-A-21',
    'paidPeriodLost|ORD-A-5',
    'periodNotBilled|ORD-A-8',
    'refundedCredit|ORD-A-4',
    'refundedPeriod|ORD-A-7',
    'refundedSeats|ORD-A-6',
  ]);
  await books.run(markReviewed, { keys });
  expect([await found(), await books.db.documents.toArray()]).toEqual([[], documents]);
});

test.each([
  ['the first chore', (books) => refreshOpenOrders(books, on('2027-02-05').at)],
  ['nothing', async () => {}],
])('goods that were waiting to be packed are in the next count, after %s', async (_name, first) => {
  const { books, found } = await openEarlierBooks();
  await first(books);
  const [{ id: variantId }] = await books.db.stock.toArray();
  await books.run(enterStock, { variantId, kind: 'count', quantity: '73', reason: 'Stocktake' });
  expect(await books.db.stock.get(variantId)).toMatchObject({ onHand: '53', toPack: '20' });
  expect((await found()).filter((key) => key.endsWith('Tea'))).toEqual([]);
});

test('credit that was not tied to its line still pays bills, and still falls with a refund', async () => {
  const { books, file } = await openEarlierBooks();
  const { order } = await file('ORD-A-1');
  const latest = () => latestPlanOf(books.db, order.subscriptionId);
  await runBilling(books, on('2027-03-01').at);
  const bills = await dueInvoicesOf(books.db, (await latest()).id);
  expect([bills.map(({ quote }) => quote.totals.total), (await latest()).credit]).toEqual([[0, 0], 900]);
  await books.run(
    refundOrder,
    { orderId: order.id, request: { type: 'amount', amount: 850 } },
    on('2027-03-02'),
  );
  expect(await latest()).toMatchObject({ status: 'active', credit: 50 });
});

test('a parcel that was delivered with its money not booked is swapped at no cost', async () => {
  const { books, file } = await openEarlierBooks();
  const { order, items } = await file('ORD-A-19');
  const goods = { type: 'lines', lines: [{ id: items[0].id, quantity: '1' }] };
  const swap = await books.run(ringUpSale, {
    basket: { lines: [free(700)] },
    exchange: { orderId: order.id, goods },
  });
  const after = await file('ORD-A-19');
  expect([swap.balance, balanceOf(after.order), after.shipments[0].cod.collected]).toEqual([0, 0, 700]);
});
