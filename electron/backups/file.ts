import { createCipheriv, createDecipheriv, randomBytes, scrypt } from 'node:crypto';
import {
  appendFileSync,
  createReadStream,
  createWriteStream,
  fstatSync,
  fsyncSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { Readable, type Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createGunzip, createGzip } from 'node:zlib';
import { MAX_MESSAGE_BYTES } from '@shared/host/contract';
import { type Heads, JournalError, headsSchema } from '@shared/journal/entry';
import { sumBy } from '@shared/money/money';
import { z } from 'zod';
import { BookFolder } from '../folder/book';
import { ensureFolder, move, withFile } from '../folder/files';
import { failureOf } from '../host/dispatch';
import { HostFault } from '../host/fault';
import { parseJson } from '../online/http';
import { backupFiles } from './contents';

const BACKUP_VERSION = 2;

const FORMAT = 'tillbook-backup';
const MAX_HEADER_BYTES = 64 * 1024;
const TAG_BYTES = 16;
const CHUNK_BYTES = 1024 * 1024;
const SCRYPT = { N: 2 ** 15, r: 8, p: 3, maxmem: 64 * 1024 * 1024 };

const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal([1, BACKUP_VERSION]),
  till: z.string(),
  heads: headsSchema,
  /** `check` is derived from the passphrase, so that a wrong passphrase can be told from a damaged file. */
  encryption: z.object({ salt: z.string(), iv: z.string().length(24), check: z.string() }).nullable(),
  /** Set in an automatic backup, which only lists its files. Gives their total size and the number of erasures applied. */
  listed: z.object({ bytes: z.number(), erasures: z.number() }).optional(),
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

export function headerFor(till: string, heads: Heads): BackupHeader {
  return { format: FORMAT, version: BACKUP_VERSION, till, heads, encryption: null };
}

async function* linesOf(book: BookFolder, heads: Heads): AsyncGenerator<string> {
  for (const file of backupFiles(book, heads)) {
    const content = await file.read();
    if (content) yield `${file.path} ${content.toString('base64')}\n`;
  }
}

/**
 * Exports a backup as one file: a one-line JSON header, and then in gzip a line for each file of the book. With a
 * passphrase, that part is encrypted with AES-256-GCM and ends with the authentication tag.
 */
export async function writeBackup(book: BookFolder, path: string, passphrase: string): Promise<void> {
  const [salt, iv] = [randomBytes(16).toString('hex'), randomBytes(12)];
  const secret = passphrase ? await keyOf(passphrase, salt) : null;
  const { heads } = book;
  const header: BackupHeader = {
    ...headerFor(book.own.till, heads),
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
      // The files are already compressed, so gzip only removes the base64 overhead and adds a checksum.
      createGzip({ strategy: constants.Z_HUFFMAN_ONLY, chunkSize: CHUNK_BYTES }),
      ...(cipher ? [cipher] : []),
      createWriteStream(temporary, { flags: 'a' }),
    ]);
    if (cipher) appendFileSync(temporary, cipher.getAuthTag());
    withFile(temporary, 'r+', fsyncSync);
    move(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function readEnds(path: string): { heading: Buffer; tag: Buffer; size: number } {
  const [start, tag] = [Buffer.alloc(MAX_HEADER_BYTES), Buffer.alloc(TAG_BYTES)];
  let size = 0;
  withFile(path, 'r', (descriptor) => {
    ({ size } = fstatSync(descriptor));
    readSync(descriptor, start, 0, MAX_HEADER_BYTES, 0);
    readSync(descriptor, tag, 0, TAG_BYTES, Math.max(0, size - TAG_BYTES));
  });
  return { heading: start.subarray(0, start.indexOf('\n') + 1), tag, size };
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

export function readHeader(path: string): BackupHeader {
  return headerIn(readEnds(path).heading);
}

async function* splitIntoLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let rest: Buffer[] = [];
  for await (const chunk of chunks) {
    let from = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', (from = end + 1))) {
      yield Buffer.concat([...rest, chunk.subarray(from, end)]).toString('utf8');
      rest = [];
    }
    rest.push(chunk.subarray(from));
    if (sumBy(rest, ({ length }) => length) > MAX_MESSAGE_BYTES) throw new HostFault('backupDamaged');
  }
}

/**
 * Calls `take` with each line of a backup that is one file. A line is an entry in version 1, and a file in version 2.
 * It throws at the end if the checksum or the authentication tag is wrong.
 */
export async function readBackup(
  path: string,
  passphrase: string,
  take: (line: string) => unknown,
): Promise<void> {
  const { heading, tag, size } = readEnds(path);
  const { encryption } = headerIn(heading);
  const steps: Transform[] = [createGunzip({ chunkSize: CHUNK_BYTES })];
  if (encryption) {
    if (passphrase === '') throw new HostFault('needsPassphrase');
    const { key, check } = await keyOf(passphrase, encryption.salt);
    if (check !== encryption.check) throw new HostFault('wrongPassphrase');
    steps.unshift(
      createDecipheriv('aes-256-gcm', key, Buffer.from(encryption.iv, 'hex')).setAAD(heading).setAuthTag(tag),
    );
  }

  try {
    const end = size - 1 - (encryption ? TAG_BYTES : 0);
    const source = createReadStream(path, { start: heading.length, end, highWaterMark: CHUNK_BYTES });
    // A failure of any stream destroys the last one with the same error, which the loop then throws.
    pipeline([source, ...steps]).catch(() => undefined);
    for await (const line of splitIntoLines(steps.at(-1) ?? source)) await take(line);
  } catch (error) {
    throw asBackupFault(error);
  }
}

/** Reports an error as a damaged or too new backup, unless it has another known cause, such as a full disk. */
export function asBackupFault(error: unknown): unknown {
  if (error instanceof JournalError)
    return new HostFault(error.code === 'journalNewer' ? 'backupNewer' : 'backupDamaged');
  return failureOf(error).code === 'unexpected' ? new HostFault('backupDamaged') : error;
}
