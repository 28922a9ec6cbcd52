import { type Minor, dec, round } from '../money/money';
import type { Item, Pieces } from '../orders/order';
import { remainingOn, returnableOf } from '../refunds/credit';

const MAX_COMBINATIONS = 5000;

/** The goods of an order that are worth exactly `amount`. Null unless exactly one combination of whole pieces fits. */
export function onlyGoodsWorth(items: readonly Item[], amount: Minor): Pieces[] | null {
  const out = items.filter((item) => item.kind === 'physical' && returnableOf(item) !== '0');
  const counts = out.map((item) => dec(returnableOf(item)));
  const combinations = counts.reduce((product, count) => product * (count.toNumber() + 1), 1);
  // Any weight of loose goods could have come back.
  if (amount <= 0 || combinations > MAX_COMBINATIONS || out.some(({ unit }) => unit !== 'piece')) return null;
  if (counts.some((count) => !count.isInteger())) return null;

  let choices: { worth: Minor; lines: Pieces[]; isAll: boolean }[] = [{ worth: 0, lines: [], isAll: true }];
  for (const item of out) {
    const count = Number(returnableOf(item));
    choices = choices.flatMap(({ worth, lines, isAll }) =>
      Array.from({ length: count + 1 }, (_, back) => ({
        worth: worth + round(dec(remainingOn(item)).times(back).div(count)),
        lines: back > 0 ? [...lines, { id: item.id, quantity: String(back) }] : lines,
        isAll: isAll && back === count,
      })).filter((choice) => choice.worth <= amount),
    );
  }
  const [only, other] = choices.filter(({ worth, isAll }) => worth === amount && !isAll);
  return only && !other ? only.lines : null;
}
