import { codesOf, type Product, sellableVariants, type Variant } from '../catalogue/product';
import {
  accentsFit,
  isFree,
  isNumber,
  type Message,
  readMessage,
  runsOn,
  type Span,
  type Token,
} from './message';

/** Words that name a product, or several equally well. */
export interface Named extends Span {
  products: Product[];
  /** The variant, when it was named by its code. */
  variant: Variant | null;
  whole: boolean;
}

const SHORTEST_CODE = 4;

/** How many of the wanted words stand in the message from a token on. */
export function wordsMatched(message: Message, from: number, wanted: readonly Token[]): number {
  const missed = wanted.findIndex(({ key, raw, pause }, offset) => {
    const token = message.tokens[from + offset];
    const joined =
      offset === 0 || pause !== 'none' ? isFree(message, from + offset) : runsOn(message, from + offset);
    return !joined || token?.key !== key || !accentsFit(token.raw, raw);
  });
  return missed === -1 ? wanted.length : missed;
}

/** Finds products by code, by name or by the first words of a name, in the order of the message. */
export function productsNamed(message: Message, products: readonly Product[]): Named[] {
  const byFirstWord = new Map<string, { product: Product; variant: Variant | null; words: Token[] }[]>();
  const list = (product: Product, variant: Variant | null, name: string): void => {
    const words = readMessage(name).tokens;
    const key = words[0]?.key ?? '';
    const entries = byFirstWord.get(key) ?? [];
    entries.push({ product, variant, words });
    byFirstWord.set(key, entries);
  };
  const typed = message.text.toUpperCase();
  for (const product of products) {
    const variants = sellableVariants(product);
    if (variants.length > 0) list(product, null, product.name);
    for (const variant of variants) {
      // A short or all-digit code would match house numbers.
      const codes = codesOf(variant).filter(
        (code) => code.length >= (/^\d+$/.test(code) ? 8 : SHORTEST_CODE),
      );
      for (const code of codes) if (typed.includes(code)) list(product, variant, code);
    }
  }

  const found: Named[] = [];
  for (let from = 0; from < message.tokens.length; from++) {
    const matches = (byFirstWord.get(message.tokens[from]?.key ?? '') ?? []).flatMap((entry) => {
      const length = wordsMatched(message, from, entry.words);
      const whole = length === entry.words.length;
      const enough = whole || (!entry.variant && length >= (isNumber(message, from - 1) ? 1 : 2));
      return enough ? [{ ...entry, length, whole }] : [];
    });
    const [best] = matches.toSorted((a, b) => b.length - a.length || Number(b.whole) - Number(a.whole));
    if (!best) continue;
    const tied = matches.filter(({ length, whole }) => length === best.length && whole === best.whole);
    const { variant, whole, length } = best;
    found.push({
      from,
      to: from + length,
      products: [...new Set([best, ...tied].map(({ product }) => product))],
      variant,
      whole,
    });
    from += length - 1;
  }
  return found;
}
