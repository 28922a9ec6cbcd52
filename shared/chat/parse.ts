import type { CountryCode } from 'libphonenumber-js';
import type { Directory } from '../addresses/directory';
import type { Nickname } from '../catalogue/nickname';
import type { Product } from '../catalogue/product';
import { Refusal } from '../refusal';
import { compact, fold, wordsOf } from '../search/search';
import type { Shop } from '../shop/shop';
import { draftsOf, MAX_BUYERS } from './buyers';
import { type ChatDraft, type ChatField, type Reader, readDraft } from './draft';
import { catalogueOf } from './goods';
import { readMessage } from './message';
import { takeMoney } from './money';
import { speakersOf } from './speakers';
import { type Said, turnsOf } from './turns';

export const MAX_PASTE_LENGTH = 60_000;

export interface ChatContext {
  directory: Directory;
  products: readonly Product[];
  nicknames?: readonly Nickname[];
  country: CountryCode;
  /** Used to recognise the shop's own messages and numbers. Without it, amounts are read as đồng. */
  shop?: Pick<Shop, 'name' | 'phone' | 'currency' | 'bankAccount'>;
}

export interface Paste {
  /** One per buyer, in the order in which they first wrote. There is always at least one, which may be blank. */
  drafts: [ChatDraft, ...ChatDraft[]];
  /** When several people wrote, the text of those who ordered nothing. */
  skipped: string[];
}

export function parsePaste(text: string, context: ChatContext): Paste {
  requireShort(text);
  const { directory, products, nicknames = [], country, shop } = context;
  const reader: Reader = {
    directory,
    catalogue: catalogueOf(products, nicknames),
    country,
    isDong: (shop?.currency ?? 'VND') === 'VND',
    ownNumbers: [shop?.phone ?? '', shop?.bankAccount?.accountNumber ?? ''].filter(Boolean),
  };
  const speakers = speakersOf(turnsOf(text, reader.catalogue, shop?.name ?? ''), shop?.name ?? '', reader);
  const tooMany = new Refusal('invalid', { field: 'buyers', problem: 'tooMany', limit: MAX_BUYERS });
  if (speakers.buyers.length > 4 * MAX_BUYERS) throw tooMany;
  const all = speakers.buyers.flatMap((speaker) => draftsOf(speaker, reader));
  const orders = all.filter(isOrder);
  if (orders.length > MAX_BUYERS) throw tooMany;

  const [first = all[0] ?? readDraft([], '', reader), ...others] = orders;
  return {
    drafts: others.length > 0 ? [first, ...others] : [withShopsWords(first, speakers.shop, reader)],
    skipped: all
      .filter((draft) => draft !== first && !isOrder(draft))
      .map(({ name, text: words }) => (name && !words.includes(name) ? `${name}: ${words}` : words)),
  };
}

/** Someone who only asks about a product has not ordered it. */
function isOrder({ phone, address, lines, unknown, changes, text }: ChatDraft): boolean {
  const onlyAsks =
    lines.every(({ unsure }) => unsure) &&
    /\?|\b(khong|ko|k|bao nhieu|bn|gia)( (shop|a|vay|chi|c|ban))*\W*$/.test(fold(text));
  return (
    phone + address.street + address.ward !== '' ||
    (lines.length + unknown.length + changes.length > 0 && !onlyAsks)
  );
}

/** Takes the fee and deposit from the shop's messages, and the goods from its summary if the buyer named none. */
function withShopsWords(draft: ChatDraft, said: readonly Said[], reader: Reader): ChatDraft {
  const money = takeMoney(readMessage(said.map(({ text }) => text).join('\n')), {
    isDong: reader.isDong,
    isShop: true,
  });
  const summary = said.findLast(({ text }) => /\b(chot|xac nhan|len don)\b/.test(fold(text)));
  const lacksGoods = draft.lines.length + draft.changes.length === 0 && summary && summary.text.length < 1000;
  const shipping = money.shipping ?? draft.shipping;
  const deposit = draft.deposit ?? money.deposit;
  const differs = draft.shipping !== null && shipping !== draft.shipping;
  const doubts: ChatField[] = [
    ...(money.isShippingUnsure || differs ? ['shipping' as const] : []),
    ...(deposit ? ['deposit' as const] : []),
  ];
  return {
    ...draft,
    lines: lacksGoods
      ? readDraft([summary], '', reader).lines.map((line) => ({ ...line, unsure: true }))
      : draft.lines,
    shipping,
    deposit,
    unsure: [...new Set([...draft.unsure, ...doubts])],
  };
}

/** Keys for fetching candidate products: a paste's folded words and codes, and short codes that may be SKU prefixes. */
export function productHints(text: string): { words: string[]; stems: string[] } {
  requireShort(text);
  const message = readMessage(text);
  const codes = message.text.split(/[\s,;:+]+/).map(compact);
  const words = [...wordsOf(message.text), ...message.tokens.map(({ key }) => key), ...codes];
  return {
    // One letter or a short number would fetch much of the catalogue.
    words: [...new Set(words)].filter((word) => word.length > 1 && !/^\d{1,7}$/.test(word)),
    stems: [...new Set(fold(message.text).match(/(?<![a-z])[a-z]{1,3}\d{1,4}(?!\d)/g))],
  };
}

function requireShort(text: string): void {
  if (text.length > MAX_PASTE_LENGTH)
    throw new Refusal('invalid', { field: 'message', problem: 'tooLong', limit: MAX_PASTE_LENGTH });
}
