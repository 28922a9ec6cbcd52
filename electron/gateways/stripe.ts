import type { ChargeRequest, LinkRequest, RefundCall } from '@shared/online/calls';
import type { Credentials } from '@shared/online/connection';
import type { PaymentReport, RefundReport, Reversal } from '@shared/online/reports';
import { DAY, SECOND } from '@shared/online/timing';
import type { Instant } from '@shared/time/days';
import Stripe from 'stripe';
import { z } from 'zod';
import { ServiceError, isRefusal, nullOn } from '../online/failure';
import { readReply, retryAfter } from '../online/http';
import type { ProviderOptions } from '../online/options';
import { type Gateway, failedRefund } from './gateway';
import {
  intentReport,
  intentSchema,
  reversalOf,
  sessionReport,
  sessionSchema,
  stripeReversalSchema,
  toStripe,
} from './stripeReports';

/** A refund can stay pending for 45 days, and fail for 30 after it succeeded. */
const REFUND_DAYS = 76;
const DISPUTE_DAYS = 180;
const MAX_KEYS = 20;
const PAGE = { limit: 100 };

function translated(error: unknown): unknown {
  if (!(error instanceof Stripe.errors.StripeError)) return error;
  const { statusCode, message, headers } = error;
  if (error instanceof Stripe.errors.StripeConnectionError)
    return new ServiceError('offline', 'No connection');
  if (statusCode === undefined) return new ServiceError('malformed', message);
  // The message is dropped, because Stripe quotes part of a wrong key in it.
  if (statusCode === 401) return new ServiceError('unauthorised', '');
  if (statusCode === 403) return new ServiceError('unauthorised', message);
  const isBusy =
    statusCode === 409 || statusCode === 429 || statusCode >= 500 || error.code === 'idempotency_key_in_use';
  return new ServiceError(isBusy ? 'busy' : 'refused', message, retryAfter(headers?.['retry-after'] ?? null));
}

async function callStripe<Value>(schema: z.ZodType<Value>, call: Promise<unknown>): Promise<Value> {
  return readReply(schema, await call.catch((error: unknown) => Promise.reject(translated(error))));
}

/** Reads every page of a list. A malformed page throws, so that it is not mistaken for an empty list. */
async function listAll<Row extends { id: string }>(
  schema: z.ZodType<Row>,
  list: (page: { limit: number; starting_after?: string }) => Promise<unknown>,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (;;) {
    const after = rows.at(-1)?.id;
    const page = await callStripe(
      z.object({ data: z.array(schema), has_more: z.boolean() }),
      list(after ? { ...PAGE, starting_after: after } : PAGE),
    );
    rows.push(...page.data);
    if (!page.has_more || page.data.length === 0) return rows;
  }
}

/**
 * Stripe replays a stored 500 for as long as it keeps the idempotency key. The caller has just checked that the request
 * took no effect, so when a key only replays a 500, the next key is tried.
 */
async function sendIdempotently<Value>(
  schema: z.ZodType<Value>,
  reference: string,
  send: (options: Stripe.RequestOptions) => Promise<unknown>,
): Promise<Value> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return readReply(schema, await send({ idempotencyKey: `${reference}-${attempt}` }));
    } catch (error) {
      const isSpent =
        error instanceof Stripe.errors.StripeError &&
        (error.statusCode ?? 0) >= 500 &&
        error.headers?.['idempotent-replayed'] === 'true';
      if (!isSpent || attempt === MAX_KEYS) throw translated(error);
    }
  }
}

export class StripeGateway implements Gateway {
  private readonly stripe: Stripe;

  constructor({ secretKey }: Credentials<'stripe'>, { baseUrl, timeoutMs }: ProviderOptions) {
    const local = baseUrl ? new URL(baseUrl) : null;
    this.stripe = new Stripe(secretKey, {
      timeout: timeoutMs,
      maxNetworkRetries: 0,
      telemetry: false,
      ...(local && { host: local.hostname, port: local.port, protocol: 'http' }),
    });
  }

  async check(): Promise<void> {
    await callStripe(z.object({ data: z.array(z.unknown()) }), this.stripe.refunds.list({ limit: 1 }));
  }

