import { type ApiAnswer, errorAnswer } from '@shared/api/relay';
import type { PageCall } from '@shared/customers/link';
import { canOpen, isDeliveredByOpening } from '@shared/orders/fulfil';
import type { OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { shopDay } from '@shared/time/days';
import { z } from 'zod';
import { moveOrder } from '../../books/commands/orders';
import { cancelSubscription, editSubscription } from '../../books/commands/subscriptions';
import type { Books, RunOptions } from '../../books/db/books';
import { ownDocuments, readOverview, readVisitor } from '../../books/queries/customerPage';
import { readOrderFile } from '../../books/queries/orderFile';
import { readShop } from '../../books/queries/rows';
import { documentPdf, dueDocument } from '../../documents/printables';
import type { PdfBytes } from '../../documents/renderPdf';
import { wordingFor } from '../../documents/wording';
import { toBase64 } from '../../host/base64';
import { Overview } from './Overview';
import { type Visit, messageAnswer, pageAnswer, redirect } from './parts';
import { askForLink, payPage } from './paying';

/** The actor has no name, because erasing a customer cannot remove the actor from a history entry. */
const BY_CUSTOMER: RunOptions = { actor: { type: 'customer' } };
const NOT_FOUND = errorAnswer(404, 'notFound', '');

async function ownOrder({ books, orders }: Visit, orderId = ''): Promise<OrderFile> {
  return found(await readOrderFile(books.db, found(orders.find(({ id }) => id === orderId)).id));
}

async function pdfAnswer(bytes: Promise<PdfBytes>): Promise<ApiAnswer> {
  return { status: 200, type: 'application/pdf', body: await toBase64(new Blob([await bytes])) };
}

async function show(
  visit: Visit,
  { pay, due, order, document, page }: Partial<PageCall['input']>,
): Promise<ApiAnswer> {
  const { books, shop } = visit;
  if (pay) return payPage(visit, pay);
  if (due) return pdfAnswer(dueDocument(books, found(visit.dues.find(({ id }) => id === due))).render('A4'));
  if (document) {
    const own = ownDocuments(await ownOrder(visit, order), visit.customer);
    const { id } = found(own.find((one) => one.id === document));
    return pdfAnswer(documentPdf(books, id, 'A4', { isUnattended: true }));
  }
  const at = /^\d{1,6}$/.test(page ?? '') ? Number(page) : 0;
  const contents = await readOverview(books.db, shop, visit, at);
  return pageAnswer(visit, <Overview visit={visit} contents={contents} page={at} />);
}

async function openDownload(visit: Visit, [orderId, itemId]: string[]): Promise<ApiAnswer> {
  const { order, items } = await ownOrder(visit, orderId);
  const item = found(items.find(({ id }) => id === itemId));
  if (!canOpen(order, item, visit.today)) return messageAnswer(visit, 410, visit.t('customerPage.expired'));
  // The customer gets the download even if another till holds the order and cannot be reached.
  if (isDeliveredByOpening(order))
    await visit.books
      .run(moveOrder, { orderId: order.id, to: 'completed' }, BY_CUSTOMER)
      .catch(() => undefined);
  const { secret } = found(item.access);
  const isAddress = /^\S+$/.test(secret) && z.url({ protocol: /^https?$/ }).safeParse(secret).success;
  return isAddress
    ? redirect(new URL(secret).href)
    : messageAnswer(visit, 200, visit.t('customerPage.yourKey'), secret);
}

async function act(
  visit: Visit,
  { action, id = '', provider = '' }: Partial<PageCall['input']>,
): Promise<ApiAnswer> {
  const { books, t } = visit;
  if (action === 'pay') return askForLink(visit, id, provider, BY_CUSTOMER);
  if (action === 'open') return openDownload(visit, id.split(' '));
  const { id: subscriptionId, endsAtRenewal } = found(visit.subscriptions.find((one) => one.id === id));
  const reason = t('customerPage.cancelledHere');
  if (action === 'renewalOff')
    await books.run(editSubscription, { subscriptionId, autoRenew: false }, BY_CUSTOMER);
  else if (action !== 'cancel') return NOT_FOUND;
  else if (!endsAtRenewal)
    await books.run(cancelSubscription, { subscriptionId, when: 'periodEnd', reason }, BY_CUSTOMER);
  return redirect(visit.token);
}

/** A refusal's message is written for staff and may name other people, so the customer gets a general one. */
export async function answerVisit(books: Books, { token, isPost, input }: PageCall): Promise<ApiAnswer> {
  const visitor = await readVisitor(books.db, token);
  if (!visitor) return NOT_FOUND;
  const shop = await readShop(books.db);
  const today = shopDay(new Date().toISOString(), shop.timeZone);
  const visit: Visit = { ...visitor, ...wordingFor(shop), books, shop, token, today };
  try {
    return await (isPost ? act(visit, input) : show(visit, input));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.code === 'notFound' ? NOT_FOUND : messageAnswer(visit, 409, visit.t('customerPage.notNow'));
  }
}
