import Papa from 'papaparse';
import { MAX_AMOUNT, type Minor, dec, decimalsOf } from '../money/money';
import { parsePrice } from '../money/parse';
import { Refusal } from '../refusal';
import { wordsOf } from '../search/search';
import type { Language } from '../shop/shop';
import { MAX_STATEMENT_ROWS, type StatementRow } from './statement';

export const MAX_STATEMENT_MEGABYTES = 5;

export const STATEMENT_FIELDS = ['tracking', 'order', 'collected', 'fee'] as const;
export type StatementColumns = Record<(typeof STATEMENT_FIELDS)[number], number | null>;

/** Likeliest first, so that a total fee wins over its parts. */
const HEADINGS: Record<keyof StatementColumns, RegExp[]> = {
  tracking: [/van don|tracking|waybill|\bawb\b/, /\bma (don )?(ghn|ghtk)\b/],
  order: [
    /ma don (hang )?(shop|rieng|kh)|(client|shop) order/,
    /^(ma don( hang)?|order( (number|no|id|code))?)$/,
  ],
  collected: [/^(?!.*(phi|fee)).*(\bcod\b|thu ho|collected)/],
  fee: [/tong (phi|cuoc)|total fee/, /\b(phi|cuoc|fees?)\b/],
};

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1258').decode(bytes);
  }
}

/** The cells of a CSV file, in any of the encodings and separators that Excel saves. */
export function readCells(bytes: Uint8Array): string[][] {
  const isWorkbook =
    (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) || (bytes[0] === 0xd0 && bytes[1] === 0xcf);
  if (isWorkbook) throw new Refusal('badStatement', { context: 'workbook' });
  const text = decode(bytes).normalize('NFC').replace(/\r\n?/g, '\n');
  // Amounts hold commas too, so the separator is the one under which the most headings are known.
  const known = (delimiter: string): number =>
    knownIn(findHeader(Papa.parse<string[]>(text, { delimiter, preview: 30 }).data).columns);
  const [delimiter] = [',', ';', '\t', '|'].toSorted((a, b) => known(b) - known(a));
  const { data, errors } = Papa.parse<string[]>(text, {
    delimiter: delimiter && known(delimiter) > 1 ? delimiter : '',
  });
  const broken = errors.find(({ type }) => type === 'Quotes');
  if (broken) throw new Refusal('badStatement', { context: 'quote', row: (broken.row ?? 0) + 1 });
  return data.map((cells) => cells.map((cell) => cell.trim().replace(/^'|^="(.*)"$/g, '$1')));
}

function guessColumns(headings: readonly string[]): StatementColumns {
  const plain = headings.map((heading) => wordsOf(heading).join(' '));
  const find = (field: keyof StatementColumns): number | null =>
    HEADINGS[field]
      .map((pattern) => plain.findIndex((heading) => pattern.test(heading)))
      .find((index) => index >= 0) ?? null;
  return { tracking: find('tracking'), order: find('order'), collected: find('collected'), fee: find('fee') };
}

function knownIn(columns: StatementColumns): number {
  return new Set(Object.values(columns).filter((index) => index !== null)).size;
}

/** The row with the most known headings, or else the first that is filled in like a table. */
export function findHeader(rows: readonly string[][]): { headerRow: number; columns: StatementColumns } {
  const scores = rows
    .slice(0, 30)
    .map((cells) => (cells.filter(Boolean).length > 1 ? knownIn(guessColumns(cells)) : -1));
  const headerRow = Math.max(0, scores.indexOf(Math.max(...scores)));
  return { headerRow, columns: guessColumns(rows[headerRow] ?? []) };
}

/** Reads every row, or refuses the file naming the first that cannot be read. Only a totals row is passed over. */
export function readStatement(
  cells: readonly string[][],
  headerRow: number,
  columns: StatementColumns,
  currency: string,
  language: Language,
): StatementRow[] {
  if (columns.collected === null || (columns.tracking ?? columns.order) === null)
    throw new Refusal('badStatement', { context: 'columns' });
  const rows = cells.flatMap((line, index) => {
    const row = index + 1;
    const cell = (field: keyof StatementColumns): string => line[columns[field] ?? -1] ?? '';
    const isTotal = /^(tong( cong)?|cong|(grand )?total)$/.test(wordsOf(line.find(Boolean) ?? '').join(' '));
    if (
      index <= headerRow ||
      isTotal ||
      line.join() === cells[headerRow]?.join() ||
      STATEMENT_FIELDS.every((field) => cell(field) === '')
    )
      return [];
    const amount = (value: string): Minor => {
      const major = value === '' ? '0' : parsePrice(value, currency, language);
      const minor = major === null ? null : dec(major).times(10 ** decimalsOf(currency));
      if (!minor?.isInteger() || minor.lt(0) || minor.gt(MAX_AMOUNT))
        throw new Refusal('badStatement', { context: 'amount', row, value: value.slice(0, 40) });
      return minor.toNumber();
    };
    // Carriers write the fee as a cost or as a deduction.
    return [
      {
        row,
        tracking: cell('tracking'),
        order: cell('order'),
        collected: amount(cell('collected')),
        fee: amount(cell('fee').replace(/^[-−(]|\)$/g, '')),
      },
    ];
  });
  if (rows.length === 0) throw new Refusal('badStatement');
  if (rows.length > MAX_STATEMENT_ROWS)
    throw new Refusal('badStatement', { context: 'rows', limit: MAX_STATEMENT_ROWS });
  return rows;
}
