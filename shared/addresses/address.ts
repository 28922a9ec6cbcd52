import { type CountryCode, isSupportedCountry } from 'libphonenumber-js';
import { z } from 'zod';
import { optionalText, requiredText } from '../input';

export const countrySchema = z.custom<CountryCode>(
  (value) => typeof value === 'string' && isSupportedCountry(value),
  'format',
);

/** The three levels of an address before July 2025, spelt as the directory has them. A level may be empty. */
const formerPartsSchema = z.object({
  ward: optionalText(100),
  district: optionalText(100),
  province: optionalText(100),
});

export type FormerParts = z.output<typeof formerPartsSchema>;

export const addressSchema = z.object({
  street: requiredText(200),
  /** The ward in Vietnam; the town elsewhere. */
  ward: optionalText(100).default(''),
  province: optionalText(100).default(''),
  postcode: optionalText(20).default(''),
  country: countrySchema,
  /** The old ward and district as the buyer wrote them, such as "P2, Phú Nhuận". Couriers still go by them. */
  former: optionalText(200).default(''),
  /** The same place for a carrier that wants three levels. Null when the buyer gave no old address. */
  formerParts: formerPartsSchema.nullable().default(null),
});

export type Address = z.output<typeof addressSchema>;

export function blankAddress(country: CountryCode): Address {
  return { street: '', ward: '', province: '', postcode: '', country, former: '', formerParts: null };
}

export function addressLine(address: Address, homeCountry: CountryCode): string {
  const abroad = address.country === homeCountry ? '' : address.country;
  return [address.street, address.ward, address.province, address.postcode, abroad]
    .filter(Boolean)
    .join(', ');
}
