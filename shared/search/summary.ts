import { type Search, matchesBy, termsOf } from './search';

/** What a list needs in order to find, filter and sort a row without reading the row. */
export interface Summary {
  id: string;
  /** The row's default sort key, such as its date or its name. */
  place: string;
  /** The words and codes that find the row, each after a space. One string is smaller and faster than an array. */
  terms: string;
  /** The groups that the row can be filtered by, each between spaces. */
  facets: string;
}

export interface Page<Row> {
  rows: Row[];
  /** The cursor for the next page, or null at the end. */
  next: string | null;
}

export interface Paging {
  after: string | null;
  limit: number;
}

export interface Query<Found> extends Paging {
  search: Search;
  /** A row must be in every one of these groups. */
  facets?: readonly string[];
  keep?: (summary: Found) => boolean;
  /** What to sort by before the usual order. */
  sortBy?: (summary: Found) => string;
  descending?: boolean;
}

/** Follows each code in `terms`, so that a whole code can be told from a word and from the start of a longer code. */
const CODE_END = '.';
/** Separates the parts of a cursor. It cannot be typed. */
const BREAK = '\u0001';

function joinFacets(facets: readonly string[]): string {
  return ` ${facets.map((facet) => facet.replace(/[% ]/g, encodeURIComponent)).join(' ')} `;
}

export function summaryOf(
  id: string,
  place: string,
  { prose, codes, facets }: Record<'prose' | 'codes' | 'facets', readonly string[]>,
): Summary {
  const terms = ['', ...termsOf(prose, []), ...termsOf([], codes).map((code) => code + CODE_END)];
  return { id, place, terms: terms.join(' '), facets: joinFacets(facets) };
}

/** A whole number of zero or more, as a text that sorts as the number does. */
export function sortable(count: number): string {
  return String(count).length.toString(36) + count;
}

/** The summaries that contain an exact code, in the form that `compact` gives. */
export function withCode<Found extends Summary>(summaries: readonly Found[], code: string): Found[] {
  const term = ` ${code}${CODE_END}`;
  return summaries.filter(({ terms }) => terms.includes(term));
}

/** For each wanted whole word or code, the first `mostOfEach` summaries that contain it, in the default order. */
export function withAnyTerm<Found extends Summary>(
  summaries: readonly Found[],
  wanted: readonly string[],
  mostOfEach: number,
): Found[] {
  const hits = new Map(
    wanted.flatMap((term) => [term, term + CODE_END]).map((term): [string, Found[]] => [term, []]),
  );
  for (const summary of summaries) for (const term of summary.terms.split(' ')) hits.get(term)?.push(summary);
  const firstOf = (found: Found[]): Found[] =>
    found.sort((a, b) => compareText(a.place, b.place) || compareText(a.id, b.id)).slice(0, mostOfEach);
  return [...new Set([...hits.values()].flatMap(firstOf))];
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function testOf<Found extends Summary>({
  search,
  facets = [],
  keep,
}: Query<Found>): (summary: Found) => boolean {
  const groups = facets.map((facet) => joinFacets([facet]));
  const isMatch = matchesBy(search, (prefix) => {
    const start = ` ${prefix}`;
    return (terms: string) => prefix === '' || terms.includes(start);
  });
  return (summary) =>
    (keep?.(summary) ?? true) &&
    isMatch(summary.terms) &&
    groups.every((group) => summary.facets.includes(group));
}

/** One page of the summaries that match a query, found in a single pass. They may be given in any order. */
export function findPage<Found extends Summary>(
  summaries: readonly Found[],
  query: Query<Found>,
): Page<Found> {
  const { after, limit, descending = false, sortBy = () => '' } = query;
  const isWanted = testOf(query);
  const sign = descending ? -1 : 1;
  const compare = (summary: Found, value: string, { place, id }: Pick<Summary, 'place' | 'id'>): number =>
    sign *
    (compareText(sortBy(summary), value) || compareText(summary.place, place) || compareText(summary.id, id));
  const inOrder = (a: Found, b: Found): number => compare(a, sortBy(b), b);
  const [id = '', place = '', ...value] = after?.split(BREAK) ?? [];
  const cursor = { id, place, value: value.join(BREAK) };

  // Keep only the best rows so far: a page, plus one to show that there is a next page. Rows that sort after those
  // are skipped without testing their text.
  const best: Found[] = [];
  let worst: Found | undefined;
  for (let step = 0; step < summaries.length; step += 1) {
    // Rows are stored roughly oldest first, so this direction finds the best rows soonest.
    const summary = summaries[descending ? summaries.length - 1 - step : step];
    if (!summary || (worst && inOrder(summary, worst) > 0)) continue;
    if ((after !== null && compare(summary, cursor.value, cursor) <= 0) || !isWanted(summary)) continue;
    if (best.push(summary) < 2 * (limit + 1)) continue;
    best.sort(inOrder).length = limit + 1;
    worst = best[limit];
  }
  const rows = best.sort(inOrder).slice(0, limit);
  const last = best.length > limit ? rows.at(-1) : undefined;
  return { rows, next: last ? [last.id, last.place, sortBy(last)].join(BREAK) : null };
}
