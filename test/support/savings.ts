import Papa from 'papaparse';
import { workbookOf } from './workbook';

const csv = (rows, delimiter = ',', newline = '\r\n') => Papa.unparse(rows, { delimiter, newline });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const padded = (rows) => rows.map((row) => Array.from({ length: rows[0].length }, (_, at) => row[at] ?? ''));
const withCommas = (rows) =>
  rows.map((row) => row.map((cell) => (/^-?\d*\.\d+$/.test(cell) ? cell.replace('.', ',') : cell)));

const htmlCell = (text) => `<td>${text.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`)}`;

/** What spreadsheets and people do to a file between its export and its import. */
export const SAVINGS = {
  'with a BOM': (rows) => Buffer.from(`\ufeff${csv(rows)}`),
  'as UTF-16 with tabs': (rows) => utf16(csv(rows, '\t')),
  'as big-endian UTF-16': (rows) => utf16(csv(rows)).swap16(),
  'with semicolons and decimal commas': (rows) => Buffer.from(csv(withCommas(rows), ';')),
  'with a sep= line': (rows) => Buffer.from(`sep=;\r\n${csv(rows, ';')}`),
  'with every cell quoted': (rows) =>
    Buffer.from(Papa.unparse(padded(rows), { quotes: true, newline: '\n' })),
  'with decomposed accents': (rows) => Buffer.from(csv(rows).normalize('NFD')),
  'under a title, with empty rows': (rows) =>
    Buffer.from(csv([['Danh sách'], [''], rows[0], [''], ...rows.slice(1), [''], ['']])),
  'with its columns reversed': (rows) => Buffer.from(csv(padded(rows).map((row) => row.toReversed()))),
  'as a workbook': workbookOf,
  'as ods': (rows) => workbookOf(rows, 'ods'),
  'as Excel 2003 XML': (rows) => workbookOf(rows, 'xlml'),
  'as HTML': (rows) =>
    Buffer.from(`<table>${rows.map((row) => `<tr>${row.map(htmlCell).join('')}`).join('')}</table>`),
};
