import type { PriceLabel, PriceLabelPaper } from '@shared/catalogue/priceLabels';
import type { Paper } from '@shared/host/preferences';

export interface Figure {
  label: string;
  value: string;
  strong?: boolean;
}

export interface Party {
  heading: string;
  name: string;
  details: string[];
}

export interface Column {
  heading: string;
  /** A share of the page's width; the one column with none takes the rest. */
  share?: number;
  align: 'left' | 'right';
  /** Its cells are empty boxes to tick by hand. */
  isTickBox?: boolean;
}

export interface Row {
  cells: string[];
  /** Small print under the widest column. */
  details: string[];
  /** The short form of the row, for receipt paper. */
  brief: { name: string; working: string; amount: string };
}

/** A document as finished text, in its language. The layouts only place it. */
export interface PrintModel {
  title: string;
  number: string;
  facts: Figure[];
  /** "Copy" and "Test", where they apply. */
  marks: string[];
  watermark: string | null;
  logo: string | null;
  seller: Omit<Party, 'heading'>;
  parties: Party[];
  columns: Column[];
  rows: Row[];
  sums: Figure[];
  total: Figure;
  inWords: string | null;
  taxes: { headings: string[]; rows: string[][] } | null;
  settlement: Figure[];
  transfer: { heading: string; payload: string; details: string[] } | null;
  notes: string[];
  /** Who signs, side by side, and the words under each. */
  signatures?: { parties: string[]; hint: string };
  /** Printed as a barcode at the end. */
  code?: string;
  footer: string;
  smallPrint: string;
  /** With {page} and {pages} to fill in. */
  pageLabel: string;
}

/** An accounting book, laid out as the ruled table that the tax forms prescribe. */
export interface BookModel extends Pick<PrintModel, 'title' | 'notes' | 'watermark' | 'pageLabel'> {
  seller: string[];
  form: string[];
  period: string[];
  columns: { heading: string; share?: number; isAmount?: boolean }[];
  rows: { cells: string[]; isStrong?: boolean }[];
  signature: string[];
}

export const LABEL_PAPERS = ['A6', '100x150', 'A4x4'] as const;
export type LabelPaper = (typeof LABEL_PAPERS)[number];
export type AnyPaper = Paper | LabelPaper | PriceLabelPaper;

export interface Label {
  carrier: string;
  orderNumber: string;
  /** What the barcode holds. */
  code: string;
  from: Party;
  to: Party;
  contentsHeading: string;
  contents: string;
  /** What the courier is to do at the door, and then the buyer's own note. */
  instructions: string;
  note: string;
  collect: Figure;
  mark: string;
}

export type PdfJob =
  | { kind: 'document'; model: PrintModel; paper: Paper }
  | { kind: 'book'; model: BookModel }
  | { kind: 'sheets'; models: PrintModel[]; paper: 'A4' | 'A5' }
  | { kind: 'labels'; labels: Label[]; paper: LabelPaper }
  | { kind: 'priceLabels'; labels: PriceLabel[]; paper: PriceLabelPaper; skipped: number };
