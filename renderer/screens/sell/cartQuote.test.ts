import { basketSchema } from '@shared/selling/basket';
import { emptyCart } from '@shared/selling/cart';
import { openShop } from '@test/support/books';
import { expect, test, vi } from 'vitest';
import { newId } from '../../books/db/ids';
import { quoteCart, requote } from './cartQuote';

test('a cart priced from memory is as the books price it, or waits for them', async () => {
  const shop = await openShop();
  const [tea, pot] = [await shop.product('Tea', 10_500), await shop.product('Pot', 99_000)];
  const session = { books: shop.books, shop: await shop.db.shop.get('shop') };
  const { books } = shop;
  const stillLoading = vi.spyOn(books.summaries, 'loaded').mockReturnValue(undefined);
  const id = newId();
  const cartOf = (lines, more = {}) => ({ ...emptyCart(id), basket: basketSchema.parse({ lines, ...more }) });
  const earlier = await quoteCart(session, cartOf([tea.line()]));
  const both = cartOf([tea.line(3), pot.line()], { discount: { type: 'percent', percent: '10' } });

  expect(requote(earlier, cartOf([tea.line(2)]), books)?.totals.total).toBe(21_000);
  expect(requote(earlier, both, books)).toBeNull();
  stillLoading.mockRestore();
  await books.summaries.load('products');
  const { lines, totals } = await quoteCart(session, both);
  expect(requote(earlier, both, books)).toMatchObject({ lines, totals });
  expect(totals.total).toBe(117_450);

  for (const more of [{ couponCode: 'TET' }, { customerId: newId() }])
    expect(requote(earlier, cartOf([tea.line()], more), books)).toBeNull();
  expect(requote(earlier, { ...both, id: newId() }, books)).toBeNull();
});
