import { basketSchema } from '@shared/selling/basket';
import { emptyCart } from '@shared/selling/cart';
import { openShop } from '@test/support/books';
import { expect, onTestFinished, test } from 'vitest';
import { newId } from '../db/ids';
import { CodeBook } from '../queries/codeBook';
import { quoteCart, requote } from './cartQuote';

test('a cart priced from memory is as the books price it, or waits for them', async () => {
  const shop = await openShop();
  const [tea, pot] = [await shop.product('Tea', 10_500), await shop.product('Pot', 99_000)];
  const session = { books: shop.books, shop: await shop.db.shop.get('shop') };
  const codeBook = new CodeBook(shop.books);
  const id = newId();
  const cartOf = (lines, more = {}) => ({ ...emptyCart(id), basket: basketSchema.parse({ lines, ...more }) });
  const earlier = await quoteCart(session, cartOf([tea.line()]));
  const both = cartOf([tea.line(3), pot.line()], { discount: { type: 'percent', percent: '10' } });

  expect(requote(earlier, cartOf([tea.line(2)]), codeBook)?.totals.total).toBe(21_000);
  expect(requote(earlier, both, codeBook)).toBeNull();
  onTestFinished(codeBook.start());
  await expect.poll(() => codeBook.product(pot.id), { timeout: 20_000 }).toBeDefined();
  const { lines, totals } = await quoteCart(session, both);
  expect(requote(earlier, both, codeBook)).toMatchObject({ lines, totals });
  expect(totals.total).toBe(117_450);

  for (const more of [{ couponCode: 'TET' }, { customerId: newId() }])
    expect(requote(earlier, cartOf([tea.line()], more), codeBook)).toBeNull();
  expect(requote(earlier, { ...both, id: newId() }, codeBook)).toBeNull();
});
