import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { BackupContents, Succession } from '@shared/host/backups';
import { EMPTY_HEAD, type Head, JournalError } from '@shared/journal/entry';
import type { Instant } from '@shared/time/days';
import { z } from 'zod';
import { BookFolder } from '../folder/book';
import { DataFolder } from '../folder/dataFolder';
import { writeAtomically } from '../folder/files';
import { ENTRIES_PER_FILE, JournalFolder } from '../folder/journal';
import { type EntryHeader, comesAfter, verifiedHeader } from '../folder/entryHeader';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';
import { type BackupHeader, readBackup } from './file';

const writesSchema = z.object({
  entry: z.object({
    writes: z.array(
      z.object({
        table: z.string(),
        put: z.array(z.looseObject({ id: z.string() })),
        remove: z.array(z.string()),
      }),
    ),
  }),
});

function writesIn(line: string): z.output<typeof writesSchema>['entry']['writes'] {
  const writes = writesSchema.safeParse(parseJson(line)).data?.entry.writes;
  if (!writes) throw new HostFault('backupDamaged');
  return writes;
}

/**
 * Finds the last number that this till issued in each series, so that a restore never issues one again. The
 * answer is null if the local journal is damaged, belongs to another shop or is older than the backup.
 */
async function numbersSince(
  dataFolder: DataFolder,
  header: BackupHeader,
  lastEntryAt: Instant,
): Promise<Pick<Succession, 'series' | 'prefix'>> {
  const unknown = { series: null, prefix: null };
  const series: Record<string, number> = {};
  let [prefix, latest]: [string | null, Instant] = [null, ''];
  try {
    const { own, heads } = dataFolder.get('shop');
    if (!Object.keys(heads).some((till) => till in header.heads)) return unknown;
    for (let head: Head = EMPTY_HEAD; head.sequence < own.head.sequence; await setImmediate()) {
      for (const line of own.read(head.sequence)) {
        const entry = verifiedHeader(line);
        if (!comesAfter(entry, head)) return unknown;
        [head, latest] = [entry, entry.at > latest ? entry.at : latest];
        for (const { table, put } of writesIn(line)) {
          if (table === 'series')
            for (const { id, last } of put) series[id.slice(own.till.length + 1)] = Number(last);
          if (table === 'tills')
            prefix = z.string().safeParse(put.find(({ id }) => id === own.till)?.prefix).data ?? prefix;
        }
      }
    }
  } catch (error) {
    if (error instanceof JournalError) return unknown;
    throw error;
  }
  return prefix && latest >= lastEntryAt ? { series, prefix } : unknown;
}

export interface Staged {
  folder: string;
  header: BackupHeader;
  contents: BackupContents;
}

/** Unpacks and checks a backup in a temporary folder. The shop's own folder is not touched. */
export async function stageBackup(dataFolder: DataFolder, path: string, passphrase: string): Promise<Staged> {
  const folder = join(dataFolder.path, 'restoring');
  rmSync(folder, { recursive: true, force: true });
  const book = new BookFolder(folder);
  const ids = { orders: new Set<string>(), products: new Set<string>(), customers: new Set<string>() };
  const seen = { shopName: '', lastInvoice: '', lastEntryAt: '', entries: 0 };
  let batch: { till: string; lines: string[] } = { till: '', lines: [] };
  const flush = (): void => {
    if (batch.lines.length > 0) book.chain(batch.till).appendAll(batch.lines);
  };

  try {
    const header = await readBackup(path, passphrase, (line, { till, at }) => {
      if (till !== batch.till || batch.lines.length === ENTRIES_PER_FILE) {
        flush();
        batch = { till, lines: [] };
      }
      batch.lines.push(line);
      seen.entries += 1;
      for (const { table, put, remove } of writesIn(line)) {
        const counted = Object.hasOwn(ids, table) ? ids[table as keyof typeof ids] : null;
        for (const { id } of put) counted?.add(id);
        for (const id of remove) counted?.delete(id);
        if (table === 'shop') seen.shopName = String(put[0]?.name);
        const invoice =
          table === 'documents' && at >= seen.lastEntryAt && put.findLast(({ kind }) => kind === 'invoice');
        if (invoice) seen.lastInvoice = String(invoice.number);
      }
      if (at > seen.lastEntryAt) seen.lastEntryAt = at;
    });
    flush();
    const { series } = await numbersSince(dataFolder, header, seen.lastEntryAt);
    return {
      folder,
      header,
      contents: {
        ...seen,
        orders: ids.orders.size,
        products: ids.products.size,
        customers: ids.customers.size,
        continuesSeries: series !== null,
      },
    };
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

/**
 * Replaces the shop's folder with the unpacked backup. The computer gets a new till id, so that it never
 * repeats a sequence number of the old till.
 */
export async function restoreStaged(
  dataFolder: DataFolder,
  { folder, header, contents }: Staged,
): Promise<void> {
  const succession: Succession = {
    of: header.till,
    ...(await numbersSince(dataFolder, header, contents.lastEntryAt)),
  };
  writeAtomically(join(folder, 'succession.json'), JSON.stringify(succession));
  dataFolder.replaceShop(folder);
}

/** Repairs a damaged journal file from the given lines or, failing that, from the automatic backups. */
export async function repairJournal(
  journal: JournalFolder,
  sequence: number,
  lines: string[],
  backupPaths: readonly string[],
): Promise<boolean> {
  if (journal.repair(sequence, lines)) return true;
  for (const path of backupPaths) {
    const near: string[] = [];
    const keep = (line: string, entry: EntryHeader): void => {
      if (entry.till === journal.till && Math.abs(entry.sequence - sequence) < ENTRIES_PER_FILE)
        near.push(line);
    };
    await readBackup(path, '', keep).catch(() => undefined);
    if (journal.repair(sequence, near)) return true;
  }
  return false;
}
