import { type Minor, dec } from '../money/money';
import type { Day } from '../time/days';
import { worthOf } from './cost';
import { type StockLevel, type StockMovement, applyMovement } from './stock';

export const FLOW_PARTS = ['opening', 'in', 'out', 'closing'] as const;

/** Goods that came in, or went out with a negative quantity and no value. A day's sales are one move. */
export interface StockMove {
  day: Day;
  kind: StockMovement['kind'];
  number: string;
  quantity: string;
  value: Minor;
}

/** One variant over some days. In quantity and in value alike, opening + in − out = closing. */
export type Flow = Record<(typeof FLOW_PARTS)[number], { quantity: string; value: Minor }> & {
  cost: string | null;
  moves: StockMove[];
};

interface FlowTerms {
  from: Day;
  to: Day;
  currency: string;
  dayOf(this: void, movement: StockMovement): Day;
}

/**
 * Applies movements to a level in id order. Goods come in at their purchase cost, or else at the average cost. The
 * outgoing value is the balancing figure, so it includes any cost correction.
 */
export function flowOf(
  start: StockLevel,
  movements: readonly StockMovement[],
  catalogueCost: string | null,
  { from, to, currency, dayOf }: FlowTerms,
): Flow {
  const firstCost = movements.find(({ costing }) => costing)?.costing?.listCost ?? catalogueCost;
  let level = start;
  let [opening, came, went] = [dec(start.onHand), dec(0), dec(0)];
  let openingCost = start.average?.cost ?? firstCost;
  let [cost, valueIn] = [openingCost, 0];
  const moves: StockMove[] = [];
  for (const movement of movements) {
    const before = level;
    level = applyMovement(level, movement);
    const [day, change] = [dayOf(movement), dec(level.onHand).minus(before.onHand)];
    if (day > to) continue;
    cost = level.average?.cost ?? firstCost;
    if (day < from) [opening, openingCost] = [opening.plus(change), cost];
    if (day < from || change.isZero()) continue;
    const { kind, document, order } = movement;
    const value = change.lt(0)
      ? 0
      : kind === 'purchase'
        ? (movement.value ?? 0)
        : worthOf(change, cost, currency);
    if (change.lt(0)) went = went.minus(change);
    else came = came.plus(change);
    valueIn += value;
    const last = moves.at(-1);
    if (kind === 'sale' && last?.kind === kind && last.day === day)
      Object.assign(last, { number: '', quantity: change.plus(last.quantity).toFixed() });
    else
      moves.push({ day, kind, number: (document ?? order)?.number ?? '', quantity: change.toFixed(), value });
  }
  const closing = opening.plus(came).minus(went);
  const [openingValue, closingValue] = [
    worthOf(opening, openingCost, currency),
    worthOf(closing, cost, currency),
  ];
  return {
    opening: { quantity: opening.toFixed(), value: openingValue },
    in: { quantity: came.toFixed(), value: valueIn },
    out: { quantity: went.toFixed(), value: openingValue + valueIn - closingValue },
    closing: { quantity: closing.toFixed(), value: closingValue },
    cost,
    moves,
  };
}
