import { type Minor, decimalsOf, toMajor, toMinor } from '@shared/money/money';
import type { LinkRequest, RefundCall } from '@shared/online/calls';
import type { Credentials } from '@shared/online/connection';
import type { PaymentReport, RefundReport } from '@shared/online/reports';
import { MINUTE, SECOND } from '@shared/online/timing';
import { z } from 'zod';
import { ServiceError, isRefusal, nullOn } from '../online/failure';
import { type Endpoint, readReply, requestJson } from '../online/http';
import type { ProviderOptions } from '../online/options';
import { type Gateway, failedRefund, rescale } from './gateway';

const HOSTS = { live: 'https://api-m.paypal.com', test: 'https://api-m.sandbox.paypal.com' };
const NO_DECIMALS = ['HUF', 'JPY', 'TWD'];

const moneySchema = z.object({ currency_code: z.string(), value: z.string().regex(/^\d+(\.\d+)?$/) });
const movementSchema = z.object({
  id: z.string(),
  status: z.string(),
  amount: moneySchema,
  invoice_id: z.string().optional(),
});
const paymentsSchema = z.object({
  captures: z.array(movementSchema).default([]),
  refunds: z.array(movementSchema).default([]),
});
const orderSchema = z.object({
  id: z.string(),
  status: z.string(),
  links: z.array(z.object({ rel: z.string(), href: z.string() })).default([]),
  purchase_units: z.array(z.object({ payments: paymentsSchema.optional() })).default([]),
});
const errorSchema = z.object({
  name: z.string(),
  details: z.array(z.object({ issue: z.string() })).optional(),
});
const tokenSchema = z.object({ access_token: z.string(), expires_in: z.number() });

/** Access tokens are cached, because they last for hours and PayPal rate-limits requests for them. */
const tokens = new Map<string, { token: string; until: number }>();

function moneyOf(amount: Minor, currency: string): z.output<typeof moneySchema> {
  const value = NO_DECIMALS.includes(currency)
    ? String(rescale(amount, decimalsOf(currency), 0))
    : toMajor(amount, currency);
  return { currency_code: currency, value };
}

function refundReport({ id, status }: z.output<typeof movementSchema>): RefundReport {
  return {
    vendorRefundId: id,
    status: status === 'COMPLETED' ? 'completed' : status === 'PENDING' ? 'processing' : 'failed',
    reason: status,
  };
}

const isGone = (error: unknown): boolean =>
  isRefusal(error) && /RESOURCE_NOT_FOUND|INVALID_RESOURCE_ID|ORDER_EXPIRED/.test(error.message);

/** PayPal's Orders v2, over plain HTTP: its SDK cannot be pointed at a simulator. */
export class PayPalGateway implements Gateway {
  private readonly basic: string;

  constructor(
    { clientId, clientSecret }: Credentials<'paypal'>,
    private readonly options: ProviderOptions,
  ) {
    this.basic = Buffer.from(`${clientId}:${clientSecret}`).toString('base64');
  }

  async check(): Promise<void> {
    tokens.delete(this.tokenKey);
    await this.token();
  }

  async createLink({ reference, amount, currency, description }: LinkRequest): Promise<PaymentReport> {
    // Without a return address the buyer sees an error after approving.
    const context = {
      return_url: 'https://www.paypal.com/',
      user_action: 'PAY_NOW',
      shipping_preference: 'NO_SHIPPING',
    };
    const { id, links } = await this.call(orderSchema, '/v2/checkout/orders', reference, {
      intent: 'CAPTURE',
      purchase_units: [
        { custom_id: reference, description: description.slice(0, 127), amount: moneyOf(amount, currency) },
      ],
      payment_source: { paypal: { experience_context: context } },
    });
    const url = links.find(({ rel }) => rel === 'approve' || rel === 'payer-action')?.href;
    if (!url) throw new ServiceError('malformed', 'The order has no link to approve it at');
    return { vendorId: id, state: 'open', url };
  }

