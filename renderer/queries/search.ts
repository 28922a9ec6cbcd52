import type { Collection } from 'dexie';
import { type Search, matches } from '@shared/search/search';
import { keyIn, lists, termsIn, wordIn } from '../db/indexes';
import type { Stored } from '../db/schema';
import {
  type Reading,
  FEW,
  type Indexed,
  LAST,
  type Page,
  fewIds,
  idsIn,
  pageOf,
  readAmong,
  readList,
  readSifted,
} from './lists';

/** A prefix that begins more words than this is so common that walking the list finds matches sooner. */
const MOST_WORDS = 8;
const MOST_TYPED = 6;
const MOST_SIFTED = 20_000;

/** Where the rows that match one typed word are: a run of keys for each word that it begins, and a few rows by code. */
interface Hits {
  runs: string[];
  ids: string[];
}

async function runsStarting<Row>(table: Indexed<Row>, prefix: string): Promise<string[] | null> {
  const runs: string[] = [];
  const start = lists.words + prefix;
  while (runs.length <= MOST_WORDS) {
    const after = runs.length > 0 ? runs.at(-1) + LAST : start;
    const key = await table
      .where('index')
      .between(after, start + LAST)
      .firstKey();
    if (typeof key !== 'string') return runs;
    runs.push(lists.ofWord(wordIn(key)));
  }
  return null;
}

/**
 * The rows in every word's runs. The runs are in the list's order, so only keys are read, a stretch at a time, and
 * the cost does not grow with the table.
 */
async function readCommon<Row>(
  table: Indexed<Row>,
  words: readonly Hits[],
  also: readonly string[],
  reading: Reading<Row>,
): Promise<Page<Row>> {
  const { list, from = '', to = '', descending = false, limit } = reading;
  const rows: Stored<Row>[] = [];
  const placeIn = (run: string, row: Stored<Row> | undefined): string =>
    (row && keyIn(row, run)?.slice(run.length)) ?? '';
  let after = reading.after?.slice(list.length);
  const restOf = (run: string): Collection<Stored<Row>, string> => {
    const range = table
      .where('index')
      .between(
        run + (!descending && after ? after : from),
        run + (descending && after ? after : to + LAST),
        false,
        false,
      );
    return descending ? range.reverse() : range;
  };
  const inOrder = (places: string[]): string[] =>
    descending ? places.toSorted().toReversed() : places.toSorted();
  /** No match comes before the word whose rows start last, so all up to there is skipped. */
  const leap = async (): Promise<string | undefined> => {
    const startsOf = async ({ runs }: Hits): Promise<string[]> => {
      const keys = await Promise.all(
        runs.map(
          async (run) => ((await restOf(run).firstKey()) as string | undefined)?.slice(run.length) ?? [],
        ),
      );
      return inOrder(keys.flat()).slice(0, 1);
    };
    const starts = (await Promise.all(words.filter(({ ids }) => ids.length === 0).map(startsOf))).flat();
    return inOrder([
      ...starts.map((start) => (descending ? `${start}\0` : start.slice(0, -1))),
      ...(after === undefined ? [] : [after]),
    ]).at(-1);
  };

  for (let size = (limit + 1) * (words.length > 1 ? 8 : 1); ; size *= 3) {
    if (words.length > 1 && also.length === 0) after = await leap();
    const stretchOf = async (run: string): Promise<{ ids: string[]; end: string | null }> => {
      const ids = await restOf(run).limit(size).primaryKeys();
      return { ids, end: ids.length < size ? null : placeIn(run, await table.get(ids.at(-1) ?? '')) };
    };
    const stretches = await Promise.all(words.map(({ runs }) => Promise.all(runs.map(stretchOf))));
    const sets = words.map(
      ({ ids }, index) => new Set([...ids, ...(stretches[index] ?? []).flatMap((stretch) => stretch.ids)]),
    );
    // A word with few rows left settles it, however common the others are.
    const rare = sets.find(
      (set, index) =>
        (set.size <= FEW / 4 || stretches[index]?.length === 0) &&
        stretches[index]?.every(({ end }) => end === null),
    );
    const ends = rare
      ? []
      : stretches
          .flat()
          .flatMap(({ end }) => end ?? [])
          .toSorted();
    const end = descending ? ends.at(-1) : ends[0];
    const ids = [...(rare ?? sets[0] ?? [])].filter((id) => rare ?? sets.every((set) => set.has(id)));
    const isWithin = (row: Stored<Row>): boolean =>
      end === undefined || (descending ? placeIn(list, row) >= end : placeIn(list, row) <= end);

    const page = await readAmong(table, [...ids, ...also], {
      ...reading,
      after: after === undefined ? null : list + after,
      limit: limit + 1,
      keep: (row) => isWithin(row) && (reading.keep?.(row) ?? true),
    });
    rows.push(...(page.rows as Stored<Row>[]));
    if (rows.length > limit || end === undefined) return pageOf(rows, reading);
    after = end;
  }
}

/** For a prefix of many codes or words, such as the first digits of a phone number. */
async function readFrequent<Row>(
  table: Indexed<Row>,
  prefix: string,
  reading: Reading<Row>,
): Promise<Page<Row>> {
  const { rows: sample } = await readList(table, { ...reading, keep: undefined });
  const isDense = sample.filter((row) => reading.keep?.(row as Stored<Row>)).length >= sample.length / 4;
  if (isDense) return readList(table, reading);
  const ids = (
    await Promise.all([lists.terms, lists.words].map((list) => idsIn(table, list + prefix, MOST_SIFTED)))
  ).flat();
  return ids.length < MOST_SIFTED ? readSifted(table, new Set(ids), reading) : readList(table, reading);
}

/** A page of the rows that match a search. `isSorted` is for a list that is not in its table's usual order. */
export async function searchList<Row>(
  table: Indexed<Row>,
  search: Search,
  reading: Reading<Row>,
  isSorted = false,
): Promise<Page<Row>> {
  if (search.compact === '') return readList(table, reading);
  const filtered = {
    ...reading,
    keep: (row: Stored<Row>) => matches(termsIn(row), search) && (reading.keep?.(row) ?? true),
  };
  const fewWith = async (prefix: string): Promise<string[] | null> => {
    const [byCode, byWord] = await Promise.all([
      fewIds(table, lists.terms + prefix),
      fewIds(table, lists.words + prefix),
    ]);
    return byCode && byWord && [...byCode, ...byWord];
  };
  const hitsOf = async (prefix: string): Promise<Hits | null> => {
    const [runs, ids] = await Promise.all([
      isSorted ? null : runsStarting(table, prefix),
      fewIds(table, lists.terms + prefix),
    ]);
    const few = ids && !runs ? await fewIds(table, lists.words + prefix) : [];
    return ids && few && { runs: runs ?? [], ids: [...ids, ...few] };
  };
  const isPhrase = search.words.length > 1;
  const [runTogether, ...hits] = await Promise.all([
    isPhrase ? fewWith(search.compact) : [],
    ...(isPhrase ? search.words.slice(0, MOST_TYPED) : [search.compact]).map(hitsOf),
  ]);
  const usable = hits.filter((word) => word !== null);
  if (runTogether && usable.length > 0) return readCommon(table, usable, runTogether, filtered);
  return isPhrase ? readList(table, filtered) : readFrequent(table, search.compact, filtered);
}
