import { type SlipKind } from '../postings/slip';
import type { StockDocumentKind } from '../purchasing/stockDocument';
import type { Mode, Till } from '../shop/shop';
import type { DocumentKind } from './document';

export type SeriesKind =
  'order' | 'dueInvoice' | SlipKind | DocumentKind | StockDocumentKind | 'purchaseOrder' | 'stockTake';

/** One run of numbers: there is one for each till, kind and mode. */
export interface Series {
  id: string;
  last: number;
  /** Where it took over from an earlier till's series, the last number of that one. */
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

export function formatNumber(
  { prefix }: Pick<Till, 'prefix'>,
  kind: SeriesKind,
  mode: Mode,
  sequence: number,
): string {
  return `${mode === 'test' ? 'TEST-' : ''}${KIND_MARKS[kind]}${prefix}-${sequence}`;
}
