import { dec } from '../money/money';
import type { ChatLine } from './lines';

type Asked = Pick<ChatLine, 'variantId' | 'quantity' | 'claims'>;

/**
 * Shares out stock to whoever asked first, and returns what each line gets. A buyer who asks for more later joins
 * the back of the queue for the extra only. A variant that is not in `available` never runs out.
 */
export function allot(lines: readonly Asked[], available: ReadonlyMap<string, string>): string[] {
  const left = new Map([...available].map(([id, quantity]) => [id, dec(quantity).clampedTo(0, Infinity)]));
  const given = lines.map(() => dec(0));
  const queue = lines.flatMap((line, index) => {
    // The last claim covers the whole line, even if staff have since changed its quantity.
    const earlier = line.claims.slice(0, -1).filter(({ upTo }) => dec(upTo).lt(line.quantity));
    const whole =
      line.claims[earlier.length < line.claims.length - 1 ? earlier.length : line.claims.length - 1];
    return [...earlier, { at: whole?.at ?? Infinity, upTo: line.quantity }].map((claim) => ({
      ...claim,
      line,
      index,
    }));
  });
  for (const { line, index, upTo } of queue.sort((a, b) => a.at - b.at || a.index - b.index)) {
    const had = given[index] ?? dec(0);
    const stock = left.get(line.variantId ?? '');
    const share = dec(upTo)
      .minus(had)
      .clampedTo(0, stock ?? Infinity);
    given[index] = had.plus(share);
    if (stock) left.set(line.variantId ?? '', stock.minus(share));
  }
  return given.map((quantity) => quantity.toFixed());
}
