import { guessColumns } from '../importing/mapping';
import { BadRow } from '../importing/problem';
import { MappedSheet, type SheetRow } from '../importing/sheet';
import { headingKey } from '../importing/sources';
import { type Minor, dec, toMajor, toMinor } from '../money/money';
import { Refusal } from '../refusal';
import type { SheetRows } from '../sheets/cells';
import { decodeText } from '../sheets/decodeText';
import { type OneSheet, isWorkbook, readMainSheet } from '../sheets/readSheet';
import type { Shop } from '../shop/shop';
import { costText } from '../stock/cost';
import { readEInvoice } from './eInvoice';
import type { FileLine, FileNotice, LinesFile } from './fileLines';

export type LinesKind = 'deliveries' | 'counts';
export type LinesShop = Pick<Shop, 'currency' | 'timeZone' | 'country' | 'taxCode'>;

const TOTALS = /^(tong|tongcong|cong|congtienhang|tongtien\w*|tongthanhtoan|total|subtotal|grandtotal)$/;
/** A scanner's memory or a paste has no headings, and its columns come in this order. */
const BARE_COLUMNS = { sku: 0, quantity: 1, unitPrice: 2 };

function sheetOf(rows: SheetRows, kind: LinesKind, shop: LinesShop): { sheet: MappedSheet; isBare: boolean } {
  const guessed = guessColumns(kind, rows);
  const { columns } = guessed;
  const isBare =
    Object.keys(columns).length === 0 &&
    rows.every((cells) => cells.length <= 3 && cells.slice(1).every((cell) => !/\p{L}{2}/u.test(cell)));
  if (!isBare && columns.quantity === undefined) throw new Refusal('noLinesColumn', { context: kind });
  if (!isBare && (columns.sku ?? columns.barcode ?? columns.name) === undefined)
    throw new Refusal('noLinesColumn', { context: 'item' });
  const layout = isBare ? { headerRow: -1, columns: BARE_COLUMNS } : guessed;
  return { sheet: new MappedSheet(rows, { ...layout, decimalMark: null, isDayFirst: null }, shop), isBare };
}

function positive(
  row: SheetRow,
  field: 'quantity' | 'unitPrice' | 'lineTotal' | 'price' | 'discount',
): string | null {
  const value = row.number(field);
  if (value?.startsWith('-')) throw new BadRow({ code: 'badNumber', field, value: row.text(field) });
  return value && costText(dec(value));
}

function percentIn(cell: string): string | null {
  const percent = /^(\d{1,3}([.,]\d{1,4})?) ?%?$/.exec(cell)?.[1]?.replace(',', '.');
  return percent && dec(percent).lte(100) ? percent : null;
}

function readRows(rows: SheetRows, kind: LinesKind, shop: LinesShop): LinesFile {
  const { sheet, isBare } = sheetOf(rows, kind, shop);
  const { currency } = shop;
  const lines: FileLine[] = [];
  const notices = new Set<FileNotice['code']>(isBare ? ['noHeadings'] : []);
  // KiotViet's form has two columns of discount, and its amount is for each unit.
  const isPerUnit = sheet.has('discount') && sheet.has('discountPercent');

  const discountIn = (row: SheetRow, quantity: string, gross: Minor): Minor => {
    const written = row.text('discount').endsWith('%') ? row.text('discount') : row.text('discountPercent');
    const percent = written === '' ? '0' : percentIn(written);
    if (percent === null) throw new BadRow({ code: 'badNumber', field: 'discount', value: written });
    if (!dec(percent).isZero())
      return toMinor(dec(toMajor(gross, currency)).times(percent).div(100), currency);
    const amount = written === row.text('discount') ? null : positive(row, 'discount');
    if (amount === null || amount === '0') return 0;
    notices.add(isPerUnit ? 'discountPerUnit' : 'discountPerLine');
    return toMinor(dec(amount).times(isPerUnit ? quantity : 1), currency);
  };

  sheet.eachRow((row) => {
    const [sku, barcode, name] = [row.text('sku'), row.text('barcode'), row.text('name')];
    const isTotals = TOTALS.test(headingKey(row.cells.find(Boolean) ?? '')) && !(name && (sku || barcode));
    if (isTotals || (kind === 'counts' && !isBare && row.text('quantity') === '')) return;
    if (sku + barcode + name === '')
      throw new BadRow({ code: 'missing', field: sheet.has('sku') ? 'sku' : 'name' });
    const quantity = positive(row, 'quantity') ?? (isBare ? '1' : null);
    if (quantity === null) throw new BadRow({ code: 'missing', field: 'quantity' });
    const [listed, total] = [positive(row, 'unitPrice'), positive(row, 'lineTotal')];
    const unitCost = listed ?? (total && quantity !== '0' ? costText(dec(total).div(quantity)) : null);
    const gross = toMinor(dec(quantity).times(unitCost ?? 0), currency);
    const off = total === null ? null : gross - toMinor(total, currency);
    const discount = off !== null && off > 0 ? off : discountIn(row, quantity, gross);
    const taxRate = percentIn(row.text('taxRate'));
    if (off !== null && off < -1 && taxRate === null) row.note('valueIgnored', 'lineTotal');
    if (taxRate === null && /\d/.test(row.text('taxRate'))) row.note('valueDropped', 'taxRate');
    lines.push({
      row: row.row,
      sku: sku.slice(0, 64),
      barcode: barcode.slice(0, 64),
      name: name.slice(0, 500),
      unitName: row.text('unit').slice(0, 30),
      quantity,
      unitCost,
      discount,
      // A spreadsheet stores 8% as 0.08.
      taxRate: taxRate && dec(taxRate).lt(1) ? dec(taxRate).times(100).toFixed() : taxRate,
      price: positive(row, 'price'),
    });
  });
  return {
    lines,
    problems: sheet.problems,
    notices: [...notices].map((code) => ({ code, value: '' })),
    invoice: null,
  };
}

/** Reads the lines of a delivery or a count from a spreadsheet, or those of a delivery from an e-invoice. */
export async function readLines(
  bytes: Uint8Array,
  kind: LinesKind,
  shop: LinesShop,
): Promise<LinesFile & Pick<OneSheet, 'otherSheets'>> {
  const text = isWorkbook(bytes) || kind === 'counts' ? '' : decodeText(bytes);
  if (/^\s*</.test(text) && !/<(html|table|Workbook)\b/i.test(text.slice(0, 4000)))
    return { ...readEInvoice(text, shop), otherSheets: [] };
  const { rows, otherSheets } = await readMainSheet(bytes);
  return { ...readRows(rows, kind, shop), otherSheets };
}
