import { type Cell, figure } from '@shared/sheets/writeCsv';
import type { Shop } from '@shared/shop/shop';
import type { Taxpayer } from '@shared/tax/taxpayer';
import type { Books } from '../../books/db/books';
import type { DayRange } from '../../books/queries/reports';
import type { BookModel } from '../pdf/model';
import type { Printable } from '../printables';
import { renderPdf } from '../renderPdf';
import { wordingFor } from '../wording';
import type { BookCell, BookRequest, BookTable, Form } from './book';
import { bookS2c, bookS2d, bookS2e } from './profitBooks';
import { bookByActivity, bookS1a, worksheetBook } from './revenueBooks';

const TABLES: Record<Form, (request: BookRequest) => Promise<BookTable>> = {
  worksheet: worksheetBook,
  S1a: bookS1a,
  S2a: (request) => bookByActivity(request, true),
  S2b: (request) => bookByActivity(request, false),
  S2c: bookS2c,
  S2d: bookS2d,
  S2e: bookS2e,
};

/** The books that the law asks of each kind of household. */
export const REQUIRED_FORMS: Record<Taxpayer['kind'], Form[]> = {
  exempt: ['S1a'],
  onRevenue: ['S2a'],
  onProfit: ['S2b', 'S2c', 'S2d', 'S2e'],
  company: [],
};

export interface TaxBook extends BookTable, Omit<BookModel, 'columns' | 'rows'> {
  name: string;
  /** A cell as it is shown. */
  textOf(this: void, cell: BookCell | undefined): string;
}

/** A book is worded in the shop's language. */
export async function readTaxBook(
  books: Books,
  shop: Shop,
  taxpayer: Taxpayer,
  form: Form,
  range: DayRange,
): Promise<TaxBook> {
  const wording = wordingFor(shop);
  const { t, day, price } = wording;
  const table = await TABLES[form]({ books, shop, taxpayer, range, wording });
  const isWorksheet = form === 'worksheet';
  return {
    ...table,
    name: `${isWorksheet ? '01-CNKD' : form}-${range.from}-${range.to}`,
    title: t(`tax.forms.${form}`),
    seller: [
      `${t('tax.household')}: ${shop.name}`,
      `${t('fields.address')}: ${shop.address}`,
      `${t('fields.taxCode')}: ${shop.taxCode}`,
    ],
    form: isWorksheet ? [] : [t('tax.formNumber', { form }), t('tax.circular')],
    period: [t('tax.period', { from: day(range.from), to: day(range.to) }), t('tax.inDong')],
    notes: [...table.notes, t('tax.noAdvice')],
    signature: isWorksheet ? [] : [t('tax.dated'), t('tax.signer'), `(${t('print.signHere')})`],
    watermark: shop.mode === 'test' ? t('print.testWatermark') : null,
    pageLabel: t('print.page'),
    textOf: (cell = '') => (typeof cell === 'number' ? price(String(cell)) : cell),
  };
}

export function taxBookPaper({ name, textOf, rows, ...book }: TaxBook): Printable {
  const model = {
    ...book,
    rows: rows.map((row) => ({ ...row, cells: book.columns.map((_, at) => textOf(row.cells[at])) })),
  };
  return {
    title: book.title,
    fileName: `${name}.pdf`,
    papers: ['A4'],
    render: () => renderPdf({ kind: 'book', model }),
  };
}

export function taxBookRows({
  seller,
  form,
  title,
  period,
  columns,
  rows,
  notes,
  signature,
}: TaxBook): Cell[][] {
  const alone = (lines: string[]): Cell[][] => lines.map((line) => [line]);
  return [
    ...alone([...seller, ...form, '', title, ...period, '']),
    columns.map(({ heading }) => heading),
    ...rows.map(({ cells }) => cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell))),
    ...alone(['', ...notes, '', ...signature]),
  ];
}
