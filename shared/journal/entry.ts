import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';

export const JOURNAL_VERSION = 3;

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
});

const stampSchema = entrySchema.pick({ version: true, sequence: true });

/** One command: every row that it wrote or removed. */
export type JournalEntry = z.output<typeof entrySchema>;

export interface Head {
  sequence: number;
  hash: string;
}

export const EMPTY_HEAD: Head = { sequence: 0, hash: '' };

export interface SealedEntry extends Head {
  line: string;
  entry: JournalEntry;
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
function hashOf(body: string): string {
  return bytesToHex(sha256(utf8ToBytes(body)));
}

/** The hash covers the entry's exact text, so that checking it never depends on re-serialising. */
export function seal(entry: JournalEntry): SealedEntry {
  const body = JSON.stringify(entry);
  const hash = hashOf(body);
  return { sequence: entry.sequence, hash, line: `{"hash":"${hash}","entry":${body}}`, entry };
}

/** Reads one line, or returns null when it is torn or altered. */
export function unseal(line: string): SealedEntry | null {
  const [, hash, body] = /^\{"hash":"([0-9a-f]{64})","entry":(.*)\}\r?$/s.exec(line) ?? [];
  if (hash === undefined || body === undefined || hashOf(body) !== hash) return null;
  let parsed: unknown;
  try {
    parsed = JSON.parse(body);
  } catch {
    return null;
  }
  const stamp = stampSchema.safeParse(parsed).data;
  if (stamp && stamp.version > JOURNAL_VERSION) throw new JournalError('journalNewer', stamp.sequence);
  const entry = entrySchema.safeParse(parsed).data;
  return entry ? { sequence: entry.sequence, hash, line, entry } : null;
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
