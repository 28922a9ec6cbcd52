import { createHash } from 'node:crypto';
import { type Head, JOURNAL_VERSION, JournalError, unseal } from '@shared/journal/entry';
import type { Instant } from '@shared/time/days';

const OPENING = '{"hash":"';
const BODY_STARTS = OPENING.length + 64 + '","entry":'.length;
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
  const hash = line.slice(OPENING.length, OPENING.length + 64);
  const body = line.slice(BODY_STARTS, line.endsWith('\r') ? -2 : -1);
  if (
    createHash('sha256').update(body).digest('hex') !== hash ||
    !line.startsWith(OPENING) ||
    !/\}\r?$/.test(line.slice(-2))
  )
    return null;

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
