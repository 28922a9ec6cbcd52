import { z } from 'zod';
import { type JournalEntry, hashOf, withDetailsBeside } from './entry';
import { type Line, joinLine, splitLine } from './line';
import { personalFieldsSchema, separate } from './personal';

/** An instruction to erase one customer. It holds only ids, and every till applies it to its own copy of the books. */
export const erasureSchema = z.object({
  id: z.string(),
  /** The entry that holds the erasure. Anything that a till writes after seeing that entry is not erased. */
  till: z.string(),
  sequence: z.number().int(),
  at: z.string(),
  /** The customer, and the duplicates that were merged into them. */
  customers: z.array(z.string()),
  /** The ids of their orders, due invoices, subscriptions and other rows. */
  subjects: z.array(z.string()),
  /** How far each till's journal was searched for rows that name the customer. */
  searched: z.record(z.string(), z.number()),
  /** The personal fields as defined by the erasing release, so that every till rewrites an old entry identically. */
  fields: personalFieldsSchema,
  /** The new hashes of old entries that had to be rewritten, so that the hash chain covers their new text. */
  resealed: z.array(z.string()),
});
export type Erasure = z.output<typeof erasureSchema>;

/** What is known of an erasure before its command runs. */
export const erasureScopeSchema = erasureSchema.pick({ customers: true, subjects: true, fields: true });

type Link = { id?: string } | null | undefined;

/** The fields by which a row may refer to its order or customer. None of them is personal. */
interface Linked {
  id: string;
  orderId?: string | null;
  customerId?: string | null;
  subject?: Link;
  customer?: Link;
  buyer?: Link;
  quote?: { customer?: Link };
  basket?: { customerId?: string | null };
}

type Placed = Pick<JournalEntry, 'till' | 'sequence' | 'seen' | 'writes'>;

const idSets = new WeakMap<Erasure, Set<unknown>>();

function idsOf(erasure: Erasure): Set<unknown> {
  const ids = idSets.get(erasure) ?? new Set<unknown>([...erasure.customers, ...erasure.subjects]);
  idSets.set(erasure, ids);
  return ids;
}

/** Whether a row is one of those that an erasure lists, or is part of one. */
export function isListed(
  { id, orderId, subject }: Pick<Linked, 'id' | 'orderId' | 'subject'>,
  erasure: Erasure,
): boolean {
  return [id, orderId, subject?.id].some((named) => idsOf(erasure).has(named));
}

function namesCustomer(row: Linked, { customers }: Erasure): boolean {
  return [
    row.customerId,
    row.customer?.id,
    row.buyer?.id,
    row.quote?.customer?.id,
    row.basket?.customerId,
  ].some((id) => id && customers.includes(id));
}

/**
 * The rows of an entry that an erasure applies to. A row that only names the customer, such as an order later given to
 * someone else, is erased only in the searched part of the journal. Another till's concurrent sale stays intact.
 */
export function rowsErased(entry: Placed, erasure: Erasure): Linked[] {
  const { till, sequence, seen, writes } = entry;
  const known = till === erasure.till ? sequence : (seen?.[erasure.till] ?? 0);
  if (known >= erasure.sequence) return [];
  const rows: Linked[] = writes.flatMap(({ put }) => put);
  const isSearched = sequence <= (erasure.searched[till] ?? erasure.searched['*'] ?? 0);
  const naming = new Set<unknown>(
    isSearched ? rows.filter((row) => namesCustomer(row, erasure)).map(({ id }) => id) : [],
  );
  return rows.filter((row) => isListed(row, erasure) || naming.has(row.id) || naming.has(row.orderId));
}

/** Widens an erasure to every entry. It is for entries outside the books, such as those that a restore left behind. */
export function everywhere(erasure: Erasure): Erasure {
  return { ...erasure, sequence: Infinity, searched: { '*': Infinity } };
}

/** An entry as it will read once the erasures have been applied to its journal line. */
export function afterErasures(entry: JournalEntry, erasures: readonly Erasure[]): JournalEntry {
  return erasures.reduce((next, erasure) => {
    const erased = new Set<unknown>(rowsErased(next, erasure));
    const writes = next.writes.map((write) => ({
      ...write,
      put: write.put.map(
        (row) => (erased.has(row) && separate(row, erasure.fields[write.table])?.blanked) || row,
      ),
    }));
    return erased.size > 0 ? { ...next, writes } : next;
  }, entry);
}

/** A pattern for text that the erasures may apply to, so that most of a journal need not be parsed. */
export function patternOf(erasures: readonly Erasure[]): RegExp {
  const ids = erasures.flatMap(({ customers, subjects }) => [...customers, ...subjects]);
  return new RegExp(
    ids
      .map((id) =>
        JSON.stringify(id)
          .slice(1, -1)
          .replace(/[^\w-]/g, '.'),
      )
      .join('|'),
  );
}

function eraseFrom(line: Line, erasure: Erasure): Line {
  const entry = JSON.parse(line.body) as JournalEntry;
  const erased = new Set<unknown>(rowsErased(entry, erasure));
  if (entry.digests) {
    const personal = entry.digests.map(([write, row], at) =>
      erased.has(entry.writes[write]?.put[row]) ? null : (line.personal[at] ?? null),
    );
    return { ...line, personal };
  }
  const hasDetails = entry.writes.some(({ table, put }) =>
    put.some((row) => erased.has(row) && separate(row, erasure.fields[table])),
  );
  if (!hasDetails) return line;
  // An old entry's hash covers its details. The salts are derived from its text, so every till gets the same result.
  const seed = hashOf(`salt|${line.body}`);
  const parts = withDetailsBeside(entry, erasure.fields, (place) => hashOf(seed + place).slice(0, 24));
  return eraseFrom({ hash: line.hash, resealed: hashOf(parts.body), ...parts }, erasure);
}

/** A line with the erasures applied. Null if the line is damaged. */
export function erasedLine(line: string, erasures: readonly Erasure[]): string | null {
  const parts = splitLine(line, hashOf);
  return parts && joinLine(erasures.reduce(eraseFrom, parts));
}

/** Whether an erasure justifies a rewritten old entry: it lists the new hash, or the entry is past what it searched. */
export function allowsResealing(erasure: Erasure, { till, sequence }: Placed, resealed: string): boolean {
  return erasure.resealed.includes(resealed) || sequence > (erasure.searched[till] ?? 0);
}
