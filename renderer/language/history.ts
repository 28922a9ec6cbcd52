import { addressLine } from '@shared/addresses/address';
import { numberSpellings } from '@shared/documents/series';
import type { HistoryEntry } from '@shared/orders/history';
import type { Order } from '@shared/orders/order';
import { compact } from '@shared/search/search';
import type { Actor } from '@shared/shop/moment';
import type { Shop } from '@shared/shop/shop';
import type { TaxRate } from '@shared/tax/taxClass';
import type { TFunction } from 'i18next';
import type { Formats } from './formats';
import { i18n } from './i18n';

export function rateText(rate: TaxRate, t: TFunction, { number }: Formats): string {
  return rate === null ? t('print.exempt') : `${number(rate)}%`;
}

export function sentenceOf(
  entry: HistoryEntry,
  t: TFunction,
  { shop, formats }: { shop: Shop; formats: Formats },
): string {
  const parts = (...texts: (string | null)[]): string =>
    [t(`history.${entry.action}`), texts.filter(Boolean).join(' · ')].filter(Boolean).join(': ');
  const { money, number } = formats;
  switch (entry.action) {
    case 'created':
      return parts(t(`channels.${entry.channel}`), money(entry.amount));
    case 'status_changed':
      return parts(`${t(`status.${entry.from}`)} → ${t(`status.${entry.to}`)}`);
    case 'payment_status_changed':
      return parts(`${t(`paymentStatus.${entry.from}`)} → ${t(`paymentStatus.${entry.to}`)}`);
    case 'payment_recorded':
      return parts(
        money(entry.amount),
        t(`methods.${entry.method}`),
        t(`orders.transactionStatus.${entry.status}`),
      );
    case 'tender_corrected':
      return parts(
        money(entry.amount),
        `${t(`methods.${entry.from}`)} → ${t(entry.to ? `methods.${entry.to}` : 'pay.notPaid')}`,
      );
    case 'item_added':
    case 'item_updated':
    case 'item_removed':
      return parts(`${number(entry.quantity)} × ${entry.name}`, money(entry.amount));
    case 'address_updated':
      return parts(entry.address ? addressLine(entry.address, shop.country) : t('sell.noDelivery'));
    case 'parcel_lost':
    case 'shipment_changed':
      return parts(entry.carrier);
    case 'compensation_set':
      return parts(entry.carrier, money(entry.amount));
    case 'goods_damaged':
      return parts(`${number(entry.quantity)} × ${entry.goods}`);
    case 'written_off':
    case 'partly_delivered':
    case 'refusal_fee_paid':
    case 'shipping_updated':
    case 'discount_updated':
      return parts(money(entry.amount));
    case 'coupon_applied':
    case 'coupon_removed':
      return parts(entry.code);
    case 'customer_changed':
    case 'access_given':
      return parts(entry.name || t('common.walkIn'));
    case 'cancelled':
      return parts(entry.reason || t('history.automatically'));
    case 'refund_processed':
      return parts(
        money(entry.amount),
        t(`methods.${entry.method}`),
        t(`refunds.status.${entry.status}`),
        entry.reason,
      );
    case 'cod_remitted':
      return parts(entry.carrier, money(entry.amount), `${t('fields.fee')} ${money(entry.fee)}`);
    case 'shipment_cancelled':
    case 'tracking_updated':
    case 'shipment_created':
      return parts(entry.carrier, entry.trackingNumber);
    case 'document_issued':
      return parts(`${t(`print.entries.${entry.kind}`)} ${entry.number}`, money(entry.amount));
    case 'tax_updated':
      return parts(
        `${rateText(entry.from, t, formats)} → ${rateText(entry.to, t, formats)}`,
        money(entry.amount),
      );
    case 'method_changed':
      return parts(entry.method ? t(`methods.${entry.method}`) : t('orders.paysByUnknown'));
    case 'note_updated':
    case 'billing_updated':
    case 'parcel_checked_in':
      return parts();
  }
}

export function actorText({ type, name, approver }: Actor): string {
  const who = name ?? i18n.t(`history.actors.${type}`);
  return approver ? i18n.t('staff.approvedBy', { name: who, approver: approver.name }) : who;
}

/** Names the order's invoice or credit note whose number was searched for. */
export function documentMatching(
  { documentNumbers, invoice }: Pick<Order, 'documentNumbers' | 'invoice'>,
  query: string,
): string | undefined {
  const typed = /\d/.test(query) ? compact(query) : '';
  const isTyped = (number: string): boolean =>
    numberSpellings(number).some((spelling) => compact(spelling).startsWith(typed)) ||
    number.endsWith(`-${typed}`);
  const number = typed === '' ? undefined : documentNumbers.find(isTyped);
  return number && number === invoice?.number ? `${i18n.t('orders.invoice')} ${number}` : number;
}
