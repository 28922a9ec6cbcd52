import { basketSchema } from '@shared/selling/basket';
import { emptyCart } from '@shared/selling/cart';
import { openShop } from '@test/support/books';
import { expect, onTestFinished, test } from 'vitest';
import { newId } from '../db/ids';
import { AtHand } from '../queries/atHand';
import { quoteCart, requote } from './cartQuote';

test('a cart priced from memory is as the books price it, or waits for them', async () => {
  const shop = await openShop();
  const [tea, pot] = [await shop.product('Tea', 10_500), await shop.product('Pot', 99_000)];
  const session = { books: shop.books, shop: await shop.db.shop.get('shop') };
  const atHand = new AtHand(shop.books);
  const id = newId();
  const cartOf = (lines, more = {}) => ({ ...emptyCart(id), basket: basketSchema.parse({ lines, ...more }) });
  const earlier = await quoteCart(session, cartOf([tea.line()]));
  const both = cartOf([tea.line(3), pot.line()], { discount: { type: 'percent', percent: '10' } });

  expect(requote(earlier, cartOf([tea.line(2)]), atHand)?.totals.total).toBe(21_000);
  expect(requote(earlier, both, atHand)).toBeNull();
  onTestFinished(atHand.start());
  await expect.poll(() => atHand.product(pot.id), { timeout: 20_000 }).toBeDefined();
  const { lines, totals } = await quoteCart(session, both);
  expect(requote(earlier, both, atHand)).toMatchObject({ lines, totals });
  expect(totals.total).toBe(117_450);

  for (const more of [{ couponCode: 'TET' }, { customerId: newId() }])
    expect(requote(earlier, cartOf([tea.line()], more), atHand)).toBeNull();
  expect(requote(earlier, { ...both, id: newId() }, atHand)).toBeNull();
});
