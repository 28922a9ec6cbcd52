import { createCipheriv, createDecipheriv, randomBytes, scrypt } from 'node:crypto';
import {
  appendFileSync,
  createReadStream,
  createWriteStream,
  fsyncSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable, type Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { MAX_MESSAGE_BYTES } from '@shared/host/contract';
import { EMPTY_HEAD, type Head, JournalError } from '@shared/journal/entry';
import { sumBy } from '@shared/money/money';
import { z } from 'zod';
import { BookFolder } from '../folder/book';
import { ensureFolder, withFile } from '../folder/files';
import { type EntryHeader, comesAfter, verifiedHeader } from '../folder/entryHeader';
import { failureOf } from '../host/dispatch';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';

export const BACKUP_VERSION = 1;

const FORMAT = 'tillbook-backup';
const MAX_HEADER_BYTES = 64 * 1024;
const TAG_BYTES = 16;
const SCRYPT = { N: 2 ** 15, r: 8, p: 3, maxmem: 64 * 1024 * 1024 };

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(BACKUP_VERSION),
  till: z.string(),
  heads: z.record(z.string(), z.object({ sequence: z.number().int(), hash: z.string() })),
  /** `check` is derived from the passphrase, so that a wrong passphrase can be told from a damaged file. */
  encryption: z.object({ salt: z.string(), iv: z.string().length(24), check: z.string() }).nullable(),
});
export type BackupHeader = z.output<typeof headerSchema>;

function keyOf(passphrase: string, salt: string): Promise<{ key: Buffer; check: string }> {
  return new Promise((resolve, reject) => {
    scrypt(passphrase.normalize('NFC'), Buffer.from(salt, 'hex'), 48, SCRYPT, (error, bytes) =>
      error
        ? reject(error)
        : resolve({ key: bytes.subarray(0, 32), check: bytes.subarray(32).toString('hex') }),
    );
  });
}

/**
 * Yields each journal's lines up to its head. It throws on a damaged journal, so that a bad backup never
 * replaces a good one.
 */
function* linesOf(book: BookFolder, heads: BackupHeader['heads']): Generator<string> {
  for (const [till, last] of Object.entries(heads)) {
    let head: Head = EMPTY_HEAD;
    while (head.sequence < last.sequence) {
      for (const line of book
        .chain(till)
        .read(head.sequence)
        .slice(0, last.sequence - head.sequence)) {
        const entry = verifiedHeader(line);
        if (!comesAfter(entry, head)) throw new JournalError('journalDamaged', head.sequence + 1, till);
        head = entry;
        yield `${line}\n`;
      }
    }
  }
}

/**
 * Writes a one-line JSON header and then the gzipped journals. With a passphrase, the journals are encrypted
 * with AES-256-GCM and the file ends with the authentication tag.
 */
export async function writeBackup(book: BookFolder, path: string, passphrase: string): Promise<void> {
  const [salt, iv] = [randomBytes(16).toString('hex'), randomBytes(12)];
  const secret = passphrase ? await keyOf(passphrase, salt) : null;
  const { heads } = book;
  const header: BackupHeader = {
    format: FORMAT,
    version: BACKUP_VERSION,
    till: book.own.till,
    heads,
    encryption: secret && { salt, iv: iv.toString('hex'), check: secret.check },
  };
  const heading = Buffer.from(`${JSON.stringify(header)}\n`);
  const cipher = secret && createCipheriv('aes-256-gcm', secret.key, iv).setAAD(heading);

  const temporary = `${path}.new`;
  ensureFolder(dirname(path));
  try {
    writeFileSync(temporary, heading, { mode: 0o600 });
    await pipeline([
      Readable.from(linesOf(book, heads)),
      createGzip({ level: 3 }),
      ...(cipher ? [cipher] : []),
      createWriteStream(temporary, { flags: 'a' }),
    ]);
    if (cipher) appendFileSync(temporary, cipher.getAuthTag());
    withFile(temporary, 'r+', fsyncSync);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

async function readEnds(path: string): Promise<{ heading: Buffer; tag: Buffer; size: number }> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer: start } = await file.read(Buffer.alloc(MAX_HEADER_BYTES), 0, MAX_HEADER_BYTES, 0);
    const { buffer: tag } = await file.read(
      Buffer.alloc(TAG_BYTES),
      0,
      TAG_BYTES,
      Math.max(0, size - TAG_BYTES),
    );
    return { heading: start.subarray(0, start.indexOf('\n') + 1), tag, size };
  } finally {
    await file.close();
  }
}

function headerIn(heading: Buffer): BackupHeader {
  const parsed = parseJson(heading.toString('utf8'));
  const stamp = z.object({ format: z.literal(FORMAT), version: z.number() }).safeParse(parsed).data;
  if (!stamp) throw new HostFault('notABackup');
  if (stamp.version > BACKUP_VERSION) throw new HostFault('backupNewer');
  const header = headerSchema.safeParse(parsed).data;
  if (!header) throw new HostFault('backupDamaged');
  return header;
}

export async function readHeader(path: string): Promise<BackupHeader> {
  return headerIn((await readEnds(path)).heading);
}

/**
 * Calls `take` with each line of the backup. It throws unless every journal's hash chain is unbroken and ends
 * at the head that the header names.
 */
export async function readBackup(
  path: string,
  passphrase: string,
  take: (line: string, entry: EntryHeader) => void,
): Promise<BackupHeader> {
  const { heading, tag, size } = await readEnds(path);
  const header = headerIn(heading);
  const { encryption } = header;
  const steps: Transform[] = [createGunzip()];
  if (encryption) {
    if (passphrase === '') throw new HostFault('needsPassphrase');
    const { key, check } = await keyOf(passphrase, encryption.salt);
    if (check !== encryption.check) throw new HostFault('wrongPassphrase');
    steps.unshift(
      createDecipheriv('aes-256-gcm', key, Buffer.from(encryption.iv, 'hex')).setAAD(heading).setAuthTag(tag),
    );
  }

  const reached = new Map<string, Head>();
  let rest: Buffer[] = [];
  const takeChunk = (chunk: Buffer): void => {
    let from = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', (from = end + 1))) {
      const line = Buffer.concat([...rest, chunk.subarray(from, end)]).toString('utf8');
      const entry = verifiedHeader(line);
      if (!comesAfter(entry, reached.get(entry?.till ?? '') ?? EMPTY_HEAD))
        throw new HostFault('backupDamaged');
      rest = [];
      reached.set(entry.till, entry);
      take(line, entry);
    }
    rest.push(chunk.subarray(from));
    if (sumBy(rest, ({ length }) => length) > MAX_MESSAGE_BYTES) throw new HostFault('backupDamaged');
  };

  try {
    const source = createReadStream(path, {
      start: heading.length,
      end: size - 1 - (encryption ? TAG_BYTES : 0),
    });
    await pipeline([
      source,
      ...steps,
      new Writable({ write: (chunk: Buffer, _encoding, done) => attempt(() => takeChunk(chunk), done) }),
    ]);
  } catch (error) {
    if (error instanceof JournalError && error.code === 'journalNewer') throw new HostFault('backupNewer');
    throw failureOf(error).code === 'unexpected' ? new HostFault('backupDamaged') : error;
  }
  const heads = Object.entries(header.heads);
  if (
    heads.length === 0 ||
    heads.length !== reached.size ||
    heads.some(([till, { hash }]) => reached.get(till)?.hash !== hash)
  )
    throw new HostFault('backupDamaged');
  return header;
}

function attempt(work: () => void, done: (error?: Error) => void): void {
  try {
    work();
    done();
  } catch (error) {
    done(error as Error);
  }
}
