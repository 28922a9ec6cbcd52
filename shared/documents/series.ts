import { type SlipKind } from '../postings/slip';
import type { StockDocumentKind } from '../purchasing/stockDocument';
import type { Mode, Shop, Till } from '../shop/shop';
import type { DocumentKind } from './document';

export type SeriesKind =
  'order' | 'dueInvoice' | SlipKind | DocumentKind | StockDocumentKind | 'purchaseOrder' | 'stockTake';

/** One run of numbers: there is one for each till, kind and mode. */
export interface Series {
  id: string;
  last: number;
  /** If this series continues an earlier till's, the last number of that series. */
  after?: number;
}

export interface TakenNumber {
  sequence: number;
  number: string;
}

const KIND_MARKS: Record<SeriesKind, string> = {
  invoice: '',
  order: 'ORD-',
  creditNote: 'CN-',
  dueInvoice: 'DUE-',
  purchase: 'PUR-',
  supplierReturn: 'RET-',
  writeOff: 'WO-',
  purchaseOrder: 'PO-',
  stockTake: 'ST-',
  receiptSlip: 'PT-',
  paymentSlip: 'PC-',
};

export function seriesId(till: Till, kind: SeriesKind, mode: Mode): string {
  return `${till.id}|${kind}|${mode}`;
}

/** The prefix that a shop's first till gets unless the owner chooses another. */
export const USUAL_PREFIX = 'HD';

/** With `prefixLast`, an order is ORD-7 or ORD-7-B, which cannot be mistaken for the receipt HD-7 or B-7. */
export function formatNumber(
  { prefix, prefixLast }: Pick<Till, 'prefix'> & Pick<Shop, 'prefixLast'>,
  kind: SeriesKind,
  mode: Mode,
  sequence: number,
): string {
  const isApart = kind === 'order' && prefixLast;
  const parts = isApart ? [sequence, ...(prefix === USUAL_PREFIX ? [] : [prefix])] : [prefix, sequence];
  return `${mode === 'test' ? 'TEST-' : ''}${KIND_MARKS[kind]}${parts.join('-')}`;
}

/** The prefix of the till that took an order, from either form of its number. */
export function prefixOfOrder({ number, sequence }: TakenNumber): string {
  const [first = '', second = USUAL_PREFIX] = number.replace(/^(TEST-)?ORD-/, '').split('-');
  return first === String(sequence) ? second : first;
}

/** A test document can also be found by its number without "TEST-". */
export function numberSpellings(number: string): string[] {
  return [number, number.replace(/^TEST-/, '')];
}
