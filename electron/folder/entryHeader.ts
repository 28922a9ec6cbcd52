import { type Head, JOURNAL_VERSION, JournalError, unseal } from '@shared/journal/entry';
import { splitLine } from '@shared/journal/line';
import type { Instant } from '@shared/time/days';
import { sha256 } from './files';

const HEADING =
  /^\{"version":(\d+),"sequence":(\d+),"previous":"(\w*)","commandId":"[^"]*","till":"([\w-]+)","at":"([^"]+)"/;

/** The fields that place a journal entry in its till's hash chain. */
export interface EntryHeader extends Head {
  version: number;
  previous: string;
  till: string;
  at: Instant;
}

/**
 * Checks a line's hash and returns its header, or null if the line is damaged. It avoids parsing the entry's
 * rows where it can, because that is most of the work.
 */
export function verifiedHeader(line: string): EntryHeader | null {
  const { hash, body = '' } = splitLine(line, sha256) ?? {};
  if (hash === undefined) return null;
  const [, version, sequence, previous = '', till, at = ''] = HEADING.exec(body) ?? [];
  if (Number(version) > JOURNAL_VERSION) throw new JournalError('journalNewer', Number(sequence));
  const entry = till
    ? { version: Number(version), sequence: Number(sequence), previous, till, at }
    : unseal(line)?.entry;
  // A till's id is used as a folder name, so it must be safe as one.
  return entry && /^[\w-]{1,64}$/.test(entry.till)
    ? {
        version: entry.version,
        sequence: entry.sequence,
        previous: entry.previous,
        till: entry.till,
        at: entry.at,
        hash,
      }
    : null;
}

export function comesAfter(header: EntryHeader | null, head: Head): header is EntryHeader {
  return header !== null && header.sequence === head.sequence + 1 && header.previous === head.hash;
}

/** Checks that lines continue a till's hash chain from the head `from`, and returns the new head. */
export function checkChain(lines: readonly string[], till: string, from: Head): Head {
  return lines.reduce<Head>((head, line) => {
    const header = verifiedHeader(line);
    if (!comesAfter(header, head) || header.till !== till)
      throw new JournalError('journalDamaged', head.sequence + 1, till);
    return { sequence: header.sequence, hash: header.hash };
  }, from);
}

/** The head just before these lines, according to the first line's header. */
export function headBefore(lines: readonly string[], first: number): Head {
  return { sequence: first - 1, hash: first === 1 ? '' : (verifiedHeader(lines[0] ?? '')?.previous ?? '') };
}
