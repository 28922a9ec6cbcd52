import { type Search, matches } from '@shared/search/search';
import { lists, termsIn, wordIn } from '../db/indexes';
import type { Stored } from '../db/schema';
import { type Reading, type Indexed, LAST, type Page, fewIds, idsIn, readList, readSifted } from './lists';
import { type Hits, readCommon } from './wordRuns';

/** A prefix that begins more words than this is so common that walking the list finds matches sooner. */
const MOST_WORDS = 8;
const MOST_TYPED = 6;
/** With more matches than this, walking the list meets them sooner than their keys are read. */
const MOST_SIFTED = 1500;
/** So few digits begin a good share of all phone numbers. */
const SHORT_PREFIX = 3;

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

/** For a prefix of many codes or words, such as the first digits of a phone number. */
async function readFrequent<Row>(
  table: Indexed<Row>,
  prefix: string,
  reading: Reading<Row>,
): Promise<Page<Row>> {
  if (prefix.length <= SHORT_PREFIX) return readList(table, reading);
  const ids = (
    await Promise.all([lists.terms, lists.words].map((list) => idsIn(table, list + prefix, MOST_SIFTED)))
  ).flat();
  return ids.length < MOST_SIFTED ? readSifted(table, new Set(ids), reading) : readList(table, reading);
}

async function readMatches<Row>(
  table: Indexed<Row>,
  search: Search,
  reading: Reading<Row>,
  isSorted: boolean,
): Promise<Page<Row>> {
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

/** A page of the rows that match a search. `isSorted` is for a list that is not in its table's usual order. */
export function searchList<Row>(
  table: Indexed<Row>,
  search: Search,
  reading: Reading<Row>,
  isSorted = false,
): Promise<Page<Row>> {
  if (search.compact === '') return readList(table, reading);
  // One transaction, so that a key that was read still leads to its row.
  return table.db.transaction('r', table, async (transaction) =>
    readMatches(transaction.table<Stored<Row>, string>(table.name), search, reading, isSorted),
  );
}
