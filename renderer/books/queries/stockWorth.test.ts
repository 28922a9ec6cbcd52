import { delivery, openVerifiedShop } from '@test/support/books';
import { expect, test } from 'vitest';
import { issueInvoice, moveOrder } from '../commands/orders';
import { readBalances } from './postings';
import { readShop } from './rows';
import { readStockWorth } from './stockWorth';

test.each([
  [
    ['invoice', 'confirmed', 'processing', 'shipping'],
    [700, 700, 700, 700],
  ],
  [
    ['confirmed', 'invoice', 'processing', 'shipping'],
    [1000, 700, 700, 700],
  ],
  [
    ['confirmed', 'processing', 'cancelled'],
    [1000, 1000, 1000],
  ],
  [
    ['invoice', 'cancelled'],
    [700, 1000],
  ],
])('goods are counted once, as in the postings, through %j', async (steps, expected) => {
  const shop = await openVerifiedShop();
  const tea = await shop.product('Tea', 250, { stock: 10, variant: { cost: '100' } });
  const { orderId } = await shop.sell([tea.line(3)], {
    rest: 'later',
    delivery: delivery(),
    channel: 'website',
  });
  const [counted, posted] = [[], []];
  for (const step of steps) {
    await (step === 'invoice'
      ? shop.run(issueInvoice, { orderId })
      : shop.run(moveOrder, { orderId, to: step, reason: 'Late' }));
    const settings = await readShop(shop.db);
    const { unsold, invoicedUnsold, soldUninvoiced } = await readStockWorth(shop.books, settings);
    counted.push(unsold - invoicedUnsold + soldUninvoiced);
    posted.push((await readBalances(shop.db, settings)).get('stock'));
  }
  expect([counted, posted]).toEqual([expected, expected]);
});
