import { z } from 'zod';
import { INTERVALS } from '../billing/plan';
import { SUBSCRIPTION_STATUSES } from '../billing/status';
import { daySchema, emailSchema, idSchema, optionalText, percentSchema, requiredText } from '../input';
import { ORDER_STATUSES, PAYMENT_STATUSES } from '../orders/status';
import { PAYMENT_METHODS } from '../payments/tender';
import { REFUND_STATUSES } from '../refunds/refund';
import { CHANNELS, MAX_LINES } from '../selling/basket';
import { LANGUAGES } from '../shop/shop';
import { decimal, money } from './stockSchemas';

// Request and reply schemas for the local API. They validate requests and generate the OpenAPI document.

/** A decimal in major units. A JSON number is taken as it is written. */
const percentage = z.union([z.string(), z.number().transform(String)]).pipe(percentSchema);

const skuLine = z.strictObject({ sku: requiredText(64), quantity: decimal.prefault('1') });
const freeLine = z.object({
  name: requiredText(200),
  unitPrice: decimal,
  quantity: decimal.prefault('1'),
  taxRate: percentage.nullish(),
  recurring: z
    .object({ interval: z.enum(INTERVALS), count: z.number().int().min(1).max(365).default(1) })
    .optional(),
});

export const apiAddress = z.object({
  street: requiredText(200),
  ward: optionalText(100).default(''),
  province: optionalText(100).default(''),
  postcode: optionalText(20).default(''),
  country: z.string().length(2).optional(),
});

const buyer = z.object({
  name: optionalText(120).default(''),
  phone: optionalText(40).default(''),
  email: emailSchema.default(''),
  address: apiAddress.optional(),
});

const apiMethod = z.enum(['cash', 'bank_transfer', 'card', 'cod', 'vietqr', 'momo']);
export type ApiMethod = z.output<typeof apiMethod>;

const basketFields = {
  shipping: z.object({ amount: decimal, taxRate: percentage.nullish() }).optional(),
  coupon: optionalText(30).optional(),
  customer: buyer.optional(),
  channel: z.enum(CHANNELS).optional(),
  note: optionalText(1000).optional(),
  customerNote: optionalText(1000).optional().describe('The same as `note`'),
  billingAddress: apiAddress.optional(),
  at: z
    .union([z.iso.datetime({ offset: true }), daySchema])
    .optional()
    .describe('Dates a quote. An order ignores it.'),
  paymentMethod: z
    .enum(['cod', 'bank_transfer', 'vietqr', 'momo'])
    .optional()
    .describe('How an unpaid order is to be paid'),
};

export const apiBasket = z.object({
  lines: z
    .array(z.union([skuLine, freeLine]))
    .min(1)
    .max(MAX_LINES),
  discount: z.union([z.object({ percent: percentage }), z.object({ amount: decimal })]).optional(),
  ...basketFields,
});
export type ApiBasket = z.output<typeof apiBasket>;

export const apiSale = apiBasket.extend({
  payment: z.object({ method: apiMethod.exclude(['cod']) }).optional(),
  adminNote: optionalText(1000).optional(),
});

/** A website sends goods but no prices. Unknown fields are refused, not ignored. */
export const websiteOrder = z.strictObject({
  lines: z.array(skuLine).min(1).max(MAX_LINES),
  ...basketFields,
});

export const shopRequest = z.object({
  name: requiredText(120),
  currency: z.string(),
  timeZone: z.string(),
  pricesIncludeTax: z.boolean(),
  language: z.enum(LANGUAGES).optional(),
  country: z.string().length(2).optional(),
});

const limit = z.coerce.number().int().min(1).max(10_000);

export const orderQuery = z.object({
  q: z.string().default(''),
  status: z.enum(ORDER_STATUSES).optional(),
  paymentStatus: z.enum(PAYMENT_STATUSES).optional(),
  channel: z.enum(CHANNELS).optional(),
  from: daySchema.optional(),
  to: daySchema.optional(),
  limit: limit.max(500).default(50),
  after: z
    .string()
    .regex(/^([0-9a-f]{2})+$/)
    .optional()
    .describe('The `next` of the page before'),
});

export const subscriptionQuery = orderQuery
  .pick({ q: true, after: true })
  .extend({ status: z.enum(SUBSCRIPTION_STATUSES).optional(), limit: limit.max(500).default(500) });

export const productQuery = z.object({ q: z.string().default(''), limit: limit.default(50) });
export const rangeQuery = z
  .object({ from: daySchema, to: daySchema })
  .refine(({ from, to }) => from <= to, { error: 'beforeStart', path: ['to'] });

const reason = optionalText(300).default('');

const stopSubscription = z
  .boolean()
  .optional()
  .describe(
    'Whether a subscription that the lines paid for stops or shrinks. It does unless other money pays for it',
  );

