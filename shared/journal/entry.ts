import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { type Details, type Digest, type Line, digestOf, joinLine, splitLine } from './line';
import { type PersonalFields, separate, withValues } from './personal';

export const JOURNAL_VERSION = 4;

const entrySchema = z.object({
  version: z.number().int(),
  till: z.string(),
  sequence: z.number().int().min(1),
  /** The hash of the entry before, or empty for the first. */
  previous: z.string(),
  at: z.string(),
  actor: z.looseObject({ type: z.string() }),
  command: z.string(),
  commandId: z.string(),
  /** Since version 2: a clock that only goes forward, and how far this till had read each other till's journal. */
  clock: z.number().optional(),
  seen: z.record(z.string(), z.number()).optional(),
  request: z.string().optional(),
  result: z.unknown().optional(),
  writes: z.array(
    z.object({
      table: z.string(),
      // Checked without being copied, since rows are nearly all of an entry.
      put: z.array(
        z.custom<{ id: string } & Record<string, unknown>>(
          (row) => typeof row === 'object' && row !== null && 'id' in row && typeof row.id === 'string',
        ),
      ),
      remove: z.array(z.string()),
      /** For rows that merge and already existed: the fields that changed, by id. */
      changed: z.record(z.string(), z.array(z.string())).optional(),
    }),
  ),
  /** Since version 4: the rows whose personal details are kept beside the entry. It is always the last field. */
  digests: z.array(z.tuple([z.number(), z.number(), z.string()])).optional(),
});

const stampSchema = entrySchema.pick({ version: true, sequence: true });

/** One command: every row that it wrote or removed. */
export type JournalEntry = z.output<typeof entrySchema>;

export interface Head {
  sequence: number;
  hash: string;
}

export const headsSchema = z.record(z.string(), z.object({ sequence: z.number().int(), hash: z.string() }));

/** The last entry of each till's journal. */
export type Heads = Record<string, Head>;

export const EMPTY_HEAD: Head = { sequence: 0, hash: '' };

export interface SealedEntry extends Head {
  line: string;
  entry: JournalEntry;
  resealed?: string;
}

export class JournalError extends Error {
  override readonly name = 'JournalError';

  constructor(
    readonly code: 'journalDamaged' | 'journalNewer' | 'journalConflict',
    readonly sequence: number,
    readonly till = '',
  ) {
    super(`${code} at entry ${sequence}`);
  }
}

// Synchronous on purpose: awaiting `crypto.subtle` would end the IndexedDB transaction.
export function hashOf(body: string): string {
  return bytesToHex(sha256(utf8ToBytes(body)));
}

export function entriesIn(heads: Heads): number {
  return Object.values(heads).reduce((total, { sequence }) => total + sequence, 0);
}

/** Writes an entry with its personal details beside it, so that they can be erased while its hash still holds. */
export function withDetailsBeside(
  entry: JournalEntry,
  fields: PersonalFields,
  saltOf: (place: number) => string,
): Pick<Line, 'body' | 'personal'> {
  const digests: Digest[] = [];
  const personal: Details[] = [];
  const writes = entry.writes.map((write, writeAt) => ({
    ...write,
    put: write.put.map((row, rowAt) => {
      const parts = separate(row, fields[write.table]);
      if (!parts) return row;
      const details: Details = [saltOf(personal.length), parts.details];
      personal.push(details);
      digests.push([writeAt, rowAt, digestOf(details, hashOf)]);
      return parts.blanked;
    }),
  }));
  return { body: JSON.stringify({ ...entry, writes, ...(digests.length > 0 && { digests }) }), personal };
}

/** The hash covers the entry's exact text, so that checking it never depends on re-serialising. */
export function seal(entry: JournalEntry, fields: PersonalFields = {}): SealedEntry {
  const parts = withDetailsBeside(entry, fields, () => bytesToHex(randomBytes(12)));
  const hash = hashOf(parts.body);
  return { sequence: entry.sequence, hash, line: joinLine({ hash, ...parts }), entry };
}

/** Reads one line, with its personal details back in their rows. It returns null when the line is torn or altered. */
export function unseal(line: string): SealedEntry | null {
  const parts = splitLine(line, hashOf);
  if (!parts) return null;
  let parsed: unknown;
  try {
    parsed = JSON.parse(parts.body);
  } catch {
    return null;
  }
  const stamp = stampSchema.safeParse(parsed).data;
  if (stamp && stamp.version > JOURNAL_VERSION) throw new JournalError('journalNewer', stamp.sequence);
  const entry = entrySchema.safeParse(parsed).data;
  if (!entry) return null;
  for (const [at, [write, place]] of (entry.digests ?? []).entries()) {
    const [rows, details] = [entry.writes[write]?.put, parts.personal[at]];
    if (rows?.[place] && details) rows[place] = withValues(rows[place], details[1]);
  }
  return { sequence: entry.sequence, hash: parts.hash, line, entry, resealed: parts.resealed };
}

export function follows({ entry }: SealedEntry, head: Head): boolean {
  return entry.sequence === head.sequence + 1 && entry.previous === head.hash;
}

/** Reads lines that must continue the chain from `head`, and names the first that does not. */
export function readChain(lines: readonly string[], head: Head): SealedEntry[] {
  let last = head;
  return lines.map((line) => {
    const sealed = unseal(line);
    if (!sealed || !follows(sealed, last)) throw new JournalError('journalDamaged', last.sequence + 1);
    last = sealed;
    return sealed;
  });
}
