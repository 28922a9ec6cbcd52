import { z } from 'zod';
import { type Address, addressSchema } from '../addresses/address';
import { amountSchema, emailSchema, idSchema, optionalText, requiredText } from '../input';
import { compact } from '../search/search';

export const customerSchema = z.object({
  id: idSchema,
  name: requiredText(120),
  /** Stored in E.164; the first is the one to call. */
  phones: z.array(requiredText(40)).max(20).default([]),
  email: emailSchema.default(''),
  taxCode: optionalText(30).default(''),
  note: optionalText(2000).default(''),
  addresses: z.array(addressSchema).max(50).default([]),
  /** Price lists may be for one group. */
  group: optionalText(60).default(''),
  /** The most that they may owe without approval. */
  creditLimit: amountSchema.nullable().default(null),
});

export type Customer = z.output<typeof customerSchema>;

/** The copy of a customer's details that is stored on an order. */
export interface Buyer {
  id: string;
  name: string;
  phone: string;
  email: string;
  taxCode: string;
  address: Address | null;
}

export function buyerOf({ id, name, phones, email, taxCode, addresses }: Customer): Buyer {
  return { id, name, phone: phones[0] ?? '', email, taxCode, address: addresses[0] ?? null };
}

function addressKey({ street, ward, province, country }: Address): string {
  return [street, ward, province, country].map(compact).join('|');
}

/** Returns the same customer when they already have the address. */
export function withAddress(customer: Customer, address: Address): Customer {
  const isKnown = customer.addresses.some((known) => addressKey(known) === addressKey(address));
  return isKnown ? customer : { ...customer, addresses: [...customer.addresses, address] };
}

/** The kept customer's details win. The duplicate's other details are added to the lists or the note. */
export function mergeCustomers(kept: Customer, duplicate: Customer): Customer {
  const displaced = (['name', 'email', 'taxCode'] as const)
    .filter((field) => kept[field] !== '' && kept[field] !== duplicate[field])
    .map((field) => duplicate[field]);
  return {
    ...duplicate.addresses.reduce(withAddress, kept),
    phones: [...new Set([...kept.phones, ...duplicate.phones])],
    email: kept.email || duplicate.email,
    taxCode: kept.taxCode || duplicate.taxCode,
    group: kept.group || duplicate.group,
    creditLimit: kept.creditLimit ?? duplicate.creditLimit,
    note: [kept.note, duplicate.note, ...displaced].filter(Boolean).join('\n'),
  };
}
