import type { Minor } from '../money/money';
import { type GatewayName, takesCurrency } from '../online/connection';
import type { Subject } from '../online/job';
import { Refusal } from '../refusal';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Instant } from '../time/days';

/** A payment request at a gateway: a link for paying or saving a card, or a charge on a saved card. */
export interface GatewayPayment extends Fact {
  subject: Subject;
  provider: GatewayName;
  /** Zero for a link that only saves a card. */
  amount: Minor;
  currency: string;
  /** The customer whose card is to be kept. */
  savesCardFor: string | null;
  /** The saved card to charge; null for a link. */
  cardId: string | null;
  /** An automatic charge that has not been sent by this time is left to staff. */
  notAfter?: Instant;
  state: 'waiting' | 'open' | 'done' | 'declined' | 'closed';
  /** False once its subject has been paid, repriced or cancelled. The gateway may still accept the payment. */
  isWanted: boolean;
  /** When the gateway created it, which may be long after it was requested. */
  openedAt?: Instant;
  vendorId: string;
  url: string;
  /** What the QR code holds, if that is not the link. */
  qrCode?: string;
  reason: string;
}

/** A card that is stored at Stripe. Tillbook keeps only Stripe's ids for it, and what is needed to show it. */
export interface SavedCard extends Fact {
  customerId: string;
  mode: Mode;
  vendorCustomerId: string;
  vendorCardId: string;
  brand: string;
  last4: string;
}

export function isUnsettled({ state }: GatewayPayment): boolean {
  return state === 'waiting' || state === 'open';
}

export const GATEWAY_METHODS = { stripe: 'card', paypal: 'paypal', momo: 'momo' } as const;

export function requireTakeable(provider: GatewayName, amount: Minor, currency: string): void {
  if (!takesCurrency(provider, currency)) throw new Refusal('gatewayCurrency', { currency });
  if (provider === 'momo' && (amount < 1000 || amount > 50_000_000)) throw new Refusal('momoRange');
}
