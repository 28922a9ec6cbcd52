import { type Product, sellableVariants } from '../catalogue/product';
import { type Catalogue, type Named, productsNamed } from './goods';
import {
  isNumber,
  type Message,
  phraseAt,
  phraseBefore,
  phrases,
  runsOn,
  type Span,
  take,
  textOf,
} from './message';
import { detailsAt } from './options';
import { endOf, ownDetails, type Pick, picksOf } from './picks';
import { asideAt, type Quantity, quantityBefore } from './quantity';
import { ADDRESS_LEADS, ORDER_WORDS, REQUEST_WORDS, SMALL_TALK } from './vocabulary';

/** One variant as the buyer named it, before any later words have changed it. */
export interface Wish extends Span, Pick {
  product: Product;
  /** All the products that match the words equally well. */
  candidates: Product[];
  text: string;
  /** The buyer asked about it, and may not want it. */
  isQuestion: boolean;
}

/**
 * Goods are read in three passes, interleaved with the address. Unambiguous goods go first, so that "Kẹo dừa Bến Tre"
 * is not read as a province. Goods with a count go before the street, and the rest last, so that "đường Lê Lợi" (a
 * street) is not read as "đường" (sugar).
 */
export type Pass = 'clear' | 'counted' | 'rest';

const ASKS_AFTER = phrases('hết, còn, bao nhiêu, bn, nhiêu, hay, hoặc, có');
const ASKS_LAST = phrases('không, ko, k, hông, giá, sao');
const ASKS_BEFORE = phrases('còn, hết, giá, hay, hoặc, có, xem, hỏi');
const MOST_CANDIDATES = 30;

function isQuestion(message: Message, { from, to }: Span): boolean {
  const last = runsOn(message, to) ? phraseAt(message, to, ASKS_LAST) : 0;
  return (
    (runsOn(message, to) && phraseAt(message, to, ASKS_AFTER) > 0 && !isNumber(message, to + 1)) ||
    (last > 0 &&
      (!runsOn(message, to + last) ||
        [SMALL_TALK, ASKS_AFTER].some((known) => phraseAt(message, to + last, known) > 0))) ||
    (message.tokens[from]?.pause === 'none' && phraseBefore(message, from, ASKS_BEFORE) > 0) ||
    /^[^\n]*\?/.test(message.tokens[to]?.gap ?? message.text.slice(message.tokens[to - 1]?.end))
  );
}

/** Whether a part of a name is followed by a word that may make it another product: "áo thun lạnh". */
function goesOnUnknown(message: Message, at: number, product: Product): boolean {
  const known = [SMALL_TALK, ORDER_WORDS, REQUEST_WORDS, ADDRESS_LEADS];
  return (
    runsOn(message, at) &&
    !asideAt(message, at, product.unit) &&
    known.every((each) => !phraseAt(message, at, each))
  );
}

function leadOf(message: Message, named: Named, product: Product): Quantity | null {
  const lead = quantityBefore(message, named.from);
  // "50kg áo thun" gives the buyer's weight.
  return lead && asideAt(message, lead.from, product.unit) && Number(lead.amount) > 9 ? null : lead;
}

export function takeWishes(message: Message, catalogue: Catalogue, pass: Pass): Wish[] {
  const names = productsNamed(message, catalogue);
  const starts = new Set(names.map(({ from }) => from));
  // A whole name is never an option of the product before it.
  const firm = names.filter(({ by, from, to }) => by === 'code' || (by === 'name' && to - from > 1));
  for (const named of firm) take(message, named);
  return names.flatMap((named) => {
    const isFirm = firm.includes(named);
    if (!isFirm && message.taken[named.from]) return [];
    const readings = named.products.slice(0, MOST_CANDIDATES).map((product) => {
      const lead = leadOf(message, named, product);
      const details = detailsAt(message, named.to, product, (at) => starts.has(at));
      return { product, lead, details: ownDetails(message, details, lead) };
    });
    const [best, second] = readings.sort((a, b) => endOf(b.details, 0) - endOf(a.details, 0));
    if (!best) return [];
    const { product, lead, details } = best;
    const isDetailed = details.length > 0 && message.tokens[named.to]?.pause !== 'line';
    const isOrdered =
      runsOn(message, named.from - 1) || named.from === 1
        ? phraseBefore(message, named.from, ORDER_WORDS) > 0
        : false;
    const isCounted = isDetailed || lead !== null;
    const isClear = isFirm || (named.by === 'short' && (isDetailed || isOrdered));
    const isRead = {
      clear: isClear,
      counted: isClear || (isCounted && (named.by !== 'word' || isDetailed)),
      rest: named.by !== 'word' || isCounted || isOrdered,
    };
    const span = { from: lead?.from ?? named.from, to: endOf(details, named.to) };
    const isLoose =
      (named.by === 'part' || named.by === 'word') &&
      details.length === 0 &&
      goesOnUnknown(message, span.to, product);
    // "3 áo dài" is not one of the shop's other shirts.
    if (!isRead[pass] || (isLoose && named.by === 'word')) return [];

    const coded = new Map(product === named.products[0] ? named.variant?.values.entries() : []);
    const isAmbiguous =
      second !== undefined &&
      (details.length === 0 || named.by === 'word' || endOf(second.details, 0) === span.to);
    const common = {
      ...span,
      product,
      candidates: named.products,
      text: textOf(message, span),
      isQuestion: isQuestion(message, span),
    };
    // Prices and measures between the details stay free, for the note.
    for (const part of [{ from: span.from, to: named.to }, ...details]) take(message, part);
    return picksOf(message, details, lead).map((pick) => ({
      ...common,
      ...pick,
      values: new Map([...coded, ...pick.values]),
      isGuess:
        pick.isGuess ||
        isAmbiguous ||
        isLoose ||
        [...pick.values].some(([at, value]) => (coded.get(at) ?? value) !== value),
    }));
  });
}

export function variantFor(product: Product, values: Pick['values']): string | null {
  const [only, other] = sellableVariants(product).filter((variant) =>
    [...values].every(([at, value]) => variant.values[at] === value),
  );
  return only && !other ? only.id : null;
}
