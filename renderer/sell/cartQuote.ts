import type { Cart } from '@shared/selling/cart';
import type { Quote } from '@shared/selling/quote';
import { type Session, useSession } from '../app/session';
import { useLiveQuery } from '../controls/useLiveQuery';
import { readOrderFile } from '../queries/orderFile';
import { type Shortage, readQuote, readShortages } from '../queries/quote';
import { useCart } from './cart';

export interface CartQuote extends Quote {
  cart: Cart;
  shortages: Shortage[];
}

export async function quoteCart({ books: { db }, shop }: Session, cart: Cart): Promise<CartQuote> {
  const editing = cart.purpose.type === 'edit' ? await readOrderFile(db, cart.purpose.orderId) : null;
  const quote = await readQuote(db, shop, cart.basket, new Date().toISOString(), editing);
  return { ...quote, cart, shortages: await readShortages(db, shop, quote, editing) };
}

export function useCartQuote(): CartQuote | undefined {
  const session = useSession();
  const cart = useCart((state) => state.cart);
  return useLiveQuery(() => quoteCart(session, cart), [session, cart]);
}
