import type { IssuedDocument } from '../documents/document';
import { billedTo } from '../documents/issue';
import { sumBy } from '../money/money';
import { balanceOf } from '../orders/balance';
import type { Order, OrderFile } from '../orders/order';
import { Refusal } from '../refusal';
import { type Moment, newFact } from '../shop/moment';
import { ruleOn } from '../tax/rules';
import { type Taxpayer, activityOf } from '../tax/taxpayer';
import { type Day, type Instant, shopDay } from '../time/days';
import { type InvoiceBuyer, invoiceBuyerOf } from './buyer';
import { isFeeInvoice, lineClass } from './content';
import { type EInvoice, type EInvoiceTerms, standingInvoice } from './eInvoice';
import type { EInvoicing } from './settings';

/** The provider supports the VAT cut only as a fifth of one of these percentages. */
const CUT = { percent: '20', rates: ['1', '2', '3', '5'] };

/** Goods are invoiced when they pass to the buyer, paid or not. Services are invoiced when done, or when paid if that is sooner. */
export function dueAtOf(order: Order, { parcels }: Pick<EInvoicing, 'parcels'>): Instant | null {
  const { delivery, kinds, shippedAt, completedAt, paidAt, invoice } = order;
  if (!invoice) return null;
  const isService = kinds.every((kind) => kind === 'service');
  const passedAt = delivery && parcels === 'delivery' ? completedAt : shippedAt;
  return [passedAt, isService ? paidAt : null].filter((at) => at !== null).sort()[0] ?? null;
}

function termsOf(
  taxpayer: Taxpayer | null | undefined,
  documents: readonly IssuedDocument[],
  day: Day,
): EInvoiceTerms {
  const isVat = taxpayer?.kind === 'company';
  if (
    !taxpayer ||
    isVat ||
    taxpayer.kind === 'exempt' ||
    ruleOn(taxpayer.rules, 'vatCut', day)?.value !== CUT.percent
  )
    return { isVat, cutRates: {} };
  const lines = documents
    .flatMap((document) => document.lines)
    .sort((a, b) => b.amounts.total - a.amounts.total);
  const classes = [['', lines[0] ?? {}] as const, ...lines.map((line) => [lineClass(line), line] as const)];
  const rates = classes.flatMap(([name, line]): [string, string][] => {
    const rate = ruleOn(taxpayer.rules, `vat_${activityOf(taxpayer, line)}`, day)?.value ?? '';
    const isCovered = !taxpayer.withoutCut.includes(('category' in line && line.category) || '');
    return isCovered && CUT.rates.includes(rate) ? [[name, rate]] : [];
  });
  return { isVat, cutRates: Object.fromEntries(rates) };
}

function paymentOf({ paymentMethods }: Order): EInvoice['payment'] {
  const methods = paymentMethods.filter((method) => method !== 'exchange' && method !== 'store_credit');
  const isCash = (method: string): boolean => method === 'cash' || method === 'cod';
  if (methods.length > 0 && methods.every(isCash)) return 'TM';
  return methods.length > 0 && !methods.some(isCash) ? 'CK' : 'TM/CK';
}

function totalOf(documents: readonly IssuedDocument[]): number {
  return sumBy(documents, ({ kind, totals }) => (kind === 'invoice' ? totals.total : -totals.total));
}

type Draft = Pick<EInvoice, 'kind' | 'dueAt'> & { documents: readonly IssuedDocument[]; corrects?: EInvoice };

function newEInvoice(order: Order, { kind, dueAt, documents, corrects }: Draft, moment: Moment): EInvoice {
  const day = shopDay(dueAt, moment.shop.timeZone);
  const terms = termsOf(moment.shop.taxpayer, documents, corrects?.day ?? day);
  return {
    ...newFact(moment),
    mode: order.mode,
    drawer: moment.drawer,
    orderId: order.id,
    orderNumber: order.number,
    kind,
    correctsId: corrects?.id ?? null,
    documentIds: documents.map(({ id }) => id),
    terms: corrects && kind !== 'replacement' ? corrects.terms : terms,
    buyer: order.invoiceBuyer?.taxCode ? order.invoiceBuyer : invoiceBuyerOf(billedTo(order)),
    isPaid: balanceOf(order) <= 0,
    payment: paymentOf(order),
    total: totalOf(documents),
    dueAt,
    day,
    state: 'waiting',
    sent: null,
    failure: null,
    number: '',
    lookupCode: '',
    authorityCode: '',
    issuedAt: null,
    hasFiles: false,
  };
}

/** The order's invoice with the credit notes that followed it. */
function standingDocuments({ order, documents }: OrderFile): IssuedDocument[] {
  const at = documents.findIndex(({ id }) => id === order.invoice?.id);
  const fee = documents.findIndex((document, index) => index > at && isFeeInvoice(document));
  return at < 0 ? [] : documents.slice(at, fee < 0 ? undefined : fee);
}

/** A sale's first e-invoice covers what the buyer has kept. Null if they have kept nothing. */
export function firstEInvoice(file: OrderFile, dueAt: Instant, moment: Moment): EInvoice | null {
  const documents = standingDocuments(file);
  const isAllBack = documents.length === 0 || (documents.length > 1 && totalOf(documents) === 0);
  return isAllBack ? null : newEInvoice(file.order, { kind: 'original', dueAt, documents }, moment);
}

/** The new e-invoices needed after a change to an order. `issued` holds the documents that the change issued. */
export function eInvoicesAfter(
  file: OrderFile,
  issued: readonly IssuedDocument[],
  existing: readonly EInvoice[],
  settings: EInvoicing | undefined,
  moment: Moment,
): EInvoice[] {
  const { order } = file;
  const all = [...existing];
  const dueAt = settings && dueAtOf(order, settings);
  const first =
    existing.length === 0 && dueAt && dueAt >= settings.since ? firstEInvoice(file, dueAt, moment) : null;
  if (first) all.push(first);
  for (const document of issued.filter(({ id }) => !first?.documentIds.includes(id))) {
    const corrects = standingInvoice(all);
    const draft = { dueAt: moment.at, documents: [document] };
    if (isFeeInvoice(document)) {
      if (settings) all.push(newEInvoice(order, { ...draft, kind: 'original' }, moment));
    } else if (corrects && !first && !(document.kind === 'creditNote' && document.cause === 'replaced')) {
      const kind = document.kind === 'invoice' ? 'replacement' : 'adjustment';
      const next = newEInvoice(order, { ...draft, kind, corrects }, moment);
      // Keep a buyer who was added after the sale, unless an edit names one.
      all.push({ ...next, buyer: (kind === 'replacement' && next.buyer) || (all.at(-1)?.buyer ?? null) });
    }
  }
  return all.slice(existing.length);
}

/** Changes the buyer on an e-invoice that has been sent. It is replaced, unless it has since been adjusted. */
export function buyerCorrection(
  order: Order,
  existing: readonly EInvoice[],
  buyer: InvoiceBuyer,
  moment: Moment,
): EInvoice {
  const corrects = standingInvoice(existing);
  if (!corrects) throw new Refusal('noEInvoice');
  const isAdjusted = existing.some(({ correctsId }) => correctsId === corrects.id);
  const kind = isAdjusted ? 'details' : 'replacement';
  const next = { ...newEInvoice(order, { kind, dueAt: moment.at, documents: [], corrects }, moment), buyer };
  const { documentIds, total, terms } = corrects;
  return isAdjusted ? next : { ...next, documentIds, total, terms };
}
