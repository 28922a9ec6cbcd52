import type { Nickname } from '../catalogue/nickname';
import { codesOf, type Product, sellableVariants, type Variant } from '../catalogue/product';
import { compact } from '../search/search';
import {
  accentsFit,
  isFree,
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  readMessage,
  runsOn,
  type Span,
  type Token,
} from './message';
import { OPTION_WORDS, ORDER_WORDS, SMALL_TALK, UNITS } from './vocabulary';

/** Words that name a product, or several equally well. */
export interface Named extends Span {
  products: Product[];
  /** The variant, when it was named by its code. */
  variant: Variant | null;
  /** A `short` code, such as "B5", could also be part of an address. A `word` is one word of a longer name. */
  by: 'code' | 'short' | 'name' | 'part' | 'word';
}

interface Entry {
  product: Product;
  words: Token[];
  isNickname: boolean;
}

/** A shop's products by every word and code that can name them. */
export interface Catalogue {
  byWord: Map<string, Entry[]>;
  byCode: Map<string, { product: Product; variant: Variant | null; isShort: boolean }[]>;
}

const LONGEST_CODE = 8;
const SHORT_CODE = /^[a-z]{1,3}\d{1,4}$/;
const BUILDING_WORDS = phrases(
  'căn, căn hộ, block, lô, tòa, phòng, nhà, số nhà, dãy, khu, tháp, kiệt, hẻm, đường',
);

function push<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export function catalogueOf(products: readonly Product[], nicknames: readonly Nickname[]): Catalogue {
  const catalogue: Catalogue = { byWord: new Map(), byCode: new Map() };
  const onSale = new Map(
    products.filter((each) => sellableVariants(each).length > 0).map((each) => [each.id, each]),
  );
  const addName = (product: Product, name: string, isNickname: boolean): void => {
    const words = readMessage(name).tokens;
    for (const key of new Set(words.map((word) => word.key)))
      push(catalogue.byWord, key, { product, words, isNickname });
  };
  for (const product of onSale.values()) {
    addName(product, product.name, false);
    // Shops call a product by the stem of its codes, "A12" for "A12-01", or by a code in its name.
    const stems = product.name.split(/[\s()[\],:-]+/);
    for (const variant of sellableVariants(product)) {
      for (const code of codesOf(variant)) {
        const key = compact(code);
        // A short number, or a letter or two, would match house numbers and sizes.
        const isUsable = /^\d+$/.test(key) ? key.length >= 8 : key.length >= 4 || SHORT_CODE.test(key);
        if (isUsable) push(catalogue.byCode, key, { product, variant, isShort: key.length < 4 });
        stems.push(/^[A-Z]+\d+(?=[^\d])/.exec(code)?.[0] ?? '');
      }
    }
    for (const stem of new Set(stems.map(compact)))
      if (SHORT_CODE.test(stem)) push(catalogue.byCode, stem, { product, variant: null, isShort: true });
  }
  for (const { nickname, productId } of nicknames) {
    const product = onSale.get(productId);
    if (product) addName(product, nickname, true);
  }
  return catalogue;
}

export function isSameWord(typed: Token | undefined, { key, raw }: Token): boolean {
  return typed?.key === key && accentsFit(typed.raw, raw);
}

/** How many of the wanted words appear in order in the message, starting at token `from`. */
export function wordsMatched(message: Message, from: number, wanted: readonly Token[]): number {
  const missed = wanted.findIndex((word, offset) => {
    const at = from + offset;
    const joined = offset === 0 || word.pause !== 'none' ? isFree(message, at) : runsOn(message, at);
    return !joined || !isSameWord(message.tokens[at], word);
  });
  return missed === -1 ? wanted.length : missed;
}

/** How many tokens starting at `from` are words of a name, in any order: "cà phê G7" for "Cà phê hòa tan G7". */
function wordsAmong(message: Message, from: number, words: readonly Token[]): number {
  const unused = new Set(words);
  let to = from;
  while (to === from || runsOn(message, to)) {
    const word = [...unused].find((each) => isSameWord(message.tokens[to], each));
    // A number is part of the name only where it follows the same word, and is otherwise a count.
    const isCount =
      isNumber(message, to) && word && words[words.indexOf(word) - 1]?.key !== message.tokens[to - 1]?.key;
    if (!word || (isCount && message.tokens[to + 1]?.key !== words[words.indexOf(word) + 1]?.key)) break;
    unused.delete(word);
    to++;
  }
  return to - from;
}

