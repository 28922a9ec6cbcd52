import { bytesToHex, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { orderReply, orderSummary, quoteReply } from '@shared/api/schemas';
import { type Minor, toMajor } from '@shared/money/money';
import { balanceOf } from '@shared/orders/balance';
import type { HistoryEntry } from '@shared/orders/history';
import type { Order, OrderFile } from '@shared/orders/order';
import { memoFor, transferMemo, vietQrAccount } from '@shared/payments/vietqr';
import { type LineAmounts, type Totals, discountTotal, gross, quoted } from '@shared/pricing/price';
import { refundedOn } from '@shared/refunds/stillPaid';
import { Refusal, type RefusalCode } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import type { Quote } from '@shared/selling/quote';
import { SheetError } from '@shared/sheets/sheetError';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { UNSTATED } from '../books/queries/apiBasket';
import type { Paging } from '../books/queries/lists';
import { errorText } from '../language/errors';
import type { Formats } from '../language/formats';
import { inEnglish } from '../language/i18n';

function amountsOf(
  { net, tax, total }: LineAmounts,
  currency: string,
): { net: string; tax: string; total: string } {
  return { net: toMajor(net, currency), tax: toMajor(tax, currency), total: toMajor(total, currency) };
}

function totalsOf(
  totals: Totals,
  { currency, pricesIncludeTax }: Pick<Shop, 'currency' | 'pricesIncludeTax'>,
): Omit<z.output<typeof quoteReply>, 'lines'> {
  const major = (amount: Minor): string => toMajor(amount, currency);
  return {
    subtotal: major(totals.subtotal),
    discount: major(discountTotal(totals)),
    shipping: major(quoted(totals.shipping, pricesIncludeTax)),
    tax: major(totals.tax),
    total: major(totals.total),
  };
}

export function quoteForApi({ totals, lines }: Quote, shop: Shop): z.output<typeof quoteReply> {
  return { ...totalsOf(totals, shop), lines: lines.map(({ amounts }) => amountsOf(amounts, shop.currency)) };
}

export function summaryForApi(order: Order, shop: Shop): z.output<typeof orderSummary> {
  const { id, status, paymentStatus, channel, createdAt, currency, trackingNumber, customer, delivery } =
    order;
  const method = balanceOf(order) > 0 ? order.expectedMethod : (order.paymentMethods[0] ?? null);
  return {
    id,
    orderNumber: order.number,
    invoiceNumber: order.invoice?.number ?? null,
    status,
    paymentStatus,
    channel,
    createdAt,
    currency,
    ...totalsOf(order.totals, order),
    paid: toMajor(order.paid, currency),
    refunded: toMajor(order.refunded, currency),
    balance: toMajor(balanceOf(order), currency),
    coupon: order.coupon?.code ?? null,
    trackingNumber,
    transferMemo: memoFor(vietQrAccount(shop), transferMemo(id)),
    paymentMethod: method === 'bank_transfer' && order.isVietQr ? 'vietqr' : method,
    customer: customer && {
      id: customer.id,
      name: customer.name,
      phone: customer.phone,
      email: customer.email,
    },
    address: delivery && delivery.address.street !== UNSTATED ? delivery.address : null,
    billingAddress: order.billingAddress ?? null,
    customerNote: order.customerNote,
    adminNote: order.staffNote,
    cancelledReason: order.cancelReason || null,
    updatedAt: order.updatedAt,
    paidAt: order.paidAt,
    completedAt: order.completedAt,
  };
}

export function orderForApi({ order, items }: OrderFile, shop: Shop): z.output<typeof orderReply> {
  const refunded = refundedOn({ order, items });
  return {
    ...summaryForApi(order, shop),
    lines: items.map((item) => {
      const { id, sku, quantity, unitPrice, amounts, credited } = item;
      return {
        id,
        sku,
        name: goodsName(item),
        quantity,
        unitPrice,
        ...amountsOf(amounts, order.currency),
        credited: toMajor(gross(credited), order.currency),
        refunded: toMajor(refunded.get(id) ?? 0, order.currency),
      };
    }),
  };
}

/** The fields specific to a history entry, with amounts in major units. */
export function metadataOf(entry: HistoryEntry, { order, refunds }: OrderFile): Record<string, unknown> {
  const {
    id: _id,
    till: _till,
    at: _at,
    actor: _actor,
    orderId: _order,
    position: _position,
    action,
    ...facts
  } = entry;
  const [before, after] = action.endsWith('status_changed')
    ? ['oldStatus', 'newStatus']
    : ['oldValue', 'newValue'];
  const names: Partial<Record<string, string>> = { from: before, to: after };
  const refund = entry.action === 'refund_processed' && refunds.find(({ id }) => id === entry.refundId);
  return {
    ...Object.fromEntries(
      Object.entries(facts).map(([name, value]: [string, unknown]) => [
        names[name] ?? name,
        typeof value === 'number' ? toMajor(value, order.currency) : value,
      ]),
    ),
    ...(refund && { type: refund.type }),
  };
}

/** Encodes a page cursor so that it is safe in a URL's query. */
export function cursorForApi(next: string | null): string | null {
  return next && bytesToHex(utf8ToBytes(next));
}

export function pagingFromApi({ after, limit }: { after?: string; limit: number }): Paging {
  return { after: after ? new TextDecoder().decode(hexToBytes(after)) : null, limit };
}

/** These refusals mean that the request itself is invalid (400). Those caused by the state of the books are 409. */
const BAD_REQUESTS: readonly RefusalCode[] = [
  'invalid',
  'amountTooLarge',
  'phoneInvalid',
  'emptyBasket',
  'quantityNotPositive',
  'quantityNotWhole',
  'looksLikeBarcode',
  'badLine',
  'discountTooLarge',
  'couponUnknown',
  'unknownSku',
  'priceNeeded',
  'noColumn',
  'notWards',
  'badStatement',
  'reasonRequired',
  'codNeedsDelivery',
  'nothingToRefund',
];

export function failureForApi(
  error: unknown,
  formats?: Formats,
): { status: number; code: string; message: string } {
  const path = error instanceof Refusal && error.details.path ? ` (${error.details.path})` : '';
  const message = inEnglish(() => errorText(error, formats)) + path;
  if (error instanceof SheetError)
    return {
      status: error.code === 'tooLarge' || error.code === 'tooManyRows' ? 413 : 400,
      code: error.code,
      message,
    };
  if (!(error instanceof Refusal)) return { status: 500, code: 'unexpected', message };
  const { code } = error;
  const isDown = code === 'booksHalted' || code === 'storageFull' || code === 'stillUpdating';
  return {
    status: code === 'notFound' ? 404 : isDown ? 503 : BAD_REQUESTS.includes(code) ? 400 : 409,
    code,
    message,
  };
}
