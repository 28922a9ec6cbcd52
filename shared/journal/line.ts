// The text of a journal line:
//
//   {"hash":"…","entry":{…},"resealed":"…","personal":[…]}
//
// The last two are optional. Lines are cut apart by position, because a hash covers exact text and because parsing an
// entry's rows is most of the work of reading a journal.

/** The SHA-256 of a text, in hexadecimal. The renderer and the host each have their own implementation. */
export type Hasher = (text: string) => string;

/** The personal details of one row, by path, with a salt that keeps them from being guessed from their digest. */
export type Details = [salt: string, values: Record<string, unknown>];

/** A row's indexes in `writes` and `put`, and the digest through which the entry's hash covers its personal details. */
export type Digest = [write: number, row: number, digest: string];

export interface Line {
  hash: string;
  /** The entry's exact text. */
  body: string;
  /** The body's new hash, if an erasure had to rewrite an entry from before version 4. `hash` stays the original. */
  resealed?: string;
  /** One for each of the entry's `digests`. Null stands for details that were erased. */
  personal: (Details | null)[];
}

const OPENING = /^\{"hash":"([0-9a-f]{64})","entry":\{/;
const BODY_STARTS = '{"hash":"","entry":'.length + 64;
const PERSONAL = ',"personal":[';
const RESEALED = /,"resealed":"([0-9a-f]{64})"$/;
const DIGESTS = ',"digests":[';

export function digestOf(details: Details, hashOf: Hasher): string {
  return hashOf(JSON.stringify(details)).slice(0, 32);
}

export function joinLine({ hash, body, resealed, personal }: Line): string {
  const mark = resealed ? `,"resealed":"${resealed}"` : '';
  const beside = personal.length > 0 ? `,"personal":${JSON.stringify(personal)}` : '';
  return `{"hash":"${hash}","entry":${body}${mark}${beside}}`;
}

/** The array that ends an object's text, and the text before its key. */
function lastArray(text: string, key: string): [before: string, items: unknown[]] {
  const at = text.endsWith(']') ? text.lastIndexOf(key) : -1;
  return at < 0 ? [text, []] : [text.slice(0, at), JSON.parse(text.slice(at + key.length - 1)) as unknown[]];
}

/** Cuts a line into its parts and checks them. It gives null for a line that is torn or altered. */
export function splitLine(line: string, hashOf: Hasher): Line | null {
  const hash = OPENING.exec(line)?.[1];
  const end = line.length - (line.endsWith('\r') ? 2 : 1);
  if (hash === undefined || line[end] !== '}') return null;
  try {
    const [rest, personal] = lastArray(line.slice(BODY_STARTS, end), PERSONAL) as [string, Line['personal']];
    const [mark = '', resealed] = RESEALED.exec(rest.slice(-80)) ?? [];
    const body = rest.slice(0, rest.length - mark.length);
    if (hashOf(body) !== (resealed ?? hash)) return null;
    const [, digests] = lastArray(body.slice(0, -1), DIGESTS) as [string, Digest[]];
    const isWhole =
      digests.length === personal.length &&
      personal.every((details, at) => details === null || digestOf(details, hashOf) === digests[at]?.[2]);
    return isWhole ? { hash, body, resealed, personal } : null;
  } catch {
    return null;
  }
}

/** The text of what an entry wrote to one table, found without parsing the rest. */
export function writeIn(line: string, table: string): string | null {
  const start = line.indexOf(`{"table":"${table}","put":`);
  if (start < 0) return null;
  const next = line.indexOf(',{"table":"', start);
  if (next >= 0) return line.slice(start, next);
  const digests = line.indexOf(`]${DIGESTS}`, start);
  return line.slice(start, digests >= 0 ? digests : line.lastIndexOf(']'));
}
