import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { allDifferent } from '../input';
import { dec, toMinor } from '../money/money';

function checkDigit(digits: string): number {
  const weighted = Array.from(digits)
    .toReversed()
    .reduce((total, digit, place) => total + Number(digit) * (place % 2 === 0 ? 3 : 1), 0);
  return (10 - (weighted % 10)) % 10;
}

/** Whether a code is an EAN or UPC of this many digits, with the right check digit. */
export function isGtin(code: string, length: 8 | 12 | 13): boolean {
  return (
    /^\d+$/.test(code) && code.length === length && checkDigit(code.slice(0, -1)) === Number(code.at(-1))
  );
}

/** GS1 leaves the prefixes 20 to 29 to each shop. */
const OWN_PREFIXES = Array.from({ length: 10 }, (_, digit) => `2${digit}`);

const prefixesSchema = z.array(z.string().regex(/^(2\d|02)$/, 'scalePrefix')).max(10);

/** How the shop's scales lay out an EAN-13: a prefix, the item's code, a weight in grams or a price, and a check digit. */
export const scaleSchema = z
  .object({
    weightPrefixes: prefixesSchema,
    pricePrefixes: prefixesSchema,
    codeDigits: z.number().int().min(4).max(6),
    /** What one step of the price is worth, in minor units. */
    priceStep: z.number().int().min(1).max(1000),
  })
  .refine(({ weightPrefixes, pricePrefixes }) => allDifferent([...weightPrefixes, ...pricePrefixes]), {
    error: 'repeated',
    path: ['pricePrefixes'],
  });
export type Scale = z.output<typeof scaleSchema>;

export const NO_SCALE: Scale = { weightPrefixes: [], pricePrefixes: [], codeDigits: 5, priceStep: 1 };

export interface ScaleLabel {
  /** The forms that the item's code may have in the catalogue, likeliest first. */
  codes: string[];
  holds: { kilograms: string } | { amount: number };
}

export function readScaleLabel(barcode: string, scale: Scale = NO_SCALE): ScaleLabel | null {
  const prefix = barcode.slice(0, 2);
  const isWeight = scale.weightPrefixes.includes(prefix);
  if (!isGtin(barcode, 13) || !(isWeight || scale.pricePrefixes.includes(prefix))) return null;
  const code = barcode.slice(2, 2 + scale.codeDigits);
  const figure = Number(barcode.slice(2 + scale.codeDigits, 12));
  return {
    codes: [prefix + code, code, String(Number(code))],
    holds: isWeight ? { kilograms: dec(figure).div(1000).toFixed() } : { amount: figure * scale.priceStep },
  };
}

/** The quantity with the fewest decimals that costs exactly `amount` at `price`, or null if there is none. */
export function quantityCosting(amount: number, price: string, currency: string): string | null {
  const each = dec(price).times(toMinor(1, currency));
  if (each.isZero()) return null;
  const candidates = [3, 4, 5, 6].map((places) => dec(amount).div(each).toDecimalPlaces(places));
  return (
    candidates.find((quantity) => toMinor(quantity.times(price), currency) === amount)?.toFixed() ?? null
  );
}

/**
 * An in-store EAN-13 for a variant, with a prefix that the scales do not use. It is derived from the variant's id, so
 * offline tills agree on a variant's code and give other variants different codes. Change `attempt` for a new code.
 */
export function inStoreBarcode(variantId: string, attempt: number, scale: Scale = NO_SCALE): string {
  const used = [...scale.weightPrefixes, ...scale.pricePrefixes];
  const prefix = OWN_PREFIXES.findLast((own) => !used.includes(own)) ?? '04';
  const digest = bytesToHex(sha256(utf8ToBytes(`${variantId} ${attempt}`)));
  const digits = prefix + String(parseInt(digest.slice(0, 12), 16) % 1e10).padStart(10, '0');
  return digits + checkDigit(digits);
}
