import { z } from 'zod';
import type { IssueReport } from '../eInvoices/eInvoice';
import { type EInvoiceFiles, eInvoiceRequestSchema } from '../eInvoices/request';
import { type EInvoiceSeries, seriesSchema } from '../eInvoices/settings';
import { bookSchema } from '../host/preferences';
import { amountSchema, idSchema } from '../input';
import {
  CONNECTED_CARRIERS,
  type CarrierBooking,
  type CarrierQuote,
  type CarrierTracking,
  type CarrierWard,
  outgoingParcelSchema,
} from '../shipping/carrierCalls';
import { type Connection, GATEWAYS, PROVIDERS } from './connection';
import type { Outcome } from './outcome';
import type { PaymentReport, RefundReport, Reversal, TransferPage } from './reports';

const text = z.string().max(500);
const via = z.object({ book: bookSchema, mode: z.enum(['live', 'test']) });
const viaAny = via.extend({ provider: z.enum(PROVIDERS) });
const viaCarrier = via.extend({ provider: z.enum(CONNECTED_CARRIERS) });
const viaGateway = via.extend({ provider: z.enum(GATEWAYS) });

/**
 * `reference` is our own id for the request. It is stored before the first try, so the request can be looked up at
 * the provider later.
 */
const sum = z.object({
  reference: idSchema,
  amount: amountSchema,
  currency: z.string().length(3),
  description: text,
});
const linkSchema = sum.extend({ savesCard: z.boolean() });
const chargeSchema = sum.extend({ vendorCustomerId: text, vendorCardId: text });
const refundSchema = sum.extend({ vendorChargeId: text, vendorPaymentId: text });

export type LinkRequest = z.output<typeof linkSchema>;
export type ChargeRequest = z.output<typeof chargeSchema>;
export type RefundCall = z.output<typeof refundSchema>;

const emailSchema = z.object({
  reference: idSchema,
  senderName: text,
  to: z.email(),
  subject: text,
  text: z.string().max(1_000_000),
  attachments: z.array(z.object({ name: text, base64: z.base64() })),
});
export type Email = z.output<typeof emailSchema>;

/** The account in the shop's VietQR codes. */
const payTo = z.object({ bin: text, accountNumber: text }).nullish();
export type PayTo = z.output<typeof payTo>;

export const connectionRequests = {
  listConnections: z.object({ book: bookSchema }),
  /** Null disconnects. */
  saveConnection: viaAny.extend({ values: z.record(text, z.string().max(2000)).nullable() }),
};

/** The host's calls that leave the machine. Each answers with an `Outcome`. */
export const onlineRequests = {
  testConnection: viaAny.extend({ payTo }),
  quoteParcel: viaCarrier.extend({ parcel: outgoingParcelSchema }),
  bookParcel: viaCarrier.extend({ parcel: outgoingParcelSchema }),
  cancelParcel: viaCarrier.extend({ reference: idSchema }),
  trackParcel: viaCarrier.extend({ trackingNumber: text }),
  fetchWards: via,
  createLink: viaGateway.extend({ link: linkSchema }),
  /** A payment that is no longer wanted is closed if the gateway allows it, and is never captured. */
  readPayment: viaGateway.extend({ vendorId: text, isWanted: z.boolean() }),
  findCharge: via.extend({ charge: chargeSchema }),
  sendCharge: via.extend({ charge: chargeSchema }),
  findRefund: viaGateway.extend({ refund: refundSchema }),
  sendRefund: viaGateway.extend({ refund: refundSchema }),
  listReversals: via.extend({ since: z.iso.datetime() }),
  /** Lists transfers after the id `after`, or else from the day `from`, or else from when SePay was connected. */
  listTransfers: via.extend({ after: text.nullable(), from: z.iso.date().optional(), payTo }),
  listEInvoiceSeries: via,
  reserveLookupCodes: via.extend({ count: z.number().int().min(1).max(1000), until: z.iso.datetime() }),
  findEInvoice: via.extend({ reference: idSchema }),
  sendEInvoice: via.extend({ invoice: eInvoiceRequestSchema }),
  /** Fetches the files unless the data folder has them. With `onlyKeep` they are not sent to the window. */
  readEInvoiceFiles: via.extend({
    template: seriesSchema.shape.template,
    number: z.string().regex(/^[A-Z\d]{7,20}$/),
    onlyKeep: z.boolean(),
  }),
  sendMail: via.extend({ email: emailSchema }),
};

export interface OnlineValues {
  testConnection: void;
  quoteParcel: CarrierQuote;
  bookParcel: CarrierBooking;
  cancelParcel: { cancelled: boolean };
  trackParcel: CarrierTracking;
  fetchWards: CarrierWard[];
  createLink: PaymentReport;
  readPayment: PaymentReport;
  findCharge: PaymentReport | null;
  sendCharge: PaymentReport;
  findRefund: RefundReport | null;
  sendRefund: RefundReport;
  listReversals: Reversal[];
  listTransfers: TransferPage;
  listEInvoiceSeries: EInvoiceSeries[];
  reserveLookupCodes: string[];
  findEInvoice: IssueReport | null;
  sendEInvoice: IssueReport;
  readEInvoiceFiles: EInvoiceFiles;
  sendMail: void;
}

export type OnlineCall = keyof OnlineValues;

export type OnlineReplies = { [Call in OnlineCall]: Outcome<OnlineValues[Call]> } & {
  listConnections: { connections: Connection[]; isEncrypted: boolean };
  saveConnection: void;
};
