import { Refusal } from '../refusal';
import { wordsOf } from '../search/search';
import { type ChatDraft, type Reader, readDraft } from './draft';
import { productsNamed } from './goods';
import { phraseAt, readMessage } from './message';
import { phonesIn } from './phone';
import type { Speaker } from './speakers';
import { isNameLine, type Said } from './turns';
import { NAME_LABELS, TITLES } from './vocabulary';

/** The limit on one buyer's text. */
export const MAX_CHAT_LENGTH = 5000;
export const MAX_BUYERS = 300;

/** Phrases which show that another phone number or address belongs to the same buyer. */
const SAME_BUYER =
  /\b(doi|sua|nham|lon) (lai )?(so|sdt|dia chi|dc|nguoi nhan)\b|\b(so|sdt|dia chi|dc) (moi|phu|khac)\b|^(a )?nham\b|^hoac\b/;
const SENDER = /\b(nguoi|ng) (gui|dat)\b/;

interface Line extends Said {
  phones: string[];
  kind: 'name' | 'phone' | 'goods' | 'other';
}

function lineOf(said: Said, { catalogue, country, ownNumbers }: Reader): Line {
  const message = readMessage(said.text);
  const phones = phonesIn(message, country, ownNumbers).map(({ e164 }) => e164);
  const isName =
    isNameLine(said.text, catalogue) ||
    phraseAt(message, 0, NAME_LABELS) > 0 ||
    (message.tokens.length < 5 &&
      isNameLine(said.text.slice(message.tokens[phraseAt(message, 0, TITLES)]?.start), catalogue));
  const hasGoods = productsNamed(message, catalogue).some(({ by }) => by !== 'word');
  return {
    ...said,
    phones,
    kind: phones.length > 0 ? 'phone' : isName ? 'name' : hasGoods ? 'goods' : 'other',
  };
}

/** Splits a line that holds several orders at semicolons, bars and full stops. */
function piecesOf(said: Said, reader: Reader): Line[] {
  const whole = lineOf(said, reader);
  if (new Set(whole.phones).size < 2) return [whole];
  return said.text
    .split(/\s*[;|]\s*|(?<=[\p{L}\d]{2}|\s[SML])(?<!\b(?:TP|Tp|TT|TX|Mr|Ms))\.\s+(?=\p{Lu})/u)
    .map((text, at) => lineOf({ ...said, text, startsBlock: said.startsBlock && at === 0 }, reader));
}

/** Where the order with the phone on line `next` begins. Orders in one paste mostly share a layout. */
function cutBefore(lines: readonly Line[], start: number, phone: number, next: number): number {
  const between = lines.map((_, at) => at).slice(phone + 1, next + 1);
  const blocks = between.filter((at) => lines[at]?.startsBlock);
  const opening = lines.slice(start, phone + 1).find(({ kind }) => kind !== 'other')?.kind;
  const isLike = (at: number): boolean => lines[at]?.kind === opening;
  if (blocks.length > 0) return blocks.find(isLike) ?? blocks.at(-1) ?? next;
  // Each order ends with its phone.
  if (start < phone && lines.at(-1)?.kind === 'phone') return phone + 1;
  if (opening === 'goods' && start < phone) return between.find(isLike) ?? next;
  if (opening === 'name') return between.findLast(isLike) ?? next;
  return lines[next - 1]?.kind === 'name' && start < phone ? Math.max(phone + 1, next - 1) : next;
}

/** Splits lines into orders: before each further phone number, and between blocks that have no phone number. */
function piecesByPhone(lines: readonly Line[]): Line[][] {
  const phones = lines.flatMap(({ phones: own }, at) => (own.length > 0 ? [at] : []));
  const cuts = [0];
  for (const [index, next] of phones.entries()) {
    const phone = phones[index - 1];
    if (phone !== undefined) cuts.push(cutBefore(lines, cuts.at(-1) ?? 0, phone, next));
  }
  const all = [
    ...new Set([...cuts, ...lines.flatMap(({ startsBlock }, at) => (startsBlock ? [at] : []))]),
  ].sort((a, b) => a - b);
  if (all.length > 4 * MAX_BUYERS)
    throw new Refusal('invalid', { field: 'buyers', problem: 'tooMany', limit: MAX_BUYERS });
  return all.map((from, at) => lines.slice(from, all[at + 1]));
}

