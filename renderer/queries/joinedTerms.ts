import { type Search, matchesBy } from '@shared/search/search';
import { termsIn } from '../db/indexes';
import type { Stored } from '../db/schema';

/** A row's search terms, each after a space. In memory one string is smaller than many, and faster to search. */
export function joinedTerms(row: Stored<unknown>): string {
  return ['', ...termsIn(row)].join(' ');
}

/** Few enough bits that V8 keeps the number in the array itself. */
const BITS = 30;
const MARKED_LENGTHS = [2, 5, 7];
const LONGEST_MARKED = Math.max(...MARKED_LENGTHS);

/** A bit for each of a few starts of each term. A row that lacks a search's bits is passed over without reading its text. */
export function marksOf(terms: readonly string[]): number {
  let marks = 0;
  for (const term of terms)
    for (let length = 1, hash = 0; length <= Math.min(term.length, LONGEST_MARKED); length += 1) {
      hash = (hash * 131 + term.charCodeAt(length - 1)) % 65_521;
      if (MARKED_LENGTHS.includes(length)) marks |= 1 << (hash % BITS);
    }
  return marks;
}

export function mayMatchMarks(search: Search): (marks: number) => boolean {
  return matchesBy(search, (prefix) => {
    const needed = marksOf([prefix]);
    return (marks: number) => (marks & needed) === needed;
  });
}

export function matchesJoined(search: Search): (terms: string) => boolean {
  return matchesBy(search, (prefix) => {
    const start = ` ${prefix}`;
    return (terms: string) => terms.includes(start);
  });
}
