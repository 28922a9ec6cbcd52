import { creditTotal, untracedCredit } from '@shared/billing/credit';
import type { Subscription } from '@shared/billing/subscription';
import type { CreditNote, Invoice, IssuedDocument } from '@shared/documents/document';
import type { Order } from '@shared/orders/order';
import type { StockLevel, StockMovement } from '@shared/stock/stock';
import type { Lacking } from './declaration';

// What rows from before journal version 3 lack.

export function upgradeOrder(old: Lacking<Order, 'restocks' | 'isExchanged'>): Order {
  return { ...old, restocks: old.restocks ?? [], isExchanged: old.isExchanged ?? false };
}

export function upgradeDocument(
  old: Lacking<Invoice, 'channel'> | Lacking<CreditNote, 'channel' | 'takesBackCost'>,
): IssuedDocument {
  const channel = old.channel ?? '';
  return old.kind === 'invoice'
    ? { ...old, channel }
    : { ...old, channel, takesBackCost: old.takesBackCost ?? true };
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
  return { ...old, credits, credit: creditTotal(credits) };
}
