import type { RouteName } from '@shared/api/routes';
import { apiSale, bulkReply, orderQuery, orderReply } from '@shared/api/schemas';
import { toMajor } from '@shared/money/money';
import type { Order, OrderFile } from '@shared/orders/order';
import type { OrderStatus } from '@shared/orders/status';
import { Refusal, found } from '@shared/refusal';
import { z } from 'zod';
import {
  checkInApiOrder,
  editApiOrder,
  placeApiOrder,
  refundApiOrder,
  shipApiOrder,
  updateApiOrder,
} from '../books/commands/api';
import { cancelExpiredOrders } from '../books/commands/expiry';
import { moveOrder } from '../books/commands/orders';
import type { Command } from '../books/db/command';
import type { Reader } from '../books/queries/lists';
import { orderNumbered, readOrderFile } from '../books/queries/orderFile';
import { findOrders } from '../books/queries/orders';
import { labelOf, noteLabels } from '../documents/labels';
import { documentPdf } from '../documents/printables';
import { type PdfBytes, renderPdf } from '../documents/renderPdf';
import { wordingFor } from '../documents/wording';
import { sentenceOf } from '../language/history';
import { i18n, inEnglish } from '../language/i18n';
import { csvBlob, wholeList } from '../spreadsheets/saving';
import * as layouts from '../spreadsheets/exportLayouts';
import type { ApiContext, Handlers } from './handler';
import {
  cursorForApi,
  failureForApi,
  metadataOf,
  orderForApi,
  pagingFromApi,
  summaryForApi,
} from './replies';

async function fileNamed({ books: { db } }: ApiContext, name: string): Promise<OrderFile> {
  return found(await readOrderFile(db, (await orderNumbered(db, name))?.id ?? name));
}

const theFile = (context: ApiContext): Promise<OrderFile> => fileNamed(context, context.call.parameter);

/** Runs a command on the order in the path, and answers with the order as it then stands. */
async function change<Input>(
  context: ApiContext,
  definition: Command<z.ZodType<Input, Input>, unknown>,
  input: Omit<Input, 'orderId'>,
): Promise<z.output<typeof orderReply>> {
  const { order } = await theFile(context);
  await context.books.run(definition, { ...input, orderId: order.id } as Input, context.options);
  return orderForApi(await theFile(context), context.shop);
}

async function place(
  request: z.output<typeof apiSale>,
  context: ApiContext,
): Promise<z.output<typeof orderReply>> {
  return orderForApi(
    await fileNamed(context, (await context.books.run(placeApiOrder, request, context.options)).orderId),
    context.shop,
  );
}

function ordersMatching(
  { q, status, paymentStatus, channel, from, to }: z.output<typeof orderQuery>,
  { books, shop }: ApiContext,
): Reader<Order> {
  return (paging) =>
    findOrders(
      books,
      shop,
      { mode: shop.mode, query: q, from, to, facets: { status, payment: paymentStatus, channel } },
      paging,
    );
}

async function moveAll(
  names: string[],
  to: OrderStatus,
  reason: string,
  context: ApiContext,
): Promise<z.output<typeof bulkReply>> {
  const { books, options, formats } = context;
  const reply: z.output<typeof bulkReply> = { succeeded: [], failed: [] };
  for (const [index, id] of names.entries()) {
    try {
      const { order } = await fileNamed(context, id);
      await books.run(
        moveOrder,
        { orderId: order.id, to, reason },
        { ...options, id: options.id && `${options.id}-${index}` },
      );
      reply.succeeded.push(id);
    } catch (error) {
      if (error instanceof Refusal && error.code === 'keyReused') throw error;
      const { code, message } = failureForApi(error, formats);
      reply.failed.push({ id, error: { code, message } });
    }
  }
  return reply;
}

const pdf = (bytes: PdfBytes): Blob => new Blob([bytes], { type: 'application/pdf' });

