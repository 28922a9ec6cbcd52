import { DAYS_TO_PAY, type DueInvoice, canBecomeDue, newDueInvoice } from '@shared/billing/dueInvoice';
import { customFieldsSchema } from '@shared/billing/plan';
import { allDifferent, idSchema } from '@shared/input';
import { allocate } from '@shared/money/allocate';
import { sum } from '@shared/money/money';
import { basketOf } from '@shared/orders/edit';
import { confirmIfPaid, moveOrder } from '@shared/orders/move';
import { applySettlement } from '@shared/payments/pay';
import { settle, spreadPayments, tendersSchema } from '@shared/payments/tender';
import { Refusal, found } from '@shared/refusal';
import { addHours } from '@shared/time/days';
import { z } from 'zod';
import { command } from '../db/command';
import { Ledger } from '../db/ledger';
import { withOwed } from '../queries/billing';
import { addDueInvoice, mailDueInvoice, settleDueInvoice } from './billingRows';
import { changeOrder } from './orderFile';
import { agreedQuote, pricedBasket, unparkOwnCart } from './sales';
import { changePayable } from './subjects';

const onDue = z.object({ dueId: idSchema });

const dueTerms = z.object({
  days: z.number().int().min(0).max(365).default(DAYS_TO_PAY),
  fields: customFieldsSchema.default([]),
});

/** Like an order, a due invoice takes the id of its cart. It reserves no stock. */
export const raiseDueInvoice = command(
  'raiseDueInvoice',
  pricedBasket.extend(dueTerms.shape),
  async (ledger, { days, fields, ...priced }) => {
    const moment = await ledger.moment();
    const quote = await agreedQuote(ledger, priced, moment);
    if (!quote.customer) throw new Refusal('needsCustomer');
    const { mode, pricesIncludeTax } = moment.shop;
    await unparkOwnCart(ledger);
    const dueAt = addHours(moment.at, days * 24);
    const details = { id: ledger.context.commandId, quote, mode, pricesIncludeTax, fields, dueAt };
    return addDueInvoice(ledger, newDueInvoice(details, moment));
  },
);

/** The order is cancelled, which frees its stock, and its lines and prices pass to the due invoice. */
export const orderToDueInvoice = command(
  'orderToDueInvoice',
  z.object({ orderId: idSchema }),
  async (ledger, { orderId }) => {
    const { due } = await changeOrder(ledger, orderId, (file, moment) => {
      const { order, items } = file;
      if (!canBecomeDue(order)) throw new Refusal('notUnpaid');
      if (!order.customer) throw new Refusal('needsCustomer');
      const quote = { ...order, basket: { ...basketOf(file), lines: [] }, lines: items };
      const { id, number, mode, pricesIncludeTax } = order;
      const made = newDueInvoice({ quote, mode, pricesIncludeTax, replaces: { id, number } }, moment);
      return { file: moveOrder(file, 'cancelled', moment, made.number), due: made };
    });
    return addDueInvoice(ledger, due);
  },
);

async function unpaid({ tables }: Ledger, dueId: string): Promise<DueInvoice> {
  const due = found(await tables.dueInvoices.get(dueId));
  if (due.status !== 'due') throw new Refusal('dueSettled', { number: due.number });
  return due;
}

export const cancelDueInvoice = command('cancelDueInvoice', onDue, async (ledger, { dueId }) => {
  const due = await unpaid(ledger, dueId);
  if (due.orderNumber) throw new Refusal('duePartPaid', { number: due.orderNumber });
  await settleDueInvoice(ledger, due, null);
});

export const sendDueInvoice = command('sendDueInvoice', onDue, async (ledger, { dueId }) => {
  if (!(await mailDueInvoice(ledger, await unpaid(ledger, dueId), 'dueInvoice')))
    throw new Refusal('noEmail');
});

/** Pays due invoices in the order given, creating an order for each. With no tenders, nothing may be owed on them. */
export const payDueInvoices = command(
  'payDueInvoices',
  z.object({
    dueIds: z.array(idSchema).min(1).max(500).refine(allDifferent, 'repeated'),
    tenders: tendersSchema.default([]),
  }),
  async (ledger, { dueIds, tenders }) => {
    const dues = await withOwed(
      ledger.tables,
      await Promise.all(dueIds.map((dueId) => unpaid(ledger, dueId))),
    );
    const owed = dues.map((due) => due.owed);
    if (tenders.some(({ method }) => method === 'cod')) throw new Refusal('notSent');
    const step = dues.some(({ isInvoiced }) => isInvoiced) ? 0 : (await ledger.moment()).shop.cashRounding;
    const { payments, change, remaining, rounding } = settle(sum(owed), tenders, step);
    if (remaining > 0 && payments.length === 0) throw new Refusal('paymentShort', { amount: remaining });

    const roundings = allocate(rounding, owed);
    const rounded = owed.map((amount, index) => amount + (roundings[index] ?? 0));
    for (const [index, share] of spreadPayments(payments, rounded).entries()) {
      if (share.length === 0 && rounded[index] !== 0) continue;
      await changePayable(ledger, found(dueIds[index]), (file, moment) => ({
        file: confirmIfPaid(
          applySettlement(
            file,
            { payments: share, rounding: roundings[index] ?? 0, change: 0, remaining: 0 },
            moment,
          ),
          moment,
        ),
      }));
    }
    return { change };
  },
);
