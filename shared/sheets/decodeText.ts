import { SheetError } from './sheetError';

const SAMPLE_BYTES = 256 * 1024;

/** The letters and marks at the bytes where Windows-1258 departs from Windows-1252. */
const ONLY_IN_1258 = /[ăđơư₫]|\p{M}/iu;
const SYLLABLE =
  /^(ngh?|[cgknpt]h|tr|[bcdđghklmnpqrstvx])?(([aăâeêioôơuưy]\p{M}?){1,3}(ch|n[gh]|[cmnpt])|([aâeêioôơuưy]\p{M}?){1,3})$/iu;
const ABBREVIATION_OR_DONG = /^[b-df-hj-np-tv-xđ]*[đ₫][b-df-hj-np-tv-xđ]*$/iu;

function decode(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses € and curly quotes.
  return decoder.decode(bytes, { stream: encoding === 'windows-1252' }) + decoder.decode();
}

function utf16Of(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => sample.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(even - odd) <= sample.length / 10) return null;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Guesses Windows-1258 or 1252 by whether the words on which they differ look Vietnamese. "Săo" does not. */
function codePageOf(bytes: Uint8Array): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 16);
  const sample = decode(bytes.subarray(start, start + SAMPLE_BYTES), 'windows-1258');
  const words = (sample.match(/[\p{L}\p{M}]+|₫/gu) ?? []).filter((word) => ONLY_IN_1258.test(word));
  const vietnamese = words.filter(
    (word) => word.length < 12 && (SYLLABLE.test(word) || ABBREVIATION_OR_DONG.test(word)),
  );
  return vietnamese.length * 2 > words.length ? 'windows-1258' : 'windows-1252';
}

function decodeEightBit(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const text = decode(bytes, 'utf-8');
    const broken = text.indexOf('\ufffd');
    const around = text.slice(Math.max(0, broken - SAMPLE_BYTES), broken + SAMPLE_BYTES);
    const count = (pattern: RegExp): number => around.match(pattern)?.length ?? 0;
    // Refuse damaged UTF-8, because reading it as a code page would silently garble every accent.
    if (count(/[\u0080-\ufffc]/g) > count(/\ufffd/g)) throw new SheetError('unreadable', 'encoding');
    const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const body = bytes.subarray(hasBom ? 3 : 0);
    // Five non-ASCII bytes in a row suggest Thai, Cyrillic or East Asian text. No Latin-script word has that many.
    if (
      /[\u0080-\uffff]{5}/.test(
        decode(body.subarray(0, SAMPLE_BYTES), 'windows-1252').replace(/[\u00a0\u2010-\u2026]/g, ' '),
      )
    )
      throw new SheetError('unreadable', 'codePage');
    return decode(body, codePageOf(body));
  }
}

export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  const text = utf16 ? decode(bytes, utf16) : decodeEightBit(bytes);
  let end = text.length;
  // Old programs end a file with Ctrl-Z or pad it with zeros.
  while (text[end - 1] === '\x1a' || text[end - 1] === '\0') end -= 1;
  const body = text.slice(0, end).replace(/^\ufeff+/, '');
  if (body.startsWith('%PDF-')) throw new SheetError('unreadable', 'notASheet');
  if (body.includes('\0')) throw new SheetError('unreadable', 'binary');
  return body;
}
