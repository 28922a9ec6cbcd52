import type { CountryCode } from 'libphonenumber-js';
import type { Address } from '../addresses/address';
import type { Directory, Ward } from '../addresses/directory';
import { compact } from '../search/search';
import { type Addresses, correctionText, takeAddress } from './address';
import { followOrder } from './changes';
import type { Catalogue } from './goods';
import type { ChatLine } from './lines';
import { type Message, readMessage, take, textOf, whileTaken } from './message';
import { takeMoney } from './money';
import { takeLabelledName, takeName } from './name';
import { noteParts, unknownGoods } from './note';
import { takePhone } from './phone';
import { NO_PLACE } from './place';
import { takeMeasures } from './quantity';
import { streetCore, takeStreet } from './street';
import type { Said } from './turns';
import { takeWishes } from './wishes';

const FIELDS = ['name', 'phone', 'street', 'ward', 'province', 'lines', 'shipping', 'deposit'] as const;
export type ChatField = (typeof FIELDS)[number];

export interface ChatDraft {
  /** The buyer's own words. */
  text: string;
  name: string;
  /** E.164, or empty. */
  phone: string;
  address: Omit<Address, 'postcode' | 'country'>;
  wardChoices: Ward[];
  lines: ChatLine[];
  /** Words that ask for goods but fit no product. They are also in the note. */
  unknown: { text: string; at: number }[];
  /** The words with which the buyer changed the order. */
  changes: string[];
  /** Decimal strings in major units, or null when nothing was said. Free shipping is "0". */
  shipping: string | null;
  deposit: string | null;
  note: string;
  /** The fields that are doubtful or were not found. */
  unsure: ChatField[];
}

export interface Reader {
  directory: Directory;
  catalogue: Catalogue;
  country: CountryCode;
  /** Amounts are read only in đồng. */
  isDong: boolean;
  /** The shop's own phone and bank account, which are never the buyer's. */
  ownNumbers: readonly string[];
}

/** For each token, the position of its line in the whole paste. */
function placesOf({ tokens }: Message, said: readonly Said[]): number[] {
  let line = 0;
  return tokens.map(({ gap }) => said[(line += gap.split('\n').length - 1)]?.at ?? 0);
}

/** Parses one buyer's text. The most reliable parsers run first, leaving fewer words for the others to misread. */
export function readDraft(said: readonly Said[], sender: string, reader: Reader): ChatDraft {
  const { catalogue, country } = reader;
  const message = readMessage(said.map(({ text }) => text).join('\n'));
  const places = placesOf(message, said);
  const phone = takePhone(message, country, reader.ownNumbers);
  const money = takeMoney(message, { isDong: reader.isDong, isShop: false });
  const measures = takeMeasures(message);
  const clear = takeWishes(message, catalogue, 'clear');
  const labelledName = takeLabelledName(message);
  const addresses: Addresses =
    country === 'VN' ? takeAddress(message, reader.directory) : { place: NO_PLACE, replaced: null };
  const { place, replaced } = addresses;
  const counted = whileTaken(message, streetCore(message, place.spans), () =>
    takeWishes(message, catalogue, 'counted'),
  );
  const latest = takeStreet(message, place.spans);
  const street = replaced ? { value: latest.value || replaced.street.value, unsure: true } : latest;
  const wishes = [...clear, ...counted, ...takeWishes(message, catalogue, 'rest')];
  const goods = followOrder(message, wishes, (token) => places[token] ?? 0);
  // An address that was written twice is neither goods nor a note.
  const written = compact([street.value, place.former, place.ward.value, place.province.value].join(' '));
  const isAddress = (part: string): boolean => compact(part).length > 5 && written.includes(compact(part));
  const unknown = unknownGoods(message).filter((span) => !isAddress(textOf(message, span)));
  for (const span of unknown) take(message, span);
  const name = labelledName ?? takeName(message, sender);

  const { lines, changes, isUnclear } = goods;
  const doubts: Record<ChatField, boolean> = {
    name: name.unsure,
    phone: phone.unsure,
    street: street.unsure,
    ward: place.ward.unsure,
    province: place.province.unsure,
    lines:
      lines.length === 0 ||
      lines.some(({ unsure }) => unsure) ||
      isUnclear ||
      changes.length + unknown.length > 0,
    shipping: money.isShippingUnsure,
    // A claimed payment is always doubtful, because only the bank can confirm it.
    deposit: money.deposit !== null || money.claimsPayment,
  };
  const { former, formerParts } = place;
  return {
    text: message.text,
    name: name.value,
    phone: phone.value,
    address: {
      street: street.value,
      ward: place.ward.value,
      province: place.province.value,
      former,
      formerParts,
    },
    wardChoices: [...place.choices],
    lines,
    unknown: unknown.map((span) => ({ text: textOf(message, span), at: places[span.from] ?? 0 })),
    changes: [...changes, ...correctionText(message, addresses)],
    shipping: money.shipping,
    deposit: money.deposit,
    note: [
      ...measures,
      ...unknown.map((span) => textOf(message, span)),
      ...noteParts(message).filter((part) => !isAddress(part)),
      ...phone.others,
    ].join('\n'),
    unsure: FIELDS.filter((field) => doubts[field]),
  };
}
