import { type CountryCode, isSupportedCountry } from 'libphonenumber-js';
import { z } from 'zod';
import { optionalText, requiredText } from '../input';

export const countrySchema = z.custom<CountryCode>(
  (value) => typeof value === 'string' && isSupportedCountry(value),
  'format',
);

export const addressSchema = z.object({
  street: requiredText(200),
  /** The ward in Vietnam; the town elsewhere. */
  ward: optionalText(100).default(''),
  province: optionalText(100).default(''),
  postcode: optionalText(20).default(''),
  country: countrySchema,
});

export type Address = z.output<typeof addressSchema>;

export function blankAddress(country: CountryCode): Address {
  return { street: '', ward: '', province: '', postcode: '', country };
}

export function addressLine(address: Address, homeCountry: CountryCode): string {
  const abroad = address.country === homeCountry ? '' : address.country;
  return [address.street, address.ward, address.province, address.postcode, abroad]
    .filter(Boolean)
    .join(', ');
}
