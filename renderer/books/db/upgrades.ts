import { upgradeAddress, upgradeAddressed, upgradeParties } from '@shared/addresses/upgrade';
import { creditTotal, untracedCredit } from '@shared/billing/credit';
import type { DueInvoice } from '@shared/billing/dueInvoice';
import type { Subscription } from '@shared/billing/subscription';
import type { Customer } from '@shared/customers/customer';
import type { CreditNote, Invoice, IssuedDocument } from '@shared/documents/document';
import type { HistoryEntry } from '@shared/orders/history';
import type { Order } from '@shared/orders/order';
import { BANK_ACCOUNT } from '@shared/postings/accounts';
import type { Basket } from '@shared/selling/basket';
import { type Closing, type Shift } from '@shared/shifts/shift';
import type { Carrier } from '@shared/shipping/carrier';
import { type Cod, NO_COD, type Shipment } from '@shared/shipping/shipment';
import type { StockLevel, StockMovement } from '@shared/stock/stock';
import type { Lacking } from './declaration';

// These functions fill in the fields that rows from before journal version 3 lack.

export function upgradeOrder(
  old: Lacking<
    Order,
    'restocks' | 'isExchanged' | 'comingBack' | 'bringBack' | 'lostAt' | 'writtenOff' | 'points'
  >,
): Order {
  return {
    ...upgradeParties(old),
    restocks: old.restocks ?? [],
    isExchanged: old.isExchanged ?? false,
    comingBack: old.comingBack ?? [],
    bringBack: old.bringBack ?? null,
    lostAt: old.lostAt ?? null,
    writtenOff: old.writtenOff ?? 0,
    points: old.points ?? null,
  };
}

export function upgradeDocument(
  old: Lacking<Invoice, 'channel'> | Lacking<CreditNote, 'channel' | 'takesBackCost'>,
): IssuedDocument {
  const channel = old.channel ?? '';
  const parties = { buyer: upgradeAddressed(old.buyer), delivery: upgradeAddressed(old.delivery) };
  return old.kind === 'invoice'
    ? { ...old, ...parties, channel }
    : { ...old, ...parties, channel, takesBackCost: old.takesBackCost ?? true };
}

export function upgradeLevel(old: Lacking<StockLevel, 'toPack' | 'countId'>): StockLevel {
  return { ...old, toPack: old.toPack ?? '0', countId: old.countId ?? '' };
}

/** An old stock count recorded only the difference that it made, so its `counted` is null. */
export function upgradeMovement(old: Lacking<StockMovement, 'toPack' | 'counted'>): StockMovement {
  return { ...old, toPack: old.toPack ?? '0', counted: old.counted ?? null };
}

export function upgradeSubscription(old: Lacking<Subscription, 'credits'>): Subscription {
  const credits = old.credits ?? untracedCredit(old.credit, old.goods.taxRate, old.pricesIncludeTax);
  return { ...upgradeParties(old), credits, credit: creditTotal(credits) };
}

/** An old shipment gets the terms that all bookings had before terms could be chosen. */
export function upgradeShipment(
  old: Lacking<Shipment, 'day' | 'feePayer' | 'inspection' | 'handOver'>,
): Shipment {
  const cod: Lacking<Cod, 'compensation' | 'entries'> = old.cod;
  const { remitted: paid, fee, compensation = 0, remittedAt, entries } = cod;
  const whole = {
    till: old.till,
    at: remittedAt ?? old.at,
    account: BANK_ACCOUNT,
    paid,
    fee,
    compensation,
  } as const;
  return {
    ...old,
    day: old.day ?? old.at.slice(0, 10),
    feePayer: old.feePayer ?? 'shop',
    inspection: old.inspection ?? 'look',
    handOver: old.handOver ?? null,
    cod: { ...NO_COD, ...old.cod, entries: entries ?? (remittedAt || compensation ? [whole] : []) },
  };
}

/** An old shift's float came from the owner, and all its cash went back to them. */
export function upgradeShift(
  old: Omit<Lacking<Shift, 'drawer' | 'fromOwner'>, 'closing'> & {
    closing: Lacking<Closing, 'toOwner' | 'fromBank'> | null;
  },
): Shift {
  const { closing } = old;
  return {
    ...old,
    drawer: old.drawer ?? old.till,
    fromOwner: old.fromOwner ?? old.float,
    closing: closing && {
      ...closing,
      toOwner: closing.toOwner ?? closing.counted - closing.report.paidIn + closing.report.paidOut,
      fromBank: closing.fromBank ?? closing.report.codCash,
    },
  };
}

export function upgradeCarrier(old: Lacking<Carrier, 'upload'>): Carrier {
  return { ...old, upload: old.upload ?? null };
}

export function upgradeCustomer(old: Lacking<Customer, 'group' | 'creditLimit'>): Customer {
  return {
    ...old,
    group: old.group ?? '',
    creditLimit: old.creditLimit ?? null,
    addresses: old.addresses.map(upgradeAddress),
  };
}

export function upgradeBasket<Row extends { basket: Basket }>(old: Row): Row {
  return { ...old, basket: { ...old.basket, delivery: upgradeAddressed(old.basket.delivery) } };
}

export function upgradeDueInvoice(old: DueInvoice): DueInvoice {
  return { ...old, quote: upgradeBasket(upgradeParties(old.quote)) };
}

export function upgradeHistory(old: HistoryEntry): HistoryEntry {
  return old.action === 'address_updated' ? upgradeAddressed(old) : old;
}
