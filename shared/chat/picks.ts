import { dec } from '../money/money';
import type { Message, Span } from './message';
import type { Detail } from './options';
import type { Quantity } from './quantity';

/** The value that was named for each attribute, by its position. */
export type Values = ReadonlyMap<number, string>;

export interface Pick {
  values: Values;
  count: Quantity | null;
  isGuess: boolean;
}

interface Group {
  lists: Map<number, string[]>;
  count: Quantity | null;
}

const MOST_PICKS = 40;

/**
 * Drops details that only seem to belong to this product: a second count, or a lone size or colour after a pause,
 * which is a correction or somebody's name.
 */
export function ownDetails(message: Message, details: readonly Detail[], lead: Quantity | null): Detail[] {
  const own: Detail[] = [];
  let isCounted = lead !== null;
  for (const [at, detail] of details.entries()) {
    const [before, next] = [details[at - 1], details[at + 1]];
    const pause = message.tokens[detail.from]?.pause;
    if (detail.type === 'option') {
      const isRepeat = own.some((other) => other.type === 'option' && other.attribute === detail.attribute);
      const isShared =
        pause === 'clause' &&
        (dec(lead?.amount ?? 1).gt(1) || /^[A-Z\d]+$/.test(message.tokens[detail.from]?.raw ?? ''));
      if (isRepeat && !next && pause !== 'none' && before?.to === detail.from && !isShared) break;
      if (isRepeat && before?.type !== 'before') isCounted = false;
    } else if (detail.type === 'after' && isCounted && !(detail.count.isSigned && own.length > 0 && next))
      break;
    else isCounted = true;
    own.push(detail);
  }
  return own;
}

function groupsOf(message: Message, details: readonly Detail[]): Group[] {
  let group: Group = { lists: new Map(), count: null };
  const groups = [group];
  const begin = (): void => void groups.push((group = { lists: new Map(), count: null }));
  // Counts follow the options in "đen M 2 trắng L 1", and precede them in "đen 2M 1L". The last detail shows which.
  const countsAfter = details.at(-1)?.type === 'after';
  for (const [at, detail] of details.entries()) {
    const before = details[at - 1];
    if (detail.type === 'option') {
      const goesOn = before?.type === 'option' && before.attribute === detail.attribute;
      // The "trắng" of "đen 2M 1L trắng 1S" is a new heading.
      const isHeading =
        details[at + 1]?.type === 'before' && !groups[0]?.count && groups[0]?.lists.has(detail.attribute);
      if ((group.lists.has(detail.attribute) || isHeading) && !goesOn) begin();
      group.lists.set(detail.attribute, [
        ...new Set([...(group.lists.get(detail.attribute) ?? []), detail.value]),
      ]);
    } else if (detail.type !== 'each') {
      const adjoins = before?.to === detail.from && message.tokens[detail.from]?.pause === 'none';
      const isAfter = detail.type === 'after' || (countsAfter && adjoins);
      if (group.count || (!isAfter && group.lists.size > 0)) begin();
      group.count = detail.count;
    }
  }
  return groups;
}

function combinations(lists: ReadonlyMap<number, string[]>): Values[] {
  return [...lists].reduce<Values[]>(
    (sofar, [attribute, values]) =>
      sofar
        .flatMap((some) => values.map((value) => new Map([...some, [attribute, value]])))
        .slice(0, MOST_PICKS),
    [new Map()],
  );
}

/** Shares a count among some variants. It is a guess unless it gives one of each. */
function shared(all: Values[], count: Quantity | null): Pick[] {
  if (all.length === 1 || !count) return all.map((values) => ({ values, count, isGuess: false }));
  const share = dec(count.amount).div(all.length);
  const amount = share.isInteger() ? share.toFixed() : '1';
  return all.map((values) => ({ values, count: { ...count, amount }, isGuess: !share.eq(1) }));
}

/** The variants and counts that some details ask for. `lead` is the count before the product's name. */
export function picksOf(message: Message, details: readonly Detail[], lead: Quantity | null): Pick[] {
  const all = groupsOf(message, details);
  // The "đen" of "đen 2M 1L" is said once for all that follow.
  const isHeading = (at: number): boolean => {
    const [own, next] = [all[at], all[at + 1]];
    return Boolean(
      own && next?.count && !own.count && [...own.lists.keys()].every((key) => !next.lists.has(key)),
    );
  };
  const groups = all
    .map(({ lists, count }, at) => {
      const others = [...all.slice(at + 1).toReversed(), ...all.slice(0, at)];
      return {
        count,
        variants: combinations(new Map([...others.flatMap((other) => [...other.lists]), ...lists])),
      };
    })
    .filter((_, at) => !isHeading(at));
  const variants = groups.flatMap((group) => group.variants).slice(0, MOST_PICKS);

  const each = details.find((detail) => detail.type === 'each');
  if (each) {
    const count = each.count ?? groups.at(-1)?.count ?? lead;
    return variants.map((values) => ({ values, count, isGuess: variants.length === 1 && !count }));
  }
  if (groups.every(({ count }) => !count)) return shared(variants, lead);
  const isTotal = groups[0]?.count !== null;
  const picks = groups.flatMap((group, at) =>
    shared(group.variants, group.count ?? (at === 0 ? lead : null)),
  );
  const total = picks.reduce((sum, { count }) => sum.plus(count?.amount ?? 1), dec(0));
  return isTotal && lead && !total.eq(lead.amount)
    ? picks.map((pick) => ({ ...pick, isGuess: true }))
    : picks;
}

export function endOf(details: readonly Span[], start: number): number {
  return details.at(-1)?.to ?? start;
}
