import { dec } from '../money/money';
import type { Product } from '../catalogue/product';
import type { Pick, Values } from './picks';
import { inUnit } from './quantity';
import { variantFor, type Wish } from './wishes';

/** When part of a line was ordered: its position in the paste, and the line's total quantity from then on. */
export interface Claim {
  at: number;
  upTo: string;
}

export interface ChatLine {
  text: string;
  quantity: string;
  productId: string;
  variantId: string | null;
  claims: Claim[];
  unsure: boolean;
}

/** A line while the conversation is read. Later words may still change it. */
export interface OpenLine {
  product: Product;
  values: Values;
  /** Null while no count has been given. */
  quantity: string | null;
  text: string;
  claims: Claim[];
  isDoubtful: boolean;
  isQuestion: boolean;
}

export function quantityOf({ count }: Pick, { unit }: Product): { quantity: string | null; fits: boolean } {
  return count ? inUnit(count, unit) : { quantity: null, fits: true };
}

export function openLine(
  wish: Pick & { product: Product; text: string; isQuestion?: boolean },
  at: number,
): OpenLine {
  const { product, values, text, isGuess, isQuestion = false } = wish;
  const { quantity, fits } = quantityOf(wish, product);
  return {
    product,
    values,
    quantity,
    text,
    claims: [{ at, upTo: quantity ?? '1' }],
    isDoubtful: isGuess || !fits,
    isQuestion,
  };
}

/** Whether two sets of options could be the same variant. */
export function agree(some: Values, others: Values): boolean {
  return [...some].every(([at, value]) => (others.get(at) ?? value) === value);
}

export function linesNamedBy(lines: readonly OpenLine[], { candidates, values }: Wish): OpenLine[] {
  return lines.filter((line) => candidates.includes(line.product) && agree(line.values, values));
}

/** Adds to a line. The new part is claimed now, and the earlier part keeps its place in the queue for stock. */
export function addTo(line: OpenLine, more: OpenLine): void {
  line.quantity = dec(line.quantity ?? 1)
    .plus(more.quantity ?? 1)
    .toFixed();
  line.claims.push({ at: more.claims[0]?.at ?? 0, upTo: line.quantity });
  line.text = `${line.text}; ${more.text}`;
  line.isDoubtful ||= more.isDoubtful;
}

/**
 * Adds a line to the order. Naming the same goods again does not add to the quantity unless the buyer asks for more. A
 * repeat with no new details may still mean two, so it is marked as doubtful.
 */
export function putLine(lines: OpenLine[], line: OpenLine, isMore: boolean): void {
  const earlier = lines.findLast(
    (other) => other.product === line.product && agree(other.values, line.values),
  );
  const isOpen = earlier !== undefined && earlier.values.size < line.values.size;
  if (!earlier || (isMore && isOpen)) return void lines.push(line);
  if (line.isQuestion) return;
  if (earlier.isQuestion) {
    Object.assign(earlier, line, {
      values: new Map([...earlier.values, ...line.values]),
      quantity: line.quantity ?? earlier.quantity,
    });
    return;
  }
  if (isMore) return addTo(earlier, line);
  const fillsIn =
    (isOpen || earlier.quantity === null) &&
    (line.quantity ?? earlier.quantity) === (earlier.quantity ?? line.quantity);
  const saysMore = isOpen || (earlier.quantity === null && line.quantity !== null);
  if (line.quantity !== null && line.quantity !== earlier.quantity)
    earlier.claims.push({ at: line.claims[0]?.at ?? 0, upTo: line.quantity });
  earlier.values = new Map([...earlier.values, ...line.values]);
  earlier.quantity = line.quantity ?? earlier.quantity;
  earlier.text = `${earlier.text}; ${line.text}`;
  earlier.isDoubtful ||= line.isDoubtful || !(fillsIn && saysMore);
}

/** A missing count of pieces defaults to one. A missing weight or length makes the line doubtful. */
export function closedLine({
  product,
  values,
  quantity,
  text,
  claims,
  isDoubtful,
  isQuestion,
}: OpenLine): ChatLine {
  const variantId = variantFor(product, values);
  const unsure = !variantId || isDoubtful || isQuestion || (quantity === null && product.unit !== 'piece');
  return { text, quantity: quantity ?? '1', productId: product.id, variantId, claims, unsure };
}
