import { idSchema } from '@shared/input';
import { toMajor } from '@shared/money/money';
import { GATEWAYS } from '@shared/online/connection';
import type { AlertKind } from '@shared/online/job';
import { paymentReportSchema } from '@shared/online/reports';
import {
  GATEWAY_METHODS,
  type GatewayPayment,
  isUnsettled,
  requireTakeable,
} from '@shared/payments/gatewayPayment';
import { receiveMoney } from '@shared/payments/receive';
import { Refusal, found } from '@shared/refusal';
import { z } from 'zod';
import { command } from '../db/command';
import { Ledger } from '../db/ledger';
import { isBeingCharged } from '../queries/online';
import { mailIfWanted } from './billingRows';
import { changeOrder } from './orderFile';
import { endJob, enqueue, raiseAlert, withdrawPayments } from './outbox';
import { type Payable, payableOf, receiveFor, subjectRefSchema } from './subjects';

export const gatewayChoiceSchema = z.object({
  provider: z.enum(GATEWAYS),
  savesCard: z.boolean().default(false),
});
export type GatewayChoice = z.output<typeof gatewayChoiceSchema>;

/** Queues a payment link, or a charge on a saved card. It withdraws the subject's earlier link. */
export async function askGateway(
  ledger: Ledger,
  asked: Payable & GatewayChoice & Pick<GatewayPayment, 'cardId' | 'notAfter'>,
): Promise<void> {
  const { subject, amount, provider, customerId, cardId, savesCard, notAfter } = asked;
  const { currency } = (await ledger.moment()).shop;
  const onlySavesCard = subject.type === 'customer';
  if (amount <= 0 && !onlySavesCard) throw new Refusal('nothingToCollect');
  requireTakeable(provider, amount, currency);
  // A card charge cannot be withdrawn, so refuse another request for payment until its outcome is known.
  if (await isBeingCharged(ledger.tables, subject.id)) throw new Refusal('linkOpen');
  await withdrawPayments(ledger, subject.id, () => false);

  const payment: GatewayPayment = {
    ...ledger.fact(),
    subject,
    provider,
    amount,
    currency,
    cardId,
    notAfter,
    savesCardFor: provider === 'stripe' && (savesCard || onlySavesCard) ? customerId : null,
    state: 'waiting',
    isWanted: true,
    vendorId: '',
    url: '',
    reason: '',
  };
  await ledger.put('gatewayPayments', [payment]);
  await enqueue(ledger, subject, { kind: cardId ? 'charge' : 'link', provider, paymentId: payment.id });
}

export const requestLink = command(
  'requestLink',
  gatewayChoiceSchema.extend({ subject: subjectRefSchema }),
  async (ledger, { subject, ...choice }) =>
    askGateway(ledger, { ...(await payableOf(ledger, subject)), ...choice, cardId: null }),
);

export const chargeCard = command(
  'chargeCard',
  z.object({ subject: subjectRefSchema, cardId: idSchema }),
  async (ledger, { subject, cardId }) => {
    const payable = await payableOf(ledger, subject);
    const card = found(await ledger.tables.cards.get(cardId));
    if (card.customerId !== payable.customerId || card.mode !== payable.subject.mode)
      throw new Refusal('notFound');
    await askGateway(ledger, { ...payable, provider: 'stripe', savesCard: false, cardId });
  },
);

export const closeLink = command('closeLink', z.object({ subjectId: idSchema }), (ledger, { subjectId }) =>
  withdrawPayments(ledger, subjectId, () => false),
);

export const forgetCard = command('forgetCard', z.object({ cardId: idSchema }), async (ledger, { cardId }) =>
  // Keep the row, because looking up a charge that is in progress needs the card's ids.
  ledger.put('cards', [{ ...found(await ledger.tables.cards.get(cardId)), customerId: '' }]),
);

type Report = z.output<typeof paymentReportSchema>;

async function bookMoney(
  ledger: Ledger,
  payment: GatewayPayment,
  { currency, mode, ...money }: NonNullable<Report['money']>,
): Promise<void> {
  const { subject, provider, vendorId } = payment;
  const alert = (kind: AlertKind, detail: string): Promise<void> =>
    raiseAlert(ledger, { subject, provider, kind, amount: money.amount, detail });
  if (mode !== subject.mode) return alert('wrongMode', money.vendorChargeId);
  if (currency !== payment.currency)
    return alert('wrongCurrency', `${toMajor(money.amount, currency)} ${currency}`);
  if (money.amount !== payment.amount) await alert('wrongAmount', money.vendorChargeId);
  await receiveFor(ledger, subject, {
    ...money,
    provider,
    method: GATEWAY_METHODS[provider],
    vendorPaymentId: vendorId,
  });
}

async function bookDecline(
  ledger: Ledger,
  { subject, provider, amount, vendorId, cardId, reason }: GatewayPayment,
): Promise<void> {
  if (cardId) await raiseAlert(ledger, { subject, provider, kind: 'declined', amount, detail: reason });
  if (subject.type === 'dueInvoice' && cardId) {
    const due = found(await ledger.tables.dueInvoices.get(subject.id));
    if (due.status === 'due') await mailIfWanted(ledger, due, 'reminder');
  }
  if (subject.type !== 'order') return;
  const attempt = { provider, method: GATEWAY_METHODS[provider], amount, vendorChargeId: vendorId };
  await changeOrder(ledger, subject.id, (file, moment) => ({
    file: receiveMoney(file, attempt, 'failed', moment),
  }));
}

/** Records a gateway's report on a payment. A report on a payment that has already ended changes nothing. */
export const recordPayment = command(
  'recordPayment',
  z.object({ paymentId: idSchema, jobId: idSchema.nullable().default(null), report: paymentReportSchema }),
  async (ledger, { paymentId, jobId, report }) => {
    await endJob(ledger, jobId, 'done');
    const before = found(await ledger.tables.gatewayPayments.get(paymentId));
    if (!isUnsettled(before) || before.state === report.state) return;

    const { state, vendorId, reason, money, card } = report;
    const payment = {
      ...before,
      state,
      vendorId,
      reason,
      url: before.url || report.url,
      ...(report.qrCode && { qrCode: report.qrCode }),
      openedAt: before.openedAt ?? ledger.context.at,
    };
    await ledger.put('gatewayPayments', [payment]);
    const { savesCardFor: customerId, subject } = payment;
    if (card && customerId)
      await ledger.put('cards', [{ ...ledger.fact(), ...card, customerId, mode: subject.mode }]);
    if (money && subject.type !== 'customer') await bookMoney(ledger, payment, money);
    if (state === 'declined') await bookDecline(ledger, payment);
  },
);
