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
  /** How many stock units one of the line's units contains. */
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
  /** Marketplace orders only: the quantity returned, and the amount refunded. */
  returned?: string;
  refunded?: Minor;
  goods?: MatchedGoods;
}

/** A marketplace order only moves forward through these stages, so an older export cannot reverse it. */
export const STAGES = ['unpaid', 'toShip', 'shipped', 'delivered', 'cancelled'] as const;
export type Stage = (typeof STAGES)[number];

export interface MarketplaceFacts {
  channel: Marketplace;
  stage: Stage;
  fees: Minor;
  /** When the parcel left, on the shop's clock, as "2026-03-01 14:30". Empty if the export does not say. */
  shippedAt: string;
  /** Set if the order moves stock and money. Otherwise it is history, which counts only in reports. */
  trade: { currency: string } | null;
}

/** An order imported from another system. It has no Tillbook invoice or number, and adds to no customer's balance. */
export interface PastOrder {
  id: string;
  mode: Mode;
  number: string;
  day: Day;
  time: string;
  customerId: string | null;
  buyer: { name: string; phone: string; email: string; reference: string };
  status: string;
  /** Cancelled or failed in the other system, so it is left out of all totals. */
  isVoid: boolean;
  lines: PastLine[];
  /** Negative for a return. */
  total: Minor;
  tax: Minor;
  refunded: Minor;
  marketplace?: MarketplaceFacts;
}

export type HistoryRecord = Omit<PastOrder, 'mode' | 'customerId'> & { row: number };