export const orderUpdate = z.object({
  status: z.enum(ORDER_STATUSES).optional(),
  reason,
  cancelledReason: optionalText(300).optional().describe('The same as `reason`'),
  paymentStatus: z
    .enum(['pending', 'paid', 'failed', 'refunded'])
    .optional()
    .describe('Books the payment, the failure, the correction or the refund that leads to this status'),
  paymentMethod: apiMethod
    .optional()
    .describe('With `paymentStatus`, how it was paid, if not as the order says. Alone, how it is to be paid'),
  collected: decimal
    .optional()
    .describe('With `completed`, what the carrier took at the door, if not the label’s amount'),
  stopSubscription,
  note: optionalText(1000).optional(),
  adminNote: optionalText(1000).optional().describe('The same as `note`'),
  customerNote: optionalText(1000).optional(),
  billingAddress: apiAddress.nullish(),
});

/** The whole new list. A line with an id keeps its price. */
export const itemsUpdate = z.object({
  lines: z
    .array(z.union([z.strictObject({ id: idSchema, quantity: decimal }), skuLine, freeLine]))
    .min(1)
    .max(MAX_LINES),
});
export const shippingUpdate = z.object({
  name: optionalText(120).optional(),
  phone: optionalText(40).optional(),
  address: apiAddress,
  amount: decimal.optional(),
});
export const couponUpdate = z.object({ coupon: optionalText(30).nullable() });

export const shipmentRequest = z.object({
  carrier: requiredText(60).describe('ghn, ghtk, custom, or the name of one of the shop’s carriers'),
  trackingNumber: z.string().default(''),
  weight: decimal.optional().describe('In kilograms'),
  service: z.string().default(''),
  estimatedDelivery: daySchema.optional(),
  book: z.boolean().default(false).describe('Book it with the connected carrier'),
});

export const refundRequest = z.union([
  z.object({ amount: decimal, reason, stopSubscription }),
  z.object({
    lines: z
      .array(z.object({ id: idSchema, quantity: decimal }))
      .min(1)
      .max(MAX_LINES),
    restock: z.boolean().optional(),
    withShipping: z.boolean().optional(),
    reason,
    stopSubscription,
  }),
]);

export const bulkRequest = z.object({ orderIds: z.array(idSchema).min(1).max(500) });
export const bulkStatusRequest = bulkRequest.extend({ status: z.enum(ORDER_STATUSES), reason });

const amounts = { net: money, tax: money, total: money };

export const quoteReply = z.object({
  subtotal: money,
  discount: money,
  shipping: money,
  tax: money,
  total: money,
  lines: z.array(z.object(amounts)),
  schedule: z.array(z.object({ at: z.string(), amount: money })).optional(),
});

export const orderSummary = z.object({
  id: z.string(),
  orderNumber: z.string(),
  invoiceNumber: z.string().nullable(),
  status: z.enum(ORDER_STATUSES),
  paymentStatus: z.enum(PAYMENT_STATUSES),
  channel: z.enum(CHANNELS),
  createdAt: z.string(),
  currency: z.string(),
  subtotal: money,
  discount: money,
  shipping: money,
  tax: money,
  total: money,
  paid: money,
  refunded: money,
  balance: money,
  coupon: z.string().nullable(),
  trackingNumber: z.string(),
  transferMemo: z.string(),
  paymentMethod: z
    .enum([...PAYMENT_METHODS, 'vietqr'])
    .nullable()
    .describe('How the balance is to be paid, or else how it was'),
  customer: z.object({ id: z.string(), name: z.string(), phone: z.string(), email: z.string() }).nullable(),
  address: apiAddress.nullable(),
  billingAddress: apiAddress.nullable(),
  customerNote: z.string(),
  adminNote: z.string(),
  cancelledReason: z.string().nullable(),
  updatedAt: z.string(),
  paidAt: z.string().nullable(),
  completedAt: z.string().nullable(),
});

export const orderReply = orderSummary.extend({
  lines: z.array(
    z.object({
      id: z.string(),
      sku: z.string(),
      name: z.string(),
      quantity: z.string(),
      unitPrice: money,
      ...amounts,
      credited: money.describe('No longer charged'),
      refunded: money.describe('Paid back, or on its way back'),
    }),
  ),
});

export const refundReply = z.object({
  amount: money.describe('Paid back'),
  creditNoteNumber: z.string().nullable(),
});
export const refundsReply = z.object({
  items: z.array(
    refundReply.extend({
      id: z.string(),
      at: z.string(),
      method: z.string(),
      status: z.enum(REFUND_STATUSES),
      reason: z.string(),
    }),
  ),
});
export const errorReply = z.object({ error: z.object({ code: z.string(), message: z.string() }) });
export const bulkReply = z.object({
  succeeded: z.array(z.string()),
  failed: z.array(errorReply.extend({ id: z.string() })),
});

export const salesReply = z.object({ gross: money, returns: money, net: money, tax: money });

export const subscriptionsReply = z.object({
  items: z.array(
    z.object({
      id: z.string(),
      status: z.enum(SUBSCRIPTION_STATUSES),
      name: z.string(),
      quantity: z.string(),
      recurringAmount: money.describe(
        'A bill at full price, with tax and shipping, before any opening discount or credit',
      ),
      renewsAt: z.string().nullable(),
      endsAtRenewal: z.boolean(),
      credit: money,
      orderId: z.string(),
      customer: z.object({ id: z.string(), name: z.string() }).nullable(),
    }),
  ),
  next: z.string().nullable(),
});
