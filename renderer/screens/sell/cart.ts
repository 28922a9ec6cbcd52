import { refuseBarcode } from '@shared/catalogue/units';
import { validate } from '@shared/input';
import type { Minor } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { type Basket, type BasketLine, MAX_LINES, basketSchema } from '@shared/selling/basket';
import { type Cart, type Pick, addToBasket, cartSchema, emptyCart } from '@shared/selling/cart';
import { create } from 'zustand';
import type { SaleResult } from '../../books/commands/sales';
import type { Books } from '../../books/db/books';
import { newId } from '../../books/db/ids';
import { readLocal, writeLocalUnflushed } from '../../books/db/local';
import { notifyError } from '../../controls/notify';

export interface Refunded {
  orderId: string;
  amount: Minor;
  creditNoteNumber: string | null;
}

interface CartState {
  cart: Cart;
  selectedLineId: string | null;
  /** The last sale or return, shown until the next sale begins. */
  lastSale: SaleResult | Refunded | null;
}

export const useCart = create<CartState>(() => ({
  cart: emptyCart(newId()),
  selectedLineId: null,
  lastSale: null,
}));

/** Brings back the cart from before a crash or restart, unless it was rung up, and saves every change. */
export async function restoreCart(books: Books): Promise<void> {
  const saved = cartSchema.safeParse(await readLocal(books.db, 'cart')).data;
  if (saved && !(await books.hasRun(saved.id))) useCart.setState({ cart: saved });
  useCart.subscribe(({ cart }, earlier) => {
    if (cart !== earlier.cart) writeLocalUnflushed(books.db, 'cart', cart).catch(notifyError);
  });
}

export function replaceCart(cart: Cart = emptyCart(newId()), lastSale: SaleResult | null = null): void {
  useCart.setState({ cart, selectedLineId: cart.basket.lines.at(-1)?.id ?? null, lastSale });
}

/** Refuses changes that would leave the basket malformed, so that the cart can always be priced and saved. */
export function changeBasket(changes: Partial<Basket>): void {
  const { cart } = useCart.getState();
  useCart.setState({ cart: { ...cart, basket: validate(basketSchema, { ...cart.basket, ...changes }) } });
}

export function addPick(pick: Pick): void {
  const { cart } = useCart.getState();
  const { basket, lineId } = addToBasket(cart.basket, pick, newId());
  if (basket.lines.length > MAX_LINES)
    throw new Refusal('invalid', { field: 'lines', problem: 'tooMany', limit: MAX_LINES });
  useCart.setState({ cart: { ...cart, basket }, selectedLineId: lineId });
}

export function putLine(line: BasketLine): void {
  refuseBarcode(line.quantity);
  const { lines } = useCart.getState().cart.basket;
  changeBasket({
    lines: lines.some(({ id }) => id === line.id)
      ? lines.map((other) => (other.id === line.id ? line : other))
      : [...lines, line],
  });
  useCart.setState({ selectedLineId: line.id });
}

export function removeLine(lineId: string): void {
  const { lines } = useCart.getState().cart.basket;
  const index = lines.findIndex(({ id }) => id === lineId);
  changeBasket({ lines: lines.filter(({ id }) => id !== lineId) });
  useCart.setState({ selectedLineId: (lines[index + 1] ?? lines[index - 1])?.id ?? null });
}
