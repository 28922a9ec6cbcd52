import { z } from 'zod';
import { amountSchema } from '../input';

// The providers' answers, translated into Tillbook's own states and minor units.

export const paymentReportSchema = z.object({
  vendorId: z.string(),
  state: z.enum(['open', 'done', 'declined', 'closed']),
  url: z.string().default(''),
  /** The content for a QR code, if the gateway offers something better than the link. */
  qrCode: z.string().optional(),
  reason: z.string().default(''),
  money: z
    .object({
      vendorChargeId: z.string(),
      amount: amountSchema,
      currency: z.string(),
      mode: z.enum(['live', 'test']),
      cardBrand: z.string().default(''),
      cardLast4: z.string().default(''),
    })
    .nullable()
    .default(null),
  card: z
    .object({ vendorCustomerId: z.string(), vendorCardId: z.string(), brand: z.string(), last4: z.string() })
    .nullable()
    .default(null),
});
export type PaymentReport = z.input<typeof paymentReportSchema>;

export const refundReportSchema = z.object({
  vendorRefundId: z.string(),
  status: z.enum(['processing', 'completed', 'failed']),
  reason: z.string().default(''),
});
export type RefundReport = z.input<typeof refundReportSchema>;

/** A refund or dispute at Stripe, whoever started it. A dispute is `completed` once it is lost. */
export const reversalSchema = refundReportSchema.extend({
  kind: z.enum(['refund', 'dispute']),
  /** Our refund's id, if we asked for it. */
  reference: z.string(),
  vendorChargeId: z.string(),
  amount: amountSchema,
});
export type Reversal = z.output<typeof reversalSchema>;

export const incomingTransferSchema = z.object({
  vendorId: z.string(),
  receivedAt: z.string(),
  amount: amountSchema,
  content: z.string(),
  bankReference: z.string(),
  /** The receiving account, if it is not the shop's. Such a transfer is never booked automatically. */
  otherAccount: z.string().optional(),
});
export type IncomingTransfer = z.output<typeof incomingTransferSchema>;

export interface TransferPage {
  transfers: IncomingTransfer[];
  /** The id from which the next read continues. */
  last: string | null;
  hasMore: boolean;
}
