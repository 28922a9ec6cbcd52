import { type Product, sellableVariants } from '../catalogue/product';
import { wordsMatched } from './goods';
import {
  accentsOf,
  isFree,
  isNumber,
  type Message,
  phraseAt,
  phrases,
  readMessage,
  runsOn,
  type Span,
  textOf,
  type Token,
} from './message';
import { asideAt, type Quantity, quantityAfter, quantityAt } from './quantity';
import { ADDRESS_LEADS, OPTION_WORDS, SMALL_TALK } from './vocabulary';

export interface Option extends Span {
  type: 'option';
  attribute: number;
  value: string;
  isLabelled: boolean;
}

/** An option or count that follows a product's name. A count may come before or after what it counts. */
export type Detail =
  | Option
  | (Span & { type: 'before' | 'after'; count: Quantity })
  | (Span & { type: 'each'; count: Quantity | null });

interface Offered {
  attribute: number;
  value: string;
  words: Token[];
}

const AND = phrases('và, với, vs, thêm, cả');
const EACH = phrases('mỗi');
const KINDS = phrases('màu, size, sz, cỡ, loại, thứ, cái, mẫu, món, vị, mùi, kiểu');
const MOST_DETAILS = 40;

const offers = new WeakMap<Product, Offered[]>();

function offeredBy(product: Product): Offered[] {
  const known = offers.get(product);
  if (known) return known;
  const offered = product.attributes.flatMap((_, attribute) =>
    [...new Set(sellableVariants(product).map(({ values }) => values[attribute] ?? ''))].flatMap((value) => {
      // A value may carry its own label, as "Size M" does.
      const spelt = readMessage(value);
      const spellings = [spelt.tokens, spelt.tokens.slice(phraseAt(spelt, 0, OPTION_WORDS))];
      return spellings.filter((words) => words.length > 0).map((words) => ({ attribute, value, words }));
    }),
  );
  offers.set(
    product,
    offered.sort((a, b) => b.words.length - a.words.length),
  );
  return offered;
}

/** A value of one of the product's attributes, with its label if it has one: "đen", "size M". */
export function optionAt(message: Message, from: number, product: Product): Option | null {
  for (const start of new Set([from, from + phraseAt(message, from, OPTION_WORDS)])) {
    const match = offeredBy(product).find(
      ({ words }) => wordsMatched(message, start, words) === words.length,
    );
    if (!match) continue;
    const { attribute, value, words } = match;
    return { type: 'option', from, to: start + words.length, attribute, value, isLabelled: start > from };
  }
  return null;
}

export function eachAt(message: Message, from: number): Detail | null {
  if (!phraseAt(message, from, EACH)) return null;
  const kind = phraseAt(message, from + 1, KINDS);
  const at = from + 1 + kind;
  const count =
    message.tokens[at]?.pause === 'line' ? null : (quantityAt(message, at) ?? quantityAfter(message, at));
  return count || kind > 0 ? { type: 'each', from, to: count?.to ?? at, count } : null;
}

/** Whether the next words fit an order. After "30" or "Hồng", any other words suggest an address or a name. */
function endsWell(message: Message, at: number, product: Product): boolean {
  return (
    !runsOn(message, at) ||
    [AND, SMALL_TALK, OPTION_WORDS].some((known) => phraseAt(message, at, known) > 0) ||
    Boolean(
      optionAt(message, at, product) ??
      eachAt(message, at) ??
      quantityAfter(message, at) ??
      asideAt(message, at, product.unit),
    ) ||
    Boolean(optionAt(message, quantityAt(message, at)?.to ?? -1, product))
  );
}

/** "Trang" in a message that is typed with accents is a person, and not the colour "Trắng". */
function isPerson(message: Message, option: Option): boolean {
  const typed = textOf(message, option);
  const lacksAccents = accentsOf(typed).length === 0 && accentsOf(option.value).length > 0;
  return lacksAccents && /^\p{Lu}\p{Ll}/u.test(typed) && accentsOf(message.text).length > 0;
}

function detailAt(
  message: Message,
  at: number,
  product: Product,
  earlier: readonly Detail[],
  isProductAt: (at: number) => boolean,
): Detail | null {
  const each = eachAt(message, at);
  if (each) return each;
  const option = optionAt(message, at, product);
  const count = quantityAt(message, at);
  const counted = count && runsOn(message, count.to) ? optionAt(message, count.to, product) : null;
  if (option) {
    const isRepeat = earlier.some((other) => other.type === 'option' && other.attribute === option.attribute);
    const isPaused = !runsOn(message, at);
    const isSmall = isNumber(message, at) && Number(message.tokens[at]?.key) < 10;
    // "2 XL" is two of size XL even where there is a size "2XL", and "30 cái" is a count.
    const isCount =
      !option.isLabelled &&
      count !== null &&
      ((count.to > option.to && message.tokens[option.to]?.key !== 'x') ||
        (isSmall && option.to === at + 1 && isRepeat) ||
        (option.to > count.to && counted !== null && message.tokens[count.to]?.gap !== ''));
    const strays =
      !option.isLabelled &&
      (isPaused || isRepeat) &&
      (!endsWell(message, option.to, product) || isPerson(message, option));
    if (!isCount && !strays) return option;
  }
  if (asideAt(message, at, product.unit)) return null;
  const isCounting =
    counted &&
    (counted.isLabelled ||
      endsWell(message, counted.to, product) ||
      phraseAt(message, counted.to, ADDRESS_LEADS) > 0);
  if (count && isCounting) return { type: 'before', from: at, to: count.to, count };
  const after = quantityAfter(message, at, isProductAt);
  return after && (after.kilograms === null || product.unit === 'kg' || after.isSigned)
    ? { type: 'after', from: at, to: after.to, count: after }
    : null;
}

/** The options and counts that follow a product's name, skipping prices and body measurements. */
export function detailsAt(
  message: Message,
  from: number,
  product: Product,
  isProductAt: (at: number) => boolean = () => false,
): Detail[] {
  const details: Detail[] = [];
  for (let at = from; details.length < MOST_DETAILS && isFree(message, at);) {
    const direct = detailAt(message, at, product, details, isProductAt);
    const link = direct ? 0 : phraseAt(message, at, AND) || asideAt(message, at, product.unit);
    const detail = direct ?? (link > 0 ? detailAt(message, at + link, product, details, isProductAt) : null);
    // "thêm 1 cái" adds to the order, and is not this line's count.
    if (!detail || (detail.type === 'after' && phraseAt(message, at, AND) > 0)) break;
    details.push(detail);
    at = detail.to;
  }
  return details;
}
