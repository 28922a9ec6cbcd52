import { createHash } from 'node:crypto';
import { type Head, JOURNAL_VERSION, JournalError, unseal } from '@shared/journal/entry';
import type { Instant } from '@shared/time/days';

const OPENING = '{"hash":"';
const BODY_STARTS = OPENING.length + 64 + '","entry":'.length;
const HEADING =
  /^\{"version":(\d+),"sequence":(\d+),"previous":"(\w*)","commandId":"[^"]*","till":"([\w-]+)","at":"([^"]+)"/;

/** An entry's place in its chain. */
export interface Seal extends Head {
  version: number;
  previous: string;
  till: string;
  at: Instant;
}

/** Checks a line's hash and reads its place. Where it can, it leaves the rows unparsed, which is most of the work. */
export function sealOf(line: string): Seal | null {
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
  // A till's id becomes the name of a folder.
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

export function comesAfter(seal: Seal | null, head: Head): seal is Seal {
  return seal !== null && seal.sequence === head.sequence + 1 && seal.previous === head.hash;
}
