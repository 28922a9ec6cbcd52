import { setImmediate } from 'node:timers/promises';
import type { Overview } from '@shared/host/storage';
import { EMPTY_HEAD, JournalError } from '@shared/journal/entry';
import { writeIn } from '@shared/journal/line';
import { z } from 'zod';
import type { BookFolder } from '../folder/book';
import { comesAfter, verifiedHeader } from '../folder/entryHeader';
import { parseJson } from '../online/http';

const COUNTED = ['orders', 'products', 'customers'] as const;

const writeSchema = z.object({
  put: z.array(z.looseObject({ id: z.string() })),
  remove: z.array(z.string()),
  changed: z.record(z.string(), z.unknown()).optional(),
});

function written(line: string, table: string): z.output<typeof writeSchema> {
  return writeSchema.safeParse(parseJson(writeIn(line, table) ?? '{}')).data ?? { put: [], remove: [] };
}

/**
 * Summarises a book. It starts from the checkpoint's figures, then reads the later entries and checks their hash chain.
 * With no checkpoint it reads the whole journal.
 */
export async function overviewOf(book: BookFolder): Promise<Overview> {
  const { manifest } = book.checkpoint ?? {};
  const none = { shopName: '', lastEntryAt: '', lastInvoice: '', series: {}, prefixes: {} };
  const overview: Overview = structuredClone(
    manifest?.overview ?? { ...none, orders: 0, products: 0, customers: 0 },
  );
  const [added, removed] = [new Set<string>(), new Set<string>()];
  let lastInvoiceAt = overview.lastEntryAt;

  const note = (line: string, at: string): void => {
    for (const table of COUNTED) {
      const { put, remove, changed } = written(line, table);
      for (const { id, revision = 1 } of put)
        if (revision === 1 && !changed?.[id]) added.add(`${table}|${id}`);
      for (const id of remove) removed.add(`${table}|${id}`);
    }
    for (const { name } of written(line, 'shop').put) overview.shopName = String(name);
    for (const { id, last } of written(line, 'series').put) overview.series[id] = Number(last);
    for (const { id, prefix } of written(line, 'tills').put) overview.prefixes[id] = String(prefix);
    const invoice =
      at >= lastInvoiceAt && written(line, 'documents').put.findLast(({ kind }) => kind === 'invoice');
    if (invoice) [overview.lastInvoice, lastInvoiceAt] = [String(invoice.number), at];
    if (at > overview.lastEntryAt) overview.lastEntryAt = at;
  };
  for (const journal of book.chains)
    for (let head = manifest?.heads[journal.till] ?? EMPTY_HEAD; head.sequence < journal.head.sequence;) {
      await setImmediate();
      for (const line of journal.read(head.sequence)) {
        const header = verifiedHeader(line);
        if (!comesAfter(header, head))
          throw new JournalError('journalDamaged', head.sequence + 1, journal.till);
        note(line, header.at);
        head = header;
      }
    }

  const count = (ids: Set<string>, table: string): number =>
    [...ids].filter((id) => id.startsWith(`${table}|`)).length;
  for (const table of COUNTED) overview[table] += count(added, table) - count(removed, table);
  return overview;
}
