import { allocate } from '../money/allocate';
import { type Minor, dec, round, sumBy } from '../money/money';
import type { Flow, StockMove } from '../stock/report';

export interface Holding {
  quantity: string;
  value: Minor;
}

/** One item's page of book S2d. */
export interface StockCard {
  price: string;
  opening: Holding;
  /** Goods that went out are negative. `left` is what the shop had afterwards. */
  entries: (StockMove & { left: Holding })[];
  in: Holding;
  out: Holding;
  closing: Holding;
}

/** Goods go out at the period's average cost: opening value plus receipts, divided by their total quantity. */
export function stockCardOf({ opening, in: came, out, closing, moves, cost }: Flow): StockCard {
  const available = dec(opening.quantity).plus(came.quantity);
  const price = available.gt(0) ? dec(opening.value + came.value).div(available) : dec(cost ?? 0);
  const outValue = round(price.times(out.quantity));
  const weights = moves.map(({ quantity }) => Math.max(0, Math.ceil(-1000 * Number(quantity))));
  const shares = allocate(outValue, weights);
  let left: Holding = opening;
  const entries = moves.map((move, at) => {
    const value = move.quantity.startsWith('-') ? 0 - (shares[at] ?? 0) : move.value;
    left = { quantity: dec(left.quantity).plus(move.quantity).toFixed(), value: left.value + value };
    return { ...move, value, left };
  });
  return {
    price: price.toDecimalPlaces(2).toFixed(),
    opening,
    entries,
    in: came,
    out: { quantity: out.quantity, value: outValue },
    closing: { quantity: closing.quantity, value: opening.value + sumBy(entries, ({ value }) => value) },
  };
}
