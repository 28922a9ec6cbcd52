import type { CountryCode } from 'libphonenumber-js';
import type { Directory, Ward } from '../addresses/directory';
import type { Product } from '../catalogue/product';
import { Refusal } from '../refusal';
import { compact, wordsOf } from '../search/search';
import { type ChatLine, takeLines } from './lines';
import { readMessage } from './message';
import { takeLabelledName, takeName, takeSender } from './name';
import { countsGoods, noteParts } from './note';
import { takePhone } from './phone';
import { type Place, takePlace } from './place';
import { takeStreet } from './street';

export const MAX_CHAT_LENGTH = 5000;

const FIELDS = ['name', 'phone', 'street', 'ward', 'province', 'lines'] as const;
export type ChatField = (typeof FIELDS)[number];

export interface ChatContext {
  directory: Directory;
  products: readonly Product[];
  country: CountryCode;
}

export interface ChatDraft {
  name: string;
  /** E.164, or empty. */
  phone: string;
  address: { street: string; ward: string; province: string };
  wardChoices: Ward[];
  lines: ChatLine[];
  note: string;
  /** The fields that are doubtful or were not found. */
  unsure: ChatField[];
}

const NO_PLACE: Place = {
  ward: { value: '', unsure: true },
  province: { value: '', unsure: true },
  choices: [],
  spans: [],
};

export function parseChat(text: string, { directory, products, country }: ChatContext): ChatDraft {
  requireShort(text);
  const message = readMessage(text);
  // The surest readers go first, and each leaves fewer words for the next to mistake.
  const sender = takeSender(message);
  const phone = takePhone(message, country);
  const clearLines = takeLines(message, products, 'clear');
  const labelledName = takeLabelledName(message);
  const place = country === 'VN' ? takePlace(message, directory) : NO_PLACE;
  const street = takeStreet(message, place.spans);
  const lines = [...clearLines, ...takeLines(message, products, 'rest')]
    .toSorted((a, b) => a.at - b.at)
    .map(({ line }) => line);
  const name = labelledName ?? takeName(message, sender);

  const { ward, province } = place;
  const linesUnsure = lines.length === 0 || lines.some(({ unsure }) => unsure) || countsGoods(message);
  const readings = { name, phone, street, ward, province, lines: { unsure: linesUnsure } };
  return {
    name: name.value,
    phone: phone.value,
    address: { street: street.value, ward: ward.value, province: province.value },
    wardChoices: [...place.choices],
    lines,
    note: [...noteParts(message), ...phone.others].join('\n'),
    unsure: FIELDS.filter((field) => readings[field].unsure),
  };
}

/** The folded words and codes by which to fetch the products that a message may name; any one may match. */
export function productHints(text: string): string[] {
  requireShort(text);
  const message = readMessage(text);
  const codes = message.text.split(/[\s,;]+/).map(compact);
  const words = [...wordsOf(message.text), ...message.tokens.map(({ key }) => key), ...codes];
  // As a prefix, one letter or a short number would fetch much of the catalogue.
  return [...new Set(words)].filter((word) => word.length > 1 && !/^\d{1,7}$/.test(word));
}

function requireShort(text: string): void {
  if (text.length > MAX_CHAT_LENGTH)
    throw new Refusal('invalid', { field: 'message', problem: 'tooLong', limit: MAX_CHAT_LENGTH });
}
