import { z } from 'zod';
import { addressLine } from '../addresses/address';
import type { Buyer } from '../customers/customer';
import { emailSchema, requiredText } from '../input';

/** A company's tax code has 10 digits and a branch's 13. A person's is their identity number, with 12. */
export const invoiceBuyerSchema = z.object({
  name: requiredText(400),
  taxCode: z
    .string()
    .transform((code) => code.replace(/[\s.]/g, '').replace(/^(\d{10})(\d{3})$/, '$1-$2'))
    .pipe(z.string().regex(/^(\d{10}(-\d{3})?|\d{12})$/, 'format')),
  address: requiredText(400),
  email: emailSchema.default(''),
});
export type InvoiceBuyer = z.output<typeof invoiceBuyerSchema>;

/** Only a customer with a tax code is named. Everyone else buys as a consumer. */
export function invoiceBuyerOf(buyer: Buyer | null): InvoiceBuyer | null {
  if (!buyer?.taxCode) return null;
  const { name, taxCode, email, address } = buyer;
  return {
    name,
    taxCode: invoiceBuyerSchema.shape.taxCode.safeParse(taxCode).data ?? taxCode,
    address: address ? addressLine(address, 'VN') : '',
    email,
  };
}
