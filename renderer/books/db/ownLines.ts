import { type SealedEntry, unseal } from '@shared/journal/entry';
import type { CommandRow, JournalRow, Tables } from './schema';

/** How many of this till's journal entries IndexedDB keeps, which covers a busy day between two backups. */
export const LINES_KEPT = 1000;
const LINES_PER_STEP = 100;

export function journalRowOf({ sequence, hash, line, entry }: SealedEntry): JournalRow {
  return { sequence, hash, line, commandId: entry.commandId };
}

/** The result goes through JSON, so that a repeat gets the same answer before and after a rebuild. */
export function commandRowOf({ entry: { commandId, request, result } }: SealedEntry): CommandRow {
  return JSON.parse(JSON.stringify({ id: commandId, request, result })) as CommandRow;
}

export function commandRowsIn(rows: readonly JournalRow[]): CommandRow[] {
  return rows.flatMap(({ line }) => unseal(line) ?? []).map(commandRowOf);
}

/** Also looks in `journal`, because an earlier release stored commands only there until `trimLines` copies them over. */
export async function findCommand(tables: Tables, commandId: string): Promise<CommandRow | undefined> {
  const [row, line] = await Promise.all([tables.commands.get(commandId), tables.journal.get({ commandId })]);
  return row ?? commandRowsIn(line ? [line] : [])[0];
}

/** Deletes one batch of old journal entries from IndexedDB, keeping their command results. Returns whether there were any. */
export async function trimLines(tables: Tables, head: number): Promise<boolean> {
  const old = await tables.journal
    .where('sequence')
    .belowOrEqual(head - LINES_KEPT)
    .limit(LINES_PER_STEP)
    .toArray();
  const known = await tables.commands.bulkGet(old.map(({ commandId }) => commandId));
  await tables.commands.bulkPut(commandRowsIn(old.filter((_row, index) => !known[index])));
  await tables.journal.bulkDelete(old.map(({ sequence }) => sequence));
  return old.length > 0;
}
