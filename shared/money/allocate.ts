import { type Minor, dec, round, sum } from './money';

/**
 * Splits an amount in proportion to weights, by largest remainder, so that the parts add up exactly.
 * Ties go to the earlier part. A negative amount splits as the mirror image of the positive one.
 */
export function allocate(amount: Minor, weights: readonly Minor[]): Minor[] {
  if (amount === 0) return weights.map(() => 0);
  if (amount < 0) return allocate(-amount, weights).map((part) => 0 - part);
  const whole = sum(weights);
  if (whole === 0) throw new Error('Cannot spread an amount over nothing');

  const shares = weights.map((weight, index) => {
    const scaled = dec(amount).times(whole < 0 ? -weight : weight);
    const floor = scaled.div(Math.abs(whole)).floor();
    return { index, part: round(floor), remainder: scaled.minus(floor.times(Math.abs(whole))) };
  });
  const leftOver = amount - sum(shares.map(({ part }) => part));
  const topped = new Set(
    shares
      .toSorted((a, b) => b.remainder.comparedTo(a.remainder) || a.index - b.index)
      .slice(0, leftOver)
      .map(({ index }) => index),
  );
  return shares.map(({ index, part }) => (topped.has(index) ? part + 1 : part));
}
