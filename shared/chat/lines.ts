import { type Product, sellableVariants } from '../catalogue/product';
import { type Named, productsNamed, wordsMatched } from './goods';
import {
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  readMessage,
  runsOn,
  take,
  textOf,
  type Token,
} from './message';
import { inUnit, type Quantity, quantityAfter, quantityAt, quantityBefore } from './quantity';

export interface ChatLine {
  text: string;
  quantity: string;
  productId: string;
  variantId: string | null;
  unsure: boolean;
}

export interface PlacedLine {
  at: number;
  line: ChatLine;
}

interface Options {
  /** The value that was named for each attribute, by its position. */
  values: Map<number, string>;
  to: number;
}

const OPTION_WORDS = phrases('màu, size, sz, cỡ, số, loại, vị, mùi, color, colour');
const AND = phrases('và, với, thêm, vs');
const DOUBTS = phrases(
  'không, ko, k, hết, còn, hủy, bỏ, đổi, trả, không lấy, ko lấy, bao nhiêu, giá, hay, hoặc, mỗi',
);

/**
 * Whole product names are matched before the address, so that "Kẹo dừa Bến Tre" is not read as a province. Single
 * words and
 * parts of names are matched after it, so that "đường Lê Lợi" (a street) is not read as "đường" (sugar).
 */
export function takeLines(
  message: Message,
  products: readonly Product[],
  pass: 'clear' | 'rest',
): PlacedLine[] {
  const names = productsNamed(message, products).filter(
    ({ whole, from, to }) => pass === 'rest' || (whole && to - from > 1),
  );
  for (const named of names) take(message, named);
  return names.flatMap((named) => linesOf(message, named));
}

function linesOf(message: Message, named: Named): PlacedLine[] {
  const [best] = named.products
    .map((product) => ({ product, options: optionsAt(message, named.to, product) }))
    .toSorted((a, b) => b.options.values.size - a.options.values.size);
  if (!best) return [];
  const { product } = best;
  const lines: PlacedLine[] = [];
  let { options } = best;
  let quantity = quantityBefore(message, named.from);
  let from = quantity?.from ?? named.from;

  for (;;) {
    if (!quantity) {
      quantity = quantityAfter(message, options.to);
      if (quantity) options = optionsAt(message, quantity.to, product, options.values);
    }
    const { to } = options;
    const queried =
      (runsOn(message, to) && phraseAt(message, to, DOUBTS) > 0) ||
      (message.tokens[from]?.pause === 'none' && phraseBefore(message, from, DOUBTS) > 0);
    const line = lineOf(named, product, options, quantity, queried);
    lines.push({ at: from, line: { ...line, text: textOf(message, { from, to }) } });
    take(message, { from, to });

    // "2 áo thun đen M và 1 trắng L" names the product once.
    from = to + phraseAt(message, to, AND);
    quantity = quantityAt(message, from);
    const start = quantity?.to ?? from;
    options = optionsAt(message, start, product);
    const complete = options.values.size === product.attributes.length;
    if (
      named.variant ||
      options.values.size === 0 ||
      (!complete && (!quantity || runsOn(message, options.to)))
    )
      return lines;
  }
}

function lineOf(
  named: Named,
  product: Product,
  { values }: Options,
  counted: Quantity | null,
  queried: boolean,
): Omit<ChatLine, 'text'> {
  const fitting = sellableVariants(product).filter((variant) =>
    [...values].every(([at, value]) => variant.values[at] === value),
  );
  const variant =
    (product === named.products[0] ? named.variant : null) ?? (fitting.length === 1 ? fitting[0] : undefined);
  const { quantity, fits } = counted ? inUnit(counted, product.unit) : { quantity: '1', fits: false };
  const stated = named.variant !== null || values.size === product.attributes.length;
  const clear = named.whole && named.products.length === 1 && stated && !queried;
  return {
    quantity,
    productId: product.id,
    variantId: variant?.id ?? null,
    unsure: !variant || !fits || !clear,
  };
}

function optionsAt(
  message: Message,
  from: number,
  product: Product,
  known: ReadonlyMap<number, string> = new Map(),
): Options {
  const offered = product.attributes.flatMap((_, attribute) =>
    [...new Set(sellableVariants(product).map(({ values }) => values[attribute] ?? ''))].map((value) => ({
      attribute,
      value,
      words: readMessage(value).tokens,
    })),
  );
  const values = new Map(known);
  let to = from;
  for (;;) {
    const label = phraseAt(message, to, OPTION_WORDS);
    const start = isOffered(message, to, offered) ? to : to + label;
    const [match] = offered
      .filter(
        ({ attribute, words }) =>
          !values.has(attribute) && words.length > 0 && wordsMatched(message, start, words) === words.length,
      )
      .toSorted((a, b) => b.words.length - a.words.length);
    if (!match) return { values, to };
    const end = start + match.words.length;
    // After a pause, "30 Lê Lợi" is an address and "den 5 Le Loi" a direction.
    const strays =
      !label && !runsOn(message, to) && runsOn(message, end) && !phraseAt(message, end, OPTION_WORDS);
    if (strays && !isOffered(message, end, offered)) return { values, to };
    values.set(match.attribute, match.value);
    to = end;
  }
}

function isOffered(message: Message, at: number, offered: readonly { words: Token[] }[]): boolean {
  return offered.some(({ words }) => words.length > 0 && wordsMatched(message, at, words) === words.length);
}
