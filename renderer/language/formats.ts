import { type NumberFormats, numberFormats } from '@shared/money/format';
import type { Language, Shop } from '@shared/shop/shop';
import { type TimeFormats, timeFormats } from '@shared/time/format';

export type Formats = NumberFormats & TimeFormats;

export function formatsFor({ currency, timeZone }: Shop, language: Language): Formats {
  return { ...numberFormats(currency, language), ...timeFormats(timeZone, language) };
}
