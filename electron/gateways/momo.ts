import { createHmac, randomUUID } from 'node:crypto';
import type { LinkRequest, RefundCall } from '@shared/online/calls';
import type { Credentials } from '@shared/online/connection';
import type { PaymentReport, RefundReport } from '@shared/online/reports';
import { z } from 'zod';
import { ServiceError } from '../online/failure';
import { numeric, readReply, requestJson } from '../online/http';
import type { ProviderOptions } from '../online/options';
import type { Gateway } from './gateway';

const HOSTS = {
  live: 'https://payment.momo.vn/v2/gateway/api',
  test: 'https://test-payment.momo.vn/v2/gateway/api',
};

/** MoMo requires callback and redirect URLs. The till has no public address, so it sends a placeholder and polls. */
const NOWHERE = 'https://momo.vn';
const MAX_ORDER_IDS = 20;

const PAID = [0, 9000];
const PROCESSING = [7000, 7002];
const PENDING = [1000, 8000, ...PROCESSING];
const REPEATED = [40, 41];
const UNKNOWN_ORDER = 42;
const BUSY = [10, 43];
const UNAUTHORISED = [11, 13];
const EXPIRED = 1005;
const FAILED = [98, 99, 1001, 1002, 1003, 1004, EXPIRED, 1006, 1007, 1017, 1026, 2019, 4001, 4002, 4100];
const REFUND_FAILED = [1080, 1081, 1088];

const replySchema = z.object({
  resultCode: numeric,
  message: z.string().default(''),
  payUrl: z.string().optional(),
  qrCodeUrl: z.string().nullish(),
  amount: numeric.optional(),
  transId: numeric.optional(),
  refundTrans: z.array(z.object({ orderId: z.string(), resultCode: numeric, transId: numeric })).nullish(),
});
type MomoReply = z.output<typeof replySchema>;

/** The signed fields are in alphabetical order in every call, and their values are not URL-encoded. */
export function momoSignature(secretKey: string, fields: Record<string, string | number>): string {
  const text = Object.keys(fields)
    .toSorted()
    .map((name) => `${name}=${fields[name]}`)
    .join('&');
  return createHmac('sha256', secretKey).update(text).digest('hex');
}

function refundReport({
  resultCode,
  transId,
  message = '',
}: Pick<MomoReply, 'resultCode' | 'transId'> & { message?: string }): RefundReport {
  const status = resultCode === 0 ? 'completed' : PENDING.includes(resultCode) ? 'processing' : 'failed';
  return { vendorRefundId: String(transId ?? ''), status, reason: `${resultCode} ${message}` };
}

export class MomoGateway implements Gateway {
  constructor(
    private readonly credentials: Credentials<'momo'>,
    private readonly options: ProviderOptions,
  ) {}

  /**
   * Tests the keys by querying an order that cannot exist. MoMo answers "unknown order" only if the keys are
   * valid.
   */
  async check(): Promise<void> {
    const { resultCode, message } = await this.call('/query', { orderId: randomUUID() });
    if (resultCode !== UNKNOWN_ORDER) throw new ServiceError('unauthorised', message);
  }

  /**
   * MoMo accepts an order id once and cannot return its link again. If a reply was lost, the next numbered id
   * is tried.
   */
  async createLink({ reference, amount, description }: LinkRequest): Promise<PaymentReport> {
    for (let attempt = 1; attempt <= MAX_ORDER_IDS; attempt += 1) {
      const orderId = `${reference}-${attempt}`;
      const { resultCode, message, payUrl, qrCodeUrl } = await this.call('/create', {
        orderId,
        amount,
        orderInfo: description.slice(0, 255),
        extraData: '',
        ipnUrl: NOWHERE,
        redirectUrl: NOWHERE,
        requestType: 'captureWallet',
      });
      // Here 0 means created, not paid.
      if (resultCode === 0)
        return {
          vendorId: orderId,
          state: 'open',
          url: readReply(z.string(), payUrl),
          qrCode: qrCodeUrl || undefined,
        };
      if (!REPEATED.includes(resultCode)) throw new ServiceError('refused', `${resultCode} ${message}`);
    }
    throw new ServiceError('refused', 'Too many links were lost on the way');
  }

  /** MoMo cannot cancel a link, so a link that is no longer wanted is polled until it expires. */
  async readPayment(vendorId: string): Promise<PaymentReport> {
    const { resultCode, message, amount: paid, transId } = await this.call('/query', { orderId: vendorId });
    if (PENDING.includes(resultCode)) return { vendorId, state: 'open' };
    if (FAILED.includes(resultCode))
      return { vendorId, state: resultCode === EXPIRED ? 'closed' : 'declined', reason: message };
    if (!PAID.includes(resultCode)) throw new ServiceError('refused', `${resultCode} ${message}`);
    const vendorChargeId = String(readReply(z.number(), transId));
    return {
      vendorId,
      state: 'done',
      money: {
        vendorChargeId,
        amount: readReply(z.number().int(), paid),
        currency: 'VND',
        mode: this.options.mode,
      },
    };
  }

  /**
   * MoMo does not document the refund query's reply for an unknown id. After an unexpected code, the refund is looked
   * up in the payment's own list of refunds. If that cannot be read either, the job fails and staff see the reason.
   */
  async findRefund({ reference, vendorPaymentId }: RefundCall): Promise<RefundReport | null> {
    const listedIn = ({ refundTrans }: MomoReply): RefundReport | null => {
      const refund = refundTrans?.find(({ orderId }) => orderId === reference);
      return refund ? refundReport(refund) : null;
    };
    const reply = await this.call('/refund/query', { orderId: reference });
    const { resultCode, message } = reply;
    if (listedIn(reply) || resultCode === UNKNOWN_ORDER || resultCode === 0) return listedIn(reply);

    const payment = await this.call('/query', { orderId: vendorPaymentId });
    if (listedIn(payment)) return listedIn(payment);
    if (REFUND_FAILED.includes(resultCode) || PROCESSING.includes(resultCode)) return refundReport(reply);
    if (PAID.includes(payment.resultCode)) return null;
    throw new ServiceError('refused', `${resultCode} ${message}`);
  }

  /**
   * The refund's own order id prevents a duplicate. The request id is new each time, because MoMo will not
   * take one again after a "maintenance" reply.
   */
  async sendRefund(refund: RefundCall): Promise<RefundReport> {
    const { reference, vendorChargeId, amount, description } = refund;
    const reply = await this.call('/refund', {
      orderId: reference,
      amount,
      description,
      transId: Number(vendorChargeId),
    });
    if (!REPEATED.includes(reply.resultCode)) return refundReport(reply);
    // MoMo says that this refund is a duplicate. If MoMo still does not list it, fail rather than retry for ever.
    const known = await this.findRefund(refund);
    if (!known) throw new ServiceError('refused', `${reply.resultCode} ${reply.message}`);
    return known;
  }

  private async call(path: string, own: Record<string, string | number>): Promise<MomoReply> {
    const { partnerCode, accessKey, secretKey } = this.credentials;
    const { baseUrl = HOSTS[this.options.mode], timeoutMs } = this.options;
    const fields = { ...own, partnerCode, requestId: randomUUID() };
    const body = { ...fields, lang: 'vi', signature: momoSignature(secretKey, { ...fields, accessKey }) };
    const reply = readReply(replySchema, await requestJson({ baseUrl, timeoutMs, headers: {} }, path, body));
    if (BUSY.includes(reply.resultCode)) throw new ServiceError('busy', reply.message);
    if (UNAUTHORISED.includes(reply.resultCode)) throw new ServiceError('unauthorised', reply.message);
    return reply;
  }
}
