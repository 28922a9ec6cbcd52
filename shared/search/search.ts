/** What was typed into a search box, in the two forms that can match an index term by prefix. */
export interface Search {
  /** The whole text run together, which finds codes, numbers and emails. */
  compact: string;
  words: string[];
}

const MAX_QUERY_LENGTH = 200;

/** Lower case with no accents: "Đường đen" becomes "duong den". */
export function fold(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .replaceAll('đ', 'd')
    .normalize('NFC');
}

export function wordsOf(text: string): string[] {
  return fold(text).match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
}

export function compact(text: string): string {
  return wordsOf(text).join('');
}

export function searchFor(query: string): Search {
  const words = wordsOf(query.slice(0, MAX_QUERY_LENGTH));
  return { compact: words.join(''), words };
}

/** The distinct index terms of some prose and some codes. */
export function termsOf(prose: readonly string[], codes: readonly string[]): string[] {
  return [...new Set([...prose.flatMap(wordsOf), ...codes.map(compact)])].filter(Boolean);
}

/** Builds a search predicate from `startingWith`, which tests whether any of a row's terms has a prefix. */
export function matchesBy<Terms>(
  search: Search,
  startingWith: (prefix: string) => (terms: Terms) => boolean,
): (terms: Terms) => boolean {
  const [whole, words] = [startingWith(search.compact), search.words.map(startingWith)];
  return (terms) => whole(terms) || (words.length > 1 && words.every((has) => has(terms)));
}

export function matches(terms: readonly string[], search: Search): boolean {
  return matchesBy(
    search,
    (prefix) => (own: readonly string[]) => own.some((term) => term.startsWith(prefix)),
  )(terms);
}
