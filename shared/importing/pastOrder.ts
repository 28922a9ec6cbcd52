import type { Minor } from '../money/money';
import type { Mode } from '../shop/shop';
import type { TaxRate } from '../tax/taxClass';
import type { Day } from '../time/days';
import type { Marketplace } from './sources';

/** The product that a line of a marketplace's order was matched to, as it was then. */
export interface MatchedGoods {
  productId: string;
  /** The stock level that it draws on, or null if it is not tracked. */
  stockId: string | null;
  /** How many of that stock are in one of the line's. */
  factor: string;
  sku: string;
  name: string;
  category: string;
  cost: string | null;
  taxRate: TaxRate;
}

export interface PastLine {
  sku: string;
  name: string;
  quantity: string;
  /** Null where the sheet prices only the whole order. */
  amount: Minor | null;
  /** These are a marketplace's: the quantity that came back, and the part of the amount that was given back. */
  returned?: string;
  refunded?: Minor;
  goods?: MatchedGoods;
}

/** A marketplace's order only ever moves down this list, so an older export cannot take it back. */
export const STAGES = ['unpaid', 'toShip', 'shipped', 'delivered', 'cancelled'] as const;
export type Stage = (typeof STAGES)[number];

export interface MarketplaceFacts {
  channel: Marketplace;
  stage: Stage;
  fees: Minor;
  /** When the parcel left, on the shop's clock, as "2026-03-01 14:30". Empty if the export does not say. */
  shippedAt: string;
  /** Set for trade, which moves stock and money. History only counts in reports. */
  trade: { currency: string } | null;
}

/** An order from another system. It has no invoice, customer's balance or number of ours. */
export interface PastOrder {
  id: string;
  mode: Mode;
  number: string;
  day: Day;
  time: string;
  customerId: string | null;
  buyer: { name: string; phone: string; email: string; reference: string };
  status: string;
  /** Cancelled or failed there, so it counts for nothing. */
  isVoid: boolean;
  lines: PastLine[];
  /** Negative for a return. */
  total: Minor;
  tax: Minor;
  refunded: Minor;
  marketplace?: MarketplaceFacts;
}

export type HistoryRecord = Omit<PastOrder, 'mode' | 'customerId'> & { row: number };
