import { z } from 'zod';
import type { Address } from '../addresses/address';
import { provinceKey } from '../addresses/provinces';
import { amountSchema, idSchema, requiredText } from '../input';

export const shippingClassSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  /** Added for each piece, or once for a line sold by weight. */
  charge: amountSchema,
});

const shippingMethodSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  fee: amountSchema,
  /** The fee is waived when the goods come to this much after discounts. */
  freeFrom: amountSchema.nullable().default(null),
});

export const shippingZoneSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  /** A zone with no provinces serves every address that no other zone names. */
  provinces: z.array(requiredText(100)).max(100),
  methods: z.array(shippingMethodSchema).min(1).max(20),
});

export type ShippingClass = z.output<typeof shippingClassSchema>;
export type ShippingMethod = z.output<typeof shippingMethodSchema>;
export type ShippingZone = z.output<typeof shippingZoneSchema>;

export function methodsFor(zones: readonly ShippingZone[], { province }: Address): ShippingMethod[] {
  const key = provinceKey(province);
  const named = zones.filter(({ provinces }) => provinces.some((name) => provinceKey(name) === key));
  const serving = named.length > 0 ? named : zones.filter(({ provinces }) => provinces.length === 0);
  return serving.flatMap(({ methods }) => methods);
}
