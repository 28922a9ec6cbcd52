import type { Search } from '@shared/search/search';
import { isSearchKey, keyIn, lists, placeIn } from '../db/indexes';
import type { Stored } from '../db/schema';
import { joinedTerms, matchesJoined } from './joinedTerms';
import { type Page, type Reading, pageOf } from './lists';

interface Entry<Row> {
  /** With the keys of its lists only. */
  row: Stored<Row>;
  place: string;
  terms: string;
}

function codesIn({ index = [] }: Stored<unknown>): string[] {
  return index.filter((key) => key.startsWith(lists.codes)).map((key) => key.slice(lists.codes.length));
}

function entryOf<Row>(row: Stored<Row>): Entry<Row> {
  return {
    row: { ...row, index: row.index?.filter((key) => !isSearchKey(key)) },
    place: placeIn(keyIn(row, lists.byName) ?? keyIn(row, lists.archived) ?? ''),
    terms: joinedTerms(row),
  };
}

/** Products or customers in memory, in the order of their names. It gives the pages that the index would. */
export class NameList<Row extends { id: string }> {
  private readonly byId = new Map<string, Entry<Row>>();
  private readonly byCode = new Map<string, Row[]>();
  private readonly entries: Entry<Row>[] = [];

  get size(): number {
    return this.byId.size;
  }

  take(rows: ReadonlyMap<string, Stored<Row> | undefined>): void {
    for (const [id, row] of rows) {
      this.remove(id);
      if (row) this.add(entryOf(row));
    }
  }

  get(id: string): Row | undefined {
    return this.byId.get(id)?.row;
  }

  withCode(code: string): Row[] {
    return this.byCode.get(code) ?? [];
  }

  search(search: Search, reading: Reading<Row>): Page<Row> {
    const { list, after, limit } = reading;
    const rows: Stored<Row>[] = [];
    const isMatch = matchesJoined(search);
    for (const { row, terms } of this.entries) {
      const key = isMatch(terms) ? keyIn(row, list) : undefined;
      if (key !== undefined && key > (after ?? '') && rows.push(row) > limit) break;
    }
    return pageOf(rows, reading);
  }

  private add(entry: Entry<Row>): void {
    const { row, place } = entry;
    this.byId.set(row.id, entry);
    this.entries.splice(this.startOf(place), 0, entry);
    for (const code of codesIn(row)) this.byCode.set(code, [...this.withCode(code), row]);
  }

  private remove(id: string): void {
    const entry = this.byId.get(id);
    if (!entry) return;
    this.byId.delete(id);
    this.entries.splice(this.entries.indexOf(entry, this.startOf(entry.place)), 1);
    for (const code of codesIn(entry.row))
      this.byCode.set(
        code,
        this.withCode(code).filter((row) => row !== entry.row),
      );
  }

  private startOf(place: string): number {
    let [low, high] = [0, this.entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.entries[middle]?.place ?? '') < place) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