  async createLink({
    reference,
    amount,
    currency,
    description,
    savesCard,
  }: LinkRequest): Promise<PaymentReport> {
    const metadata = { reference };
    const price = {
      currency: currency.toLowerCase(),
      unit_amount: toStripe(amount, currency),
      product_data: { name: description },
    };
    const parameters: Stripe.Checkout.SessionCreateParams = {
      client_reference_id: reference,
      // The till has no public page for the buyer to come back to.
      success_url: 'https://stripe.com/',
      ...(savesCard && { customer_creation: 'always', allowed_payment_method_types: ['card'] }),
      ...(amount === 0
        ? { mode: 'setup', currency: price.currency }
        : {
            mode: 'payment',
            line_items: [{ quantity: 1, price_data: price }],
            payment_intent_data: {
              metadata,
              description,
              ...(savesCard && { setup_future_usage: 'off_session' }),
            },
          }),
    };
    const created = z.object({ id: z.string(), url: z.string() });
    const { id, url } = await sendIdempotently(created, reference, (options) =>
      this.stripe.checkout.sessions.create(parameters, options),
    );
    return { vendorId: id, state: 'open', url };
  }

  async readPayment(vendorId: string, isWanted: boolean): Promise<PaymentReport> {
    if (vendorId.startsWith('pi_')) {
      const intent = this.stripe.paymentIntents.retrieve(vendorId, { expand: ['payment_method'] });
      return intentReport(await callStripe(intentSchema, intent));
    }

    const { sessions } = this.stripe.checkout;
    const expand = ['payment_intent.payment_method', 'setup_intent.payment_method'];
    const session = await callStripe(sessionSchema, sessions.retrieve(vendorId, { expand }));
    if (isWanted || session.status !== 'open') return sessionReport(session);
    // Stripe refuses to expire a session that has just been paid. The next read shows which happened.
    await nullOn(isRefusal, callStripe(z.unknown(), sessions.expire(vendorId)));
    return this.readPayment(vendorId, true);
  }

  async findCharge({ reference, vendorCustomerId: customer }: ChargeRequest): Promise<PaymentReport | null> {
    // This lists payments, because Stripe's search can lag behind.
    const intents = await listAll(intentSchema, (page) =>
      this.stripe.paymentIntents.list({ customer, expand: ['data.payment_method'], ...page }),
    );
    const intent = intents.find(({ metadata }) => metadata?.reference === reference);
    return intent ? intentReport(intent) : null;
  }

  async sendCharge({
    reference,
    amount,
    currency,
    description,
    vendorCustomerId,
    vendorCardId,
  }: ChargeRequest): Promise<PaymentReport> {
    try {
      const parameters = {
        amount: toStripe(amount, currency),
        currency: currency.toLowerCase(),
        customer: vendorCustomerId,
        payment_method: vendorCardId,
        off_session: true,
        confirm: true,
        description,
        metadata: { reference },
        expand: ['payment_method'],
      };
      const intent = await sendIdempotently(intentSchema, reference, (options) =>
        this.stripe.paymentIntents.create(parameters, options),
      );
      return intentReport(intent);
    } catch (error) {
      if (isRefusal(error)) return { vendorId: '', state: 'declined', reason: error.message };
      throw error;
    }
  }

  async findRefund({ reference, vendorChargeId }: RefundCall): Promise<RefundReport | null> {
    const rows = await listAll(stripeReversalSchema, (page) =>
      this.stripe.refunds.list({ payment_intent: vendorChargeId, ...page }),
    );
    return (
      rows.map((row) => reversalOf('refund', row)).find((refund) => refund.reference === reference) ?? null
    );
  }

  async sendRefund({ reference, vendorChargeId, amount, currency }: RefundCall): Promise<RefundReport> {
    try {
      const parameters = {
        payment_intent: vendorChargeId,
        amount: toStripe(amount, currency),
        metadata: { reference },
      };
      const refund = await sendIdempotently(stripeReversalSchema, reference, (options) =>
        this.stripe.refunds.create(parameters, options),
      );
      return reversalOf('refund', refund);
    } catch (error) {
      return failedRefund(error);
    }
  }

  /**
   * Lists the refunds and disputes that may have changed since an instant. Stripe's events would be fewer to
   * read, but are kept for only 30 days.
   */
  async listReversals(since: Instant): Promise<Reversal[]> {
    const before = (days: number): { gte: number } => ({
      gte: Math.max(0, Math.floor((Date.parse(since) - days * DAY) / SECOND)),
    });
    const refunds = await listAll(stripeReversalSchema, (page) =>
      this.stripe.refunds.list({ created: before(REFUND_DAYS), ...page }),
    );
    const disputes = await listAll(stripeReversalSchema, (page) =>
      this.stripe.disputes.list({ created: before(DISPUTE_DAYS), ...page }),
    );
    return [
      ...refunds.toReversed().map((row) => reversalOf('refund', row)),
      ...disputes.map((row) => reversalOf('dispute', row)),
    ];
  }
}
