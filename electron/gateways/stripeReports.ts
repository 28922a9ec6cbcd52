import { type Minor, decimalsOf } from '@shared/money/money';
import type { PaymentReport, Reversal } from '@shared/online/reports';
import { z } from 'zod';
import { rescale } from './gateway';

// prettier-ignore
const NO_DECIMALS = ['BIF', 'CLP', 'DJF', 'GNF', 'JPY', 'KMF', 'KRW', 'MGA', 'PYG', 'RWF', 'VND', 'VUV', 'XAF', 'XOF', 'XPF'];
const THREE_DECIMALS = ['BHD', 'JOD', 'KWD', 'OMR', 'TND'];

/** Stripe's decimals differ from ISO 4217 for some currencies. For example, it wants ISK and UGX in hundredths. */
function stripeDecimals(currency: string): number {
  return NO_DECIMALS.includes(currency) ? 0 : THREE_DECIMALS.includes(currency) ? 3 : 2;
}

export function toStripe(amount: Minor, currency: string): number {
  return rescale(amount, decimalsOf(currency), stripeDecimals(currency));
}

const moneyFields = { amount: z.number().int(), currency: z.string().toUpperCase() };
const referenced = z.object({ reference: z.string().default('') }).nullish();

function fromStripe({ amount, currency }: { amount: number; currency: string }): Minor {
  return rescale(amount, stripeDecimals(currency), decimalsOf(currency));
}

const methodSchema = z.object({
  id: z.string(),
  card: z.object({ brand: z.string(), last4: z.string() }).nullish(),
});
const keptFields = {
  customer: z.string().nullish(),
  payment_method: z.union([methodSchema, z.string().transform(() => null)]).nullish(),
};

export const intentSchema = z.object({
  id: z.string(),
  status: z.string(),
  livemode: z.boolean(),
  metadata: referenced,
  setup_future_usage: z.string().nullish(),
  last_payment_error: z.object({ message: z.string().nullish() }).nullish(),
  ...moneyFields,
  ...keptFields,
});

export const sessionSchema = z.object({
  id: z.string(),
  status: z.enum(['open', 'complete', 'expired']),
  url: z.string().nullish(),
  payment_intent: intentSchema.nullish(),
  setup_intent: z.object({ status: z.string(), ...keptFields }).nullish(),
});

function cardOf({
  customer,
  payment_method: method,
}: z.output<z.ZodObject<typeof keptFields>>): PaymentReport['card'] {
  return customer && method?.card
    ? { vendorCustomerId: customer, vendorCardId: method.id, ...method.card }
    : null;
}

export function intentReport(intent: z.output<typeof intentSchema>, vendorId = intent.id): PaymentReport {
  if (intent.status === 'processing') return { vendorId, state: 'open' };
  if (intent.status !== 'succeeded')
    return { vendorId, state: 'declined', reason: intent.last_payment_error?.message ?? intent.status };
  const card = intent.payment_method?.card;
  const money = {
    vendorChargeId: intent.id,
    amount: fromStripe(intent),
    currency: intent.currency,
    mode: intent.livemode ? 'live' : 'test',
    cardBrand: card?.brand,
    cardLast4: card?.last4,
  } as const;
  return { vendorId, state: 'done', money, card: intent.setup_future_usage ? cardOf(intent) : null };
}

export function sessionReport({
  id,
  status,
  url,
  payment_intent: intent,
  setup_intent: setUp,
}: z.output<typeof sessionSchema>): PaymentReport {
  if (status === 'expired') return { vendorId: id, state: 'closed' };
  // The buyer has yet to pay a voucher or make a transfer. Only off-session card charges treat this status as declined.
  if (status === 'complete' && intent?.status === 'requires_action') return { vendorId: id, state: 'open' };
  if (status === 'complete' && intent) return intentReport(intent, id);
  if (status === 'complete' && setUp?.status === 'succeeded')
    return { vendorId: id, state: 'done', card: cardOf(setUp) };
  return { vendorId: id, state: 'open', url: url ?? '' };
}

export const stripeReversalSchema = z.object({
  id: z.string(),
  status: z.string(),
  payment_intent: z.string().nullish(),
  metadata: referenced,
  failure_reason: z.string().nullish(),
  ...moneyFields,
});

const ENDINGS = {
  refund: { completed: ['succeeded'], failed: ['failed', 'canceled'] },
  dispute: { completed: ['lost'], failed: ['won', 'warning_closed', 'prevented'] },
};

export function reversalOf(kind: Reversal['kind'], row: z.output<typeof stripeReversalSchema>): Reversal {
  const ending = (['completed', 'failed'] as const).find((name) => ENDINGS[kind][name].includes(row.status));
  return {
    kind,
    vendorRefundId: row.id,
    status: ending ?? 'processing',
    reason: row.failure_reason ?? '',
    reference: row.metadata?.reference ?? '',
    vendorChargeId: row.payment_intent ?? '',
    amount: fromStripe(row),
  };
}