function read(said: readonly Said[], sender: string, reader: Reader): ChatDraft {
  if (said.reduce((length, { text }) => length + text.length, said.length - 1) > MAX_CHAT_LENGTH)
    throw new Refusal('invalid', { field: 'message', problem: 'tooLong', limit: MAX_CHAT_LENGTH });
  return readDraft(said, sender, reader);
}

interface Buyer {
  lines: Line[];
  phone: string;
  hasName: boolean;
  hasGoods: boolean;
  hasAddress: boolean;
  street: string;
}

/** A second number is another buyer's only if it comes with goods or an address of its own. */
function isAnother(earlier: Buyer, next: Buyer): boolean {
  const folded = ({ text }: Line): string => wordsOf(text).join(' ');
  if (
    next.lines.some((line) => SAME_BUYER.test(folded(line))) ||
    earlier.lines.some((line) => SENDER.test(folded(line)) && line.phones.includes(earlier.phone))
  )
    return false;
  const [goods, address] = [earlier.hasGoods && next.hasGoods, earlier.hasAddress && next.hasAddress];
  if (!earlier.phone || !next.phone) return address && (goods || earlier.phone === next.phone);
  const standsApart = next.hasName || next.lines[0]?.startsBlock === true || next.lines.length === 1;
  return address || (goods && (standsApart || !earlier.hasAddress));
}

/** One draft for each buyer in one speaker's text. Lines with the same phone number are grouped together. */
export function draftsOf({ name, said }: Speaker, reader: Reader): ChatDraft[] {
  const all = piecesByPhone(said.flatMap((line) => piecesOf(line, reader)));
  if (all.length < 2) return [read(said, name, reader)];
  // Viewers send a comment again when they think that it was missed.
  const texts = all.map((lines) => lines.flatMap(({ text }) => wordsOf(text)).join(' '));
  const pieces = all.filter(
    (lines, at) => lines.every(({ phones }) => phones.length === 0) || texts.indexOf(texts[at] ?? '') === at,
  );
  const buyers: Buyer[] = [];
  let last: Buyer | undefined;
  for (const lines of pieces) {
    const draft = read(lines, '', reader);
    const hasAddress =
      draft.address.ward !== '' ||
      draft.wardChoices.length > 0 ||
      (draft.address.street !== '' && draft.address.province !== '');
    const next = {
      lines,
      phone: draft.phone,
      hasName: !draft.unsure.includes('name'),
      hasGoods: draft.lines.length + draft.unknown.length > 0,
      hasAddress,
      street: wordsOf(draft.address.street).join(' '),
    };
    const known = buyers.find(({ phone }) => phone !== '' && phone === next.phone);
    // The same phone with another address and other goods is another parcel.
    if (known)
      last =
        known.hasAddress &&
        hasAddress &&
        (!next.street || known.street !== next.street) &&
        next.hasGoods &&
        isAnother(known, next)
          ? undefined
          : known;
    else if (last && isAnother(last, next)) last = undefined;
    if (!last) buyers.push((last = { ...next, lines: [] }));
    last.lines.push(...lines);
    last.phone ||= next.phone;
    last.hasGoods ||= next.hasGoods;
    last.hasAddress ||= hasAddress;
    last.street ||= next.street;
  }
  // A speaker who forwards several orders is not the buyer of any of them.
  return buyers.map(({ lines }) =>
    read(lines, buyers.length === 1 || !lines.some(({ kind }) => kind === 'name') ? name : '', reader),
  );
}
