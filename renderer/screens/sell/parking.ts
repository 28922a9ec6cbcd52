import { type Cart, type ParkedCart, cartSchema } from '@shared/selling/cart';
import { goodsName } from '@shared/selling/goods';
import { drawerOf } from '@shared/shop/shop';
import { parkCart, unparkCart } from '../../books/commands/sales';
import { parkedCartsAt } from '../../books/queries/shifts';
import { go } from '../../controls/navigation';
import { type Session, useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';
import { replaceCart, useCart } from './cart';
import { quoteCart } from './cartQuote';

export function useParkedCarts(): ParkedCart[] | undefined {
  const { till } = useSession();
  const own = drawerOf(till);
  return useQuery(parkedCartsAt, own);
}

export async function parkCurrentCart(session: Session): Promise<void> {
  const { cart } = useCart.getState();
  if (cart.basket.lines.length === 0) return;
  const { customer, lines, totals } = await quoteCart(session, cart);
  const label = [customer?.name, lines.slice(0, 4).map(goodsName).join(', ')].filter(Boolean).join(' · ');
  await session.books.run(parkCart, { cart, label: label.slice(0, 300), total: totals.total });
  replaceCart();
}

/** Whatever was being rung up is parked first, so that it is never lost. */
export async function startCart(session: Session, cart: Cart): Promise<void> {
  if (useCart.getState().cart.id !== cart.id) await parkCurrentCart(session);
  replaceCart(cart);
  go('sell');
}

export async function resumeCart(session: Session, parked: ParkedCart): Promise<void> {
  await startCart(session, cartSchema.parse(parked));
  await session.books.run(unparkCart, { id: parked.id });
}
