import { onShelfOf } from '@shared/stock/stock';
import { delivery, openVerifiedShop } from '@test/support/books';
import { openTwoTills } from '@test/support/twoTills';
import { expect, onTestFinished, test } from 'vitest';
import { verifyBooks } from '../db/verify';
import { findStock } from '../queries/catalogue';
import { moveOrder } from './orders';
import { saveProduct } from './products';
import { enterStock } from './stock';

const count = (till, { variantId }, quantity) =>
  till.run(enterStock, { variantId, kind: 'count', quantity: String(quantity), reason: 'Stocktake' });

async function ship(till, orderId) {
  for (const to of ['processing', 'shipping']) await till.run(moveOrder, { orderId, to });
}

test('of 73 on the shelf, 20 wait to be packed: a count of 73 changes nothing, and shipping leaves 53', async () => {
  const shop = await openVerifiedShop();
  const tea = await shop.product('Tea', 10, { stock: 73 });
  const { orderId } = await shop.sell([tea.line(20)], { rest: 'cod', delivery: delivery() });
  await count(shop, tea, 73);
  expect(await shop.db.stock.get(tea.variantId)).toMatchObject({ onHand: '53', toPack: '20' });
  await ship(shop, orderId);
  expect(await shop.db.stock.get(tea.variantId)).toMatchObject({ onHand: '53', toPack: '0' });
});

test('goods ordered before their stock was tracked leave it when they ship', async () => {
  const shop = await openVerifiedShop();
  const tea = await shop.product('Tea', 10);
  const { orderId } = await shop.sell([tea.line(20)], { rest: 'cod', delivery: delivery() });
  await shop.run(saveProduct, {
    product: { ...tea, tracksStock: true },
    openingStock: { [tea.variantId]: '73' },
  });
  await ship(shop, orderId);
  expect(await tea.level()).toBe('53 on hand, 0 reserved');
});

const sell = (quantity, more?) => (till, tea) => till.sell([tea.line(quantity)], more);
const counts = (quantity) => (till, tea) => count(till, tea, quantity);

test.each([
  [
    'B sells 10, then A counts 40',
    50,
    [
      ['b', sell(10)],
      ['a', counts(40)],
    ],
    '40',
    '40',
  ],
  [
    'A counts 48, then B sells 10',
    50,
    [
      ['a', counts(48)],
      ['b', sell(10)],
    ],
    '38',
    '38',
  ],
  [
    'both count 35',
    40,
    [
      ['a', counts(35)],
      ['b', counts(35)],
    ],
    '35',
    '35',
  ],
  [
    'B counts 30, sells 5, and A counts 24 and sells 1',
    40,
    [
      ['b', counts(30)],
      ['b', sell(5)],
      ['a', counts(24)],
      ['a', sell(1)],
    ],
    '23',
    '23',
  ],
  [
    'B confirms 20 to send, then A counts 73',
    73,
    [
      ['b', sell(20, { rest: 'cod', delivery: delivery() })],
      ['a', counts(73)],
    ],
    '73',
    '53',
  ],
])('while two tills are apart, %s', async (_name, stock, steps, onShelf, onHand) => {
  const tills = await openTwoTills();
  onTestFinished(() => tills.erase());
  const tea = await tills.a.product('Tea', 10, { stock });
  await tills.sync();
  for (const [till, step] of steps) await step(tills[till], tea);
  await tills.sync();
  for (const till of [tills.a, tills.b]) {
    const level = await till.db.stock.get(tea.variantId);
    expect([onShelfOf(level), level.onHand, await verifyBooks(till.books)]).toEqual([onShelf, onHand, []]);
  }
});

test('a size that one till adds while the other turns on tracking is on the Stock screen of both', async () => {
  const tills = await openTwoTills();
  onTestFinished(() => tills.erase());
  const small = { id: 's', price: '10', values: ['S'] };
  const shirt = await tills.a.product('Shirt', 10, { attributes: ['Size'], variants: [small] });
  const listed = async ({ books }) =>
    (await findStock(books, '', { after: null, limit: 9 })).rows.map(({ variant }) => variant.id);
  await tills.sync();
  expect([await listed(tills.a), await listed(tills.b)]).toEqual([[], []]);
  await tills.a.run(saveProduct, { product: { ...shirt, tracksStock: true } });
  await tills.b.run(saveProduct, {
    product: { ...shirt, variants: [small, { ...small, id: 'm', values: ['M'] }] },
  });
  await tills.sync();
  expect([await listed(tills.a), await listed(tills.b)]).toEqual([
    ['s', 'm'],
    ['s', 'm'],
  ]);
});
