import { sumBy } from '@shared/money/money';
import type { Collection } from 'dexie';
import { keyIn } from '../db/indexes';
import type { Stored } from '../db/schema';
import {
  FEW,
  type Indexed,
  type Page,
  type Reading,
  isLongEnough,
  pageAmong,
  pageOf,
  readAmong,
  restOf,
} from './lists';

/** Where the rows that match one typed word are: a run of keys for each word that it begins, and a few rows by code. */
export interface Hits {
  runs: string[];
  ids: string[];
}

/** The next ids of one run, in the list's order. */
interface Stretch {
  run: string;
  ids: string[];
  /** Whether the run goes on after them. */
  isCut: boolean;
}

const MOST_LEAPS = 8;
const MOST_KEYS = 400;

/** A place in the list, shared by all runs. */
class Position<Row> {
  after: string | undefined;

  constructor(
    private readonly table: Indexed<Row>,
    private readonly reading: Reading<Row>,
  ) {
    this.after = reading.after?.slice(reading.list.length);
  }

  inOrder(places: readonly string[]): string[] {
    return this.reading.descending ? places.toSorted().toReversed() : places.toSorted();
  }

  async stretchOf(run: string, size: number): Promise<Stretch> {
    const ids = await this.restOf(run).limit(size).primaryKeys();
    return { run, ids, isCut: ids.length === size };
  }

  /** No match comes before the word whose rows start last, so all up to there is skipped. */
  async leap(words: readonly Hits[]): Promise<void> {
    const startOf = async ({ runs }: Hits): Promise<string[]> => {
      const keys = await Promise.all(runs.map((run) => this.restOf(run).firstKey()));
      return this.inOrder(
        runs.flatMap((run, index) => (keys[index] as string | undefined)?.slice(run.length) ?? []),
      ).slice(0, 1);
    };
    // In a list by name, rows with a word lie together. In one by date, newest first, a second leap gains little.
    const most = this.reading.descending ? 1 : MOST_LEAPS;
    for (let leaps = 0, earlier: string | undefined; leaps < most; leaps += 1) {
      const starts = await Promise.all(words.filter(({ ids }) => ids.length === 0).map(startOf));
      const start = this.inOrder(starts.flat()).at(-1);
      if (start === undefined || start === earlier) return;
      earlier = start;
      const justBefore = this.reading.descending ? `${start}\0` : start.slice(0, -1);
      this.after = this.inOrder([justBefore, this.after ?? justBefore]).at(-1);
    }
  }

  private restOf(run: string): Collection<Stored<Row>, string> {
    return restOf(this.table, { ...this.reading, list: run }, this.after ? run + this.after : null);
  }
}

/**
 * The rows that match every word, and those in `also`. The runs are in the list's order, so keys are read a stretch at
 * a time and rows only where they can be on the page. The cost does not grow with the table.
 */
export async function readCommon<Row>(
  table: Indexed<Row>,
  words: readonly Hits[],
  also: readonly string[],
  reading: Reading<Row>,
): Promise<Page<Row>> {
  const { list, limit, keep } = reading;
  const position = new Position(table, reading);
  const rows: Stored<Row>[] = [];

  for (let size = limit + 1, keys = 0; ;) {
    if (words.length > 1 && also.length === 0) await position.leap(words);
    const wanted = Math.max(limit + 1, Math.floor(size / 4));
    const found = await Promise.all(
      words.map(async ({ runs, ids: byCode }) => {
        const stretches = await Promise.all(runs.map((run) => position.stretchOf(run, size)));
        const ids = new Set([...byCode, ...stretches.flatMap((stretch) => stretch.ids)]);
        return { byCode, stretches, ids, isWhole: stretches.every(({ isCut }) => !isCut) };
      }),
    );
    const rest = {
      ...reading,
      after: position.after === undefined ? null : list + position.after,
      limit: limit + 1,
    };

    // A word with few rows left settles it, however common the others are.
    const whole = found.filter(({ isWhole }) => isWhole);
    const left = [...(whole[0]?.ids ?? [])].filter((id) => whole.every(({ ids }) => ids.has(id)));
    if (
      whole.length > 0 &&
      (left.length <= Math.min(wanted * 2, FEW / 4) || whole.some(({ stretches }) => stretches.length === 0))
    )
      return pageOf(
        [...rows, ...((await readAmong(table, [...left, ...also], rest)).rows as Stored<Row>[])],
        reading,
      );

    const [lead] = found.toSorted((a, b) => a.stretches.length - b.stretches.length);
    const isInAll = (id: string): boolean => found.every(({ ids }) => ids.has(id));
    const candidates = (lead?.stretches ?? []).map(({ run, ids }): Stretch => {
      const hits = ids.filter(isInAll);
      return { run, ids: hits.slice(0, wanted), isCut: hits.length > wanted };
    });
    // Nothing is known beyond the first place at which a run was cut.
    const cuts = [...candidates, ...found.flatMap(({ stretches }) => stretches)].filter(({ isCut }) => isCut);
    const ids = [
      ...new Set([
        ...candidates.flatMap((stretch) => stretch.ids),
        ...(lead?.byCode.filter(isInAll) ?? []),
        ...also,
        ...cuts.flatMap((cut) => cut.ids.slice(-1)),
      ]),
    ];
    const read = await table.bulkGet(ids);
    const placeOf = (row: Stored<Row> | undefined, run: string): string =>
      (row && keyIn(row, run)?.slice(run.length)) ?? '';
    const [end] = position.inOrder(
      cuts.map((cut) => placeOf(read[ids.indexOf(cut.ids.at(-1) ?? '')], cut.run)),
    );
    const isWithin = (row: Stored<Row>): boolean =>
      end === undefined || position.inOrder([placeOf(row, list), end]).at(-1) === end;

    const page = pageAmong(read, { ...rest, keep: (row) => isWithin(row) && (keep?.(row) ?? true) });
    rows.push(...(page.rows as Stored<Row>[]));
    if (rows.length > limit || end === undefined) return pageOf(rows, reading);
    keys += size * sumBy(words, ({ runs }) => runs.length);
    if (isLongEnough(rows, keys, reading)) return { rows, next: list + end };
    position.after = end;
    // The next stretch is as long as the last suggests will fill the page.
    const growth = Math.min(3, (limit + 2 - rows.length) / page.rows.length);
    size = Math.max(limit + 1, Math.min(MOST_KEYS, Math.ceil(size * growth)));
  }
}