export const ORDER_HANDLERS: Pick<Handlers, Extract<RouteName, `${string}/orders${string}`>> = {
  'POST /api/admin/orders': place,
  'POST /api/cms/orders': (request, context) =>
    place(
      { ...request, channel: request.channel ?? 'website' },
      {
        ...context,
        options: { ...context.options, actor: { type: 'customer', name: context.call.token.name } },
      },
    ),
  'GET /api/admin/orders': async (query, context) => {
    const { rows, next } = await ordersMatching(query, context)(pagingFromApi(query));
    return { items: rows.map((order) => summaryForApi(order, context.shop)), next: cursorForApi(next) };
  },
  'GET /api/admin/orders/export': async (query, context) =>
    csvBlob(
      (
        await wholeList(
          ordersMatching(query, context),
          inEnglish(() => layouts.orders(context)),
        )
      ).rows,
    ),
  'POST /api/admin/orders/bulk-approve': ({ orderIds }, context) =>
    moveAll(orderIds, 'confirmed', '', context),
  'POST /api/admin/orders/bulk-update-status': ({ orderIds, status, reason }, context) =>
    moveAll(orderIds, status, reason, context),
  'POST /api/admin/orders/bulk-print': async ({ orderIds }, context) => {
    const files = await Promise.all(orderIds.map((id) => fileNamed(context, id)));
    const labels = files.map((file) => labelOf(file, context.shop, wordingFor(context.shop)));
    const bytes = await renderPdf({ kind: 'labels', paper: 'A6', labels });
    await noteLabels(context.books, 'label', files, { actor: context.options.actor });
    return pdf(bytes);
  },
  'POST /api/admin/orders/auto-cancel': async (_input, { books }) => ({
    cancelled: await cancelExpiredOrders(books, new Date().toISOString()),
  }),
  'GET /api/admin/orders/:id': async (_input, context) => orderForApi(await theFile(context), context.shop),
  'PUT /api/admin/orders/:id': (input, context) => change(context, updateApiOrder, input),
  'GET /api/admin/orders/:id/history': async (_input, context) => {
    const file = await theFile(context);
    return {
      items: file.history.map((entry) => ({
        at: entry.at,
        createdAt: entry.at,
        action: entry.action,
        actorType: entry.actor.type,
        actorId: entry.actor.id ?? null,
        actorName: entry.actor.name ?? '',
        message: sentenceOf(entry, i18n.getFixedT('en'), context),
        metadata: metadataOf(entry, file),
      })),
    };
  },
  'PATCH /api/admin/orders/:id/items': (input, context) => change(context, editApiOrder, input),
  'PATCH /api/admin/orders/:id/shipping': (delivery, context) => change(context, editApiOrder, { delivery }),
  'PATCH /api/admin/orders/:id/coupon': (input, context) => change(context, editApiOrder, input),
  'POST /api/admin/orders/:id/shipment': (input, context) => change(context, shipApiOrder, input),
  'POST /api/admin/orders/:id/check-in': (input, context) => change(context, checkInApiOrder, input),
  'POST /api/admin/orders/:id/refund': async (input, context) => {
    const { order } = await theFile(context);
    const { amount, creditNoteNumber } = await context.books.run(
      refundApiOrder,
      { ...input, orderId: order.id },
      context.options,
    );
    return { amount: toMajor(amount, order.currency), creditNoteNumber };
  },
  'GET /api/admin/orders/:id/refund': async (_input, context) => {
    const { order, refunds } = await theFile(context);
    return {
      items: refunds.map(({ id, at, method, status, reason, amount, creditNoteNumber }) => ({
        id,
        at,
        method,
        status,
        reason,
        creditNoteNumber,
        amount: toMajor(amount, order.currency),
      })),
    };
  },
  'GET /api/admin/orders/:id/invoice.pdf': async (_input, context) => {
    const { invoice } = (await theFile(context)).order;
    if (!invoice) throw new Refusal('noInvoice');
    return pdf(await documentPdf(context.books, invoice.id, 'A4'));
  },
};
