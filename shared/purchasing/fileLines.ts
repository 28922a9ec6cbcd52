import type { RowProblem } from '../importing/problem';
import type { Minor } from '../money/money';
import type { Supplier } from './supplier';

/** A line of a supplier's file or of a count, before it is matched with the catalogue. */
export interface FileLine {
  row: number;
  sku: string;
  barcode: string;
  name: string;
  unitName: string;
  quantity: string;
  unitCost: string | null;
  discount: Minor;
  taxRate: string | null;
  /** The selling price, for a product that has to be created. */
  price: string | null;
}

/** Something about a file as a whole that staff should know. */
export interface FileNotice {
  code: 'replaces' | 'otherBuyer' | 'asFreight' | 'discountPerUnit' | 'discountPerLine' | 'noHeadings';
  value: string;
}

export interface InvoiceFacts {
  supplier: Omit<Supplier, 'id' | 'note'>;
  reference: string;
  key: string;
  discount: Minor;
  freight: Minor;
  tax: Minor;
  /** As the invoice states it. */
  total: Minor;
}

export interface LinesFile {
  lines: FileLine[];
  problems: RowProblem[];
  notices: FileNotice[];
  invoice: InvoiceFacts | null;
}
