import { z } from 'zod';
import { addressSchema } from '../addresses/address';
import { planSchema } from '../billing/plan';
import { invoiceBuyerSchema } from '../eInvoices/buyer';
import {
  allDifferent,
  amountSchema,
  decimalSchema,
  idSchema,
  optionalText,
  percentSchema,
  requiredText,
  signedDecimalSchema,
} from '../input';
import { discountSchema } from '../pricing/discount';

export const CHANNELS = ['counter', 'phone', 'facebook', 'zalo', 'website'] as const;
export type Channel = (typeof CHANNELS)[number];

export const MAX_LINES = 2000;

const lineFields = {
  id: idSchema,
  // A negative quantity passes here so that its refusal can name the line.
  quantity: signedDecimalSchema,
  discount: discountSchema.nullable().default(null),
  surcharge: amountSchema.default(0),
};

const lineSchema = z.discriminatedUnion('type', [
  z.object({
    ...lineFields,
    type: z.literal('product'),
    productId: idSchema,
    variantId: idSchema,
    /** Overrides the catalogue's price. */
    unitPrice: decimalSchema.nullable().default(null),
  }),
  z.object({
    ...lineFields,
    type: z.literal('free'),
    name: requiredText(200),
    unitPrice: decimalSchema,
    taxClassId: idSchema.nullable().default(null),
    /** A rate of its own, for a line that comes from outside with no tax class. */
    taxRate: percentSchema.optional(),
    plan: planSchema.optional(),
  }),
]);

export const deliveryRequestSchema = z.object({
  recipient: requiredText(120),
  phone: optionalText(40).default(''),
  address: addressSchema,
  methodId: idSchema.nullable().default(null),
  /** Replaces the whole worked-out shipping charge. */
  fee: amountSchema.nullable().default(null),
  /** Replaces the shop's tax on shipping. Null is untaxed. */
  taxRate: percentSchema.nullable().optional(),
});

/** What the buyer asks for. It names things; prices and taxes are looked up when it is quoted. */
export const basketSchema = z.object({
  lines: z
    .array(lineSchema)
    .max(MAX_LINES)
    .refine((lines) => allDifferent(lines.map(({ id }) => id)), 'repeated'),
  discount: discountSchema.nullable().default(null),
  couponCode: optionalText(30).toUpperCase().default(''),
  customerId: idSchema.nullable().default(null),
  delivery: deliveryRequestSchema.nullable().default(null),
  /** For the invoice, in place of the customer's own address. */
  billingAddress: addressSchema.nullish(),
  /** Whom the e-invoice names, in place of the customer. */
  invoiceBuyer: invoiceBuyerSchema.nullish(),
  channel: z.enum(CHANNELS).default('counter'),
  customerNote: optionalText(1000).default(''),
  staffNote: optionalText(1000).default(''),
  /** How many periods of the basket's plans are billed together. */
  multiplier: z.number().int().min(1).max(120).optional(),
});

export type Basket = z.output<typeof basketSchema>;
export type BasketLine = Basket['lines'][number];
export type DeliveryRequest = z.output<typeof deliveryRequestSchema>;
