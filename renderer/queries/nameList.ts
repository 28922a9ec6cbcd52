import type { Search } from '@shared/search/search';
import { isSearchKey, keyIn, lists, placeIn } from '../db/indexes';
import type { Stored } from '../db/schema';
import { joinedTerms, marksOf, matchesJoined, mayMatchMarks } from './joinedTerms';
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
  /** In step with the entries. */
  private readonly marks: number[] = [];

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
    const [mayMatch, isMatch] = [mayMatchMarks(search), matchesJoined(search)];
    for (let index = 0; index < this.marks.length && rows.length <= limit; index += 1) {
      const entry = mayMatch(this.marks[index] ?? 0) ? this.entries[index] : undefined;
      if (entry && isMatch(entry.terms) && (keyIn(entry.row, list) ?? '') > (after ?? ''))
        rows.push(entry.row);
    }
    return pageOf(rows, reading);
  }

  private add(entry: Entry<Row>): void {
    const { row, place } = entry;
    this.byId.set(row.id, entry);
    const index = this.startOf(place);
    this.entries.splice(index, 0, entry);
    this.marks.splice(index, 0, marksOf(entry.terms.split(' ')));
    for (const code of codesIn(row)) this.byCode.set(code, [...this.withCode(code), row]);
  }

  private remove(id: string): void {
    const entry = this.byId.get(id);
    if (!entry) return;
    this.byId.delete(id);
    const index = this.entries.indexOf(entry, this.startOf(entry.place));
    this.entries.splice(index, 1);
    this.marks.splice(index, 1);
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
