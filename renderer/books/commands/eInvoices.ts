import { invoiceBuyerSchema } from '@shared/eInvoices/buyer';
import { buyerCorrection, dueAtOf, eInvoicesAfter, firstEInvoice } from '@shared/eInvoices/due';
import {
  type EInvoice,
  isDraft,
  isReplaced,
  issueReportSchema,
  lookupCodesOf,
  standingInvoice,
} from '@shared/eInvoices/eInvoice';
import { seriesSchema } from '@shared/eInvoices/settings';
import { daySchema, emailSchema, idSchema } from '@shared/input';
import { orderSubject } from '@shared/online/job';
import type { OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import type { Moment } from '@shared/shop/moment';
import { shopDay } from '@shared/time/days';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { command } from '../db/command';
import type { Ledger } from '../db/ledger';
import { eInvoicesOf, usableCodes } from '../queries/eInvoices';
import { readOrderFile } from '../queries/orderFile';
import { enqueue } from './outbox';

const onInvoice = z.object({ id: idSchema });

/** Stores new e-invoices, each with a reserved look-up code while the till has any. */
async function queue(
  ledger: Ledger,
  invoices: readonly EInvoice[],
  { till, at, shop }: Moment,
): Promise<void> {
  for (const invoice of invoices) {
    const reserved = await usableCodes(ledger.tables, till, invoice.mode, shopDay(at, shop.timeZone)).first();
    await ledger.remove('lookupCodes', reserved ? [reserved.id] : []);
    await ledger.put('eInvoices', [{ ...invoice, lookupCode: reserved?.code ?? '' }]);
  }
}

/** Queues the e-invoices for a change to an order. If a sale has one, its returns get one too, even with e-invoicing off. */
export async function followEInvoices(
  ledger: Ledger,
  before: OrderFile | null,
  after: OrderFile,
  moment: Moment,
): Promise<void> {
  const { order, documents } = after;
  const { eInvoicing } = moment.shop;
  if (!eInvoicing || !order.invoice) return;
  const existing = before ? await eInvoicesOf(ledger.tables, order.id) : [];
  const issued = documents.slice(before?.documents.length);
  await queue(ledger, eInvoicesAfter(after, issued, existing, eInvoicing[order.mode], moment), moment);
}

/**
 * Sets the buyer on an order's e-invoice. A draft is edited, and one that was sent gets a correction. A sale from before
 * e-invoicing was turned on gets its first e-invoice, which is the only use for a null buyer.
 */
export const requestEInvoice = command(
  'requestEInvoice',
  z.object({ orderId: idSchema, buyer: invoiceBuyerSchema.nullable() }),
  async (ledger, { orderId, buyer }) => {
    const [moment, file] = [await ledger.moment(), found(await readOrderFile(ledger.tables, orderId))];
    const settings = moment.shop.eInvoicing?.[file.order.mode];
    if (!settings) throw new Refusal('noEInvoice', { context: 'off' });
    // The order's hold keeps two tills from each making the same e-invoice.
    await ledger.requireHold(orderId);
    const existing = await eInvoicesOf(ledger.tables, orderId);
    const standing = standingInvoice(existing);
    if (!standing) {
      const dueAt = dueAtOf(file.order, settings);
      // No e-invoice is due until the goods leave, so store the buyer on the order until then.
      if (!dueAt && buyer)
        return ledger.put('orders', [
          { ...file.order, invoiceBuyer: buyer, revision: file.order.revision + 1 },
        ]);
      const first = dueAt && firstEInvoice(file, moment.at, moment);
      if (!first) throw new Refusal('noEInvoice', { context: dueAt ? 'nothing' : 'notDue' });
      return queue(ledger, [{ ...first, buyer: buyer ?? first.buyer }], moment);
    }
    const named = existing.findLast(({ kind }) => kind !== 'adjustment') ?? standing;
    if (!buyer || (isSameValue(buyer, named.buyer) && named.state !== 'refused')) return;
    if (isDraft(named)) {
      const drafts = existing.filter((invoice) => invoice.id >= named.id && isDraft(invoice));
      return ledger.put(
        'eInvoices',
        drafts.map((draft) => ({ ...draft, buyer, state: 'waiting' as const, sent: null, failure: null })),
      );
    }
    // Taking a sale away from one company and giving it to another is not a cashier's decision.
    if (named.buyer && named.buyer.taxCode !== buyer.taxCode) await ledger.require('refund');
    await queue(ledger, [buyerCorrection(file.order, existing, buyer, moment)], moment);
  },
);

/** Records that an e-invoice is about to be sent. Returns false if it is no longer waiting and must not be sent. */
export const startEInvoice = command(
  'startEInvoice',
  onInvoice.extend({ series: seriesSchema }),
  async (ledger, { id, series }) => {
    const invoice = found(await ledger.tables.eInvoices.get(id));
    if (invoice.state !== 'waiting') return false;
    await ledger.put('eInvoices', [{ ...invoice, sent: { at: ledger.context.at, series } }]);
    return true;
  },
);

export const recordEInvoice = command(
  'recordEInvoice',
  onInvoice.extend({ report: issueReportSchema }),
  async (ledger, { id, report }) => {
    const invoice = found(await ledger.tables.eInvoices.get(id));
    const isCodeDead =
      ![invoice.lookupCode, report.lookupCode].includes('') && invoice.lookupCode !== report.lookupCode;
    if (isCodeDead) {
      // The provider did not use the reserved code. Drop the others reserved by then too, so that the till reserves new ones.
      const codes = await ledger.tables.lookupCodes
        .where(':id')
        .startsWith(lookupCodesOf(ledger.context.till, invoice.mode))
        .toArray();
      await ledger.remove(
        'lookupCodes',
        codes.flatMap((code) => (code.at <= invoice.at ? [code.id] : [])),
      );
    }
    await ledger.put('eInvoices', [
      {
        ...invoice,
        ...(isCodeDead && { printedCode: invoice.lookupCode }),
        state: report.number || invoice.number ? 'issued' : 'numbering',
        failure: null,
        number: report.number || invoice.number,
        lookupCode: report.lookupCode || invoice.lookupCode,
        authorityCode: report.authorityCode || invoice.authorityCode,
        issuedAt: report.issuedAt ?? invoice.issuedAt ?? ledger.context.at,
      },
    ]);
  },
);

export const refuseEInvoice = command(
  'refuseEInvoice',
  onInvoice.extend({ detail: z.string() }),
  async (ledger, { id, detail }) => {
    const invoice = found(await ledger.tables.eInvoices.get(id));
    if (invoice.state === 'waiting')
      await ledger.put('eInvoices', [{ ...invoice, state: 'refused', failure: { code: 'refused', detail } }]);
  },
);

/** Queues a refused e-invoice again. It is sent in whichever series the till has at that time. */
export const retryEInvoice = command('retryEInvoice', onInvoice, async (ledger, { id }) => {
  const invoice = found(await ledger.tables.eInvoices.get(id));
  if (invoice.state === 'refused')
    await ledger.put('eInvoices', [{ ...invoice, state: 'waiting', sent: null, failure: null }]);
});

export const recordEInvoiceFiles = command(
  'recordEInvoiceFiles',
  z.object({ ids: z.array(idSchema) }),
  async (ledger, { ids }) =>
    ledger.put(
      'eInvoices',
      (await ledger.tables.eInvoices.bulkGet(ids)).map((invoice) => ({ ...found(invoice), hasFiles: true })),
    ),
);

export const recordLookupCodes = command(
  'recordLookupCodes',
  z.object({ mode: z.enum(['live', 'test']), until: daySchema, codes: z.array(z.string().min(1).max(100)) }),
  (ledger, { mode, until, codes }) =>
    ledger.put(
      'lookupCodes',
      codes.map((code) => ({
        id: `${lookupCodesOf(ledger.context.till, mode)}${until}|${code}`,
        code,
        at: ledger.context.at,
      })),
    ),
);

export const mailEInvoice = command(
  'mailEInvoice',
  onInvoice.extend({ to: emailSchema }),
  async (ledger, { id, to }) => {
    const invoice = found(await ledger.tables.eInvoices.get(id));
    const { state, orderId, buyer, total } = invoice;
    if (to === '') throw new Refusal('invalid', { field: 'email', problem: 'required' });
    if (state !== 'issued' || isReplaced(invoice, await eInvoicesOf(ledger.tables, orderId)))
      throw new Refusal('noEInvoice');
    const order = found(await ledger.tables.orders.get(orderId));
    const name = buyer?.name ?? order.customer?.name ?? '';
    await enqueue(ledger, orderSubject(order), {
      kind: 'mail',
      provider: 'smtp',
      event: 'eInvoice',
      eInvoiceId: id,
      to,
      name,
      amount: total,
    });
  },
);