  async readPayment(vendorId: string, isWanted: boolean): Promise<PaymentReport> {
    const path = `/v2/checkout/orders/${encodeURIComponent(vendorId)}`;
    let order = await nullOn(isGone, this.call(orderSchema, path));
    if (order?.status === 'APPROVED' && isWanted) {
      try {
        order = await this.call(orderSchema, `${path}/capture`, `capture-${vendorId}`, {});
      } catch (error) {
        if (!isRefusal(error)) throw error;
        if (error.message.includes('ORDER_ALREADY_CAPTURED')) return this.readPayment(vendorId, false);
        return { vendorId, state: isGone(error) ? 'closed' : 'declined', reason: error.message };
      }
    }
    if (!order || order.status === 'VOIDED') return { vendorId, state: 'closed' };

    const capture = order.purchase_units[0]?.payments?.captures[0];
    if (!capture || capture.status === 'PENDING') return { vendorId, state: 'open' };
    if (capture.status === 'DECLINED' || capture.status === 'FAILED')
      return { vendorId, state: 'declined', reason: capture.status };
    const { currency_code: currency, value } = capture.amount;
    return {
      vendorId,
      state: 'done',
      money: {
        vendorChargeId: capture.id,
        amount: toMinor(value, currency),
        currency,
        mode: this.options.mode,
      },
    };
  }

  async findRefund({ reference, vendorPaymentId }: RefundCall): Promise<RefundReport | null> {
    const order = await this.call(orderSchema, `/v2/checkout/orders/${encodeURIComponent(vendorPaymentId)}`);
    const refund = order.purchase_units[0]?.payments?.refunds.find(({ invoice_id: id }) => id === reference);
    return refund ? refundReport(refund) : null;
  }

  async sendRefund({ reference, vendorChargeId, amount, currency }: RefundCall): Promise<RefundReport> {
    try {
      const path = `/v2/payments/captures/${encodeURIComponent(vendorChargeId)}/refund`;
      const body = { amount: moneyOf(amount, currency), invoice_id: reference };
      return refundReport(await this.call(movementSchema, path, reference, body));
    } catch (error) {
      return failedRefund(error);
    }
  }

  private get tokenKey(): string {
    return `${this.endpoint({}).baseUrl} ${this.basic}`;
  }

  private endpoint(headers: Record<string, string>): Endpoint {
    const { baseUrl = HOSTS[this.options.mode], timeoutMs } = this.options;
    return { baseUrl, timeoutMs, headers };
  }

  private async token(): Promise<string> {
    const kept = tokens.get(this.tokenKey);
    if (kept && kept.until > Date.now()) return kept.token;
    const form = new URLSearchParams({ grant_type: 'client_credentials' });
    const reply = await requestJson(
      this.endpoint({ Authorization: `Basic ${this.basic}` }),
      '/v1/oauth2/token',
      form,
    );
    const { access_token: token, expires_in: seconds } = readReply(tokenSchema, reply);
    tokens.set(this.tokenKey, { token, until: Date.now() + seconds * SECOND - MINUTE });
    return token;
  }

  private async call<Value>(
    schema: z.ZodType<Value>,
    path: string,
    requestId?: string,
    body?: object,
  ): Promise<Value> {
    const send = async (): Promise<unknown> => {
      const headers = {
        Authorization: `Bearer ${await this.token()}`,
        Prefer: 'return=representation',
        ...(requestId && { 'PayPal-Request-Id': requestId }),
      };
      return requestJson(this.endpoint(headers), path, body);
    };
    const reply = await send().catch((error: unknown) => {
      // A token can be revoked before it expires, so retry once with a new one.
      if (!(error instanceof ServiceError && error.code === 'unauthorised')) throw error;
      tokens.delete(this.tokenKey);
      return send();
    });
    const error = errorSchema.safeParse(reply).data;
    if (!error) return readReply(schema, reply);
    const issue = error.details?.[0]?.issue ?? error.name;
    throw new ServiceError(issue === 'PREVIOUS_REQUEST_IN_PROGRESS' ? 'busy' : 'refused', issue);
  }
}