function codeAt(message: Message, from: number, { byCode }: Catalogue): Named | null {
  const { tokens } = message;
  if (from > 0 && tokens[from]?.gap === '' && !isNumber(message, from - 1)) return null;
  let key = '';
  let best: Named | null = null;
  for (let at = from; at < from + LONGEST_CODE && isFree(message, at); at++) {
    const token = tokens[at];
    if (!token || (at > from && !/^[-_./]?$/.test(token.gap))) break;
    key += isNumber(message, at) ? token.raw : token.key;
    const all = byCode.get(key) ?? [];
    const exact = all.filter(({ variant }) => variant);
    const [first] = exact.length > 0 ? exact : all;
    const goesOn = isNumber(message, at + 1) && /^[-/]$/.test(tokens[at + 1]?.gap ?? '');
    if (!first || goesOn) continue;
    const products = [...new Set((exact.length > 0 ? exact : all).map(({ product }) => product))];
    best = { from, to: at + 1, products, variant: first.variant, by: first.isShort ? 'short' : 'code' };
  }
  return best && runsOn(message, from) && phraseBefore(message, from, BUILDING_WORDS) > 0 ? null : best;
}

function nameAt(message: Message, from: number, { byWord }: Catalogue): Named | null {
  const isFiller = [SMALL_TALK, ORDER_WORDS, OPTION_WORDS, UNITS].some(
    (known) => phraseAt(message, from, known) > 0,
  );
  const matches = (byWord.get(message.tokens[from]?.key ?? '') ?? []).flatMap(
    ({ product, words, isNickname }) => {
      const inOrder = wordsMatched(message, from, words);
      const isWhole = inOrder === words.length;
      if (!isWhole && (isNickname || (inOrder === 0 && (isFiller || isNumber(message, from))))) return [];
      const length = isWhole ? inOrder : Math.max(inOrder, wordsAmong(message, from, words));
      // The longest match wins. Ties go to a nickname, then a whole name, then a match on the name's first word.
      const rank = length * 8 + (isNickname ? 4 : 0) + (isWhole ? 2 : 0) + (inOrder > 0 ? 1 : 0);
      return length > 0 ? [{ product, length, isWhole, rank }] : [];
    },
  );
  const top = Math.max(...matches.map(({ rank }) => rank));
  const tied = matches.filter(({ rank }) => rank === top);
  const [best] = tied;
  if (!best) return null;
  const by = best.isWhole ? 'name' : best.length > 1 ? 'part' : 'word';
  return {
    from,
    to: from + best.length,
    products: [...new Set(tied.map(({ product }) => product))],
    variant: null,
    by,
  };
}

/** Finds products by code, by name or by some words of a name, in the order of the message. */
export function productsNamed(message: Message, catalogue: Catalogue): Named[] {
  const found: Named[] = [];
  for (let from = 0; from < message.tokens.length; from++) {
    if (!isFree(message, from)) continue;
    const [code, name] = [codeAt(message, from, catalogue), nameAt(message, from, catalogue)];
    const named = code && (!name || code.to >= name.to) ? code : name;
    if (!named) continue;
    from = named.to - 1;
    // "áo thun A12" names one product twice.
    const last = found.at(-1);
    const both = last?.to === named.from && message.tokens[named.from]?.pause === 'none';
    const common = both ? named.products.filter((product) => last.products.includes(product)) : [];
    if (!last || common.length === 0) found.push(named);
    else {
      const by = [last, named].some((each) => ['code', 'short', 'name'].includes(each.by)) ? 'code' : 'part';
      found[found.length - 1] = {
        from: last.from,
        to: named.to,
        products: common,
        variant: named.variant ?? last.variant,
        by,
      };
    }
  }
  return found;
}
