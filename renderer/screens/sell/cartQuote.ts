import type { Cart } from '@shared/selling/cart';
import { type Quote, type QuoteContext, quoteBasket } from '@shared/selling/quote';
import { useMemo, useState } from 'react';
import type { Books } from '../../books/db/books';
import { cachedProduct } from '../../books/queries/catalogue';
import { readOrderFile } from '../../books/queries/orderFile';
import { type Shortage, readQuoteContext, readShortages } from '../../books/queries/quote';
import { type Session, useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useCart } from './cart';

export interface CartQuote extends Quote {
  cart: Cart;
  context: QuoteContext;
  shortages: Shortage[];
}

export async function quoteCart({ books: { db }, shop }: Session, cart: Cart): Promise<CartQuote> {
  const editing = cart.purpose.type === 'edit' ? await readOrderFile(db, cart.purpose.orderId) : null;
  const exchange = cart.purpose.type === 'exchange' ? cart.purpose : null;
  const context = await readQuoteContext(db, shop, cart.basket, new Date().toISOString(), {
    editing,
    exchange,
  });
  const quote = quoteBasket(cart.basket, context);
  return { ...quote, cart, context, shortages: await readShortages(db, shop, quote, editing) };
}

/**
 * Prices a changed cart without a database read, if the earlier quote's data is enough. Stock shortages are
 * updated later.
 */
export function requote(earlier: CartQuote, cart: Cart, books: Books): CartQuote | null {
  if (cart === earlier.cart) return earlier;
  const { basket } = cart;
  const wanted = basket.lines.flatMap((line) => (line.type === 'product' ? [line.productId] : []));
  const products = wanted.flatMap(
    (id) => cachedProduct(books, id) ?? earlier.context.products.find((product) => product.id === id) ?? [],
  );
  const isEnough =
    cart.id === earlier.cart.id &&
    basket.customerId === earlier.basket.customerId &&
    basket.couponCode === earlier.basket.couponCode &&
    products.length === wanted.length &&
    // A product's list prices, and whether the customer has had a plan's opening offer, are read with the product.
    products.every(
      ({ id, plan }) =>
        (!plan && earlier.context.priceLists.length === 0) ||
        earlier.context.products.some((product) => product.id === id),
    );
  if (!isEnough) return null;
  const context = { ...earlier.context, products };
  return { ...quoteBasket(basket, context), cart, context, shortages: earlier.shortages };
}

export function useCartQuote(): CartQuote | undefined {
  const session = useSession();
  const cart = useCart((state) => state.cart);
  const read = useLiveQuery(() => quoteCart(session, cart), [session, cart]);
  const latest = useMemo(() => read && requote(read, cart, session.books), [read, cart, session]);
  const [shown, setShown] = useState(latest);
  if (latest && latest !== shown) setShown(latest);
  return latest ?? shown ?? undefined;
}
