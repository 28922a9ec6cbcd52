import { type Search, matchesBy } from '@shared/search/search';
import { termsIn } from '../db/indexes';
import type { Stored } from '../db/schema';

/** A row's search terms, each after a space. In memory one string is smaller than many, and faster to search. */
export function joinedTerms(row: Stored<unknown>): string {
  return ['', ...termsIn(row)].join(' ');
}

export function matchesJoined(search: Search): (terms: string) => boolean {
  return matchesBy(search, (prefix) => {
    const start = ` ${prefix}`;
    return (terms: string) => terms.includes(start);
  });
}
