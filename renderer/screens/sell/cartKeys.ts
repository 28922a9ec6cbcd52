import { dec } from '@shared/money/money';
import type { BasketLine } from '@shared/selling/basket';
import { putLine, removeLine, useCart } from './cart';

export function selectedLine(): BasketLine | undefined {
  const { cart, selectedLineId } = useCart.getState();
  return cart.basket.lines.find(({ id }) => id === selectedLineId) ?? cart.basket.lines.at(-1);
}

export function stepQuantity(line: BasketLine, step: 1 | -1): void {
  const quantity = dec(line.quantity).plus(step);
  if (quantity.gt(0)) putLine({ ...line, quantity: quantity.toFixed() });
  else removeLine(line.id);
}

/** Applies a key to the selected cart line while the search box is empty. Returns whether the key was handled. */
export function pressOnCart(key: string): boolean {
  const line = selectedLine();
  if (!line) return false;
  const { lines } = useCart.getState().cart.basket;
  const select = (step: number): void =>
    useCart.setState({ selectedLineId: (lines[lines.indexOf(line) + step] ?? line).id });
  const actions: Record<string, () => void> = {
    ArrowUp: () => select(-1),
    ArrowDown: () => select(1),
    '+': () => stepQuantity(line, 1),
    '-': () => stepQuantity(line, -1),
    Delete: () => removeLine(line.id),
  };
  actions[key]?.();
  return key in actions;
}
