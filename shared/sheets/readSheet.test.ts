import { bookOf, readSheet, workbookOf } from '@test/support/workbook';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publicData } from '@test/support/publicData';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readMainSheet } from './readSheet';
import { MAX_SHEET_BYTES, MAX_SHEET_ROWS, SheetError } from './sheetError';

const CSV = 'Mã,Tên\n007,Đường đen\n';
const ROWS = [
  ['Mã', 'Tên'],
  ['007', 'Đường đen'],
];

const read = (text: string): Promise<string[][]> => readSheet(Buffer.from(text));
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
const bytes = (text: string): Buffer => Buffer.from(text, 'latin1');
const cell = (value: string, attributes = ''): string => `<c ${attributes}><v>${value}</v></c>`;
const row = (...values: string[]): string => `<row>${values.map((value) => cell(value)).join('')}</row>`;

function workbook(sheets: string[], { hidden = -1, properties = '' } = {}): Uint8Array {
  const types = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const list = sheets.map(
    (_, at) => `<sheet name="S${at}" r:id="s${at}" state="${at === hidden ? 'hidden' : 'visible'}"/>`,
  );
  const part = (name: string): string =>
    `<Override PartName="/xl/${name}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${name}+xml"/>`;
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const parts = {
    '[Content_Types].xml': `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${part('sharedStrings')}${part('styles')}</Types>`,
    'xl/workbook.xml': `<workbook ${main}><workbookPr ${properties}/><sheets>${list.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheets.map((_, at) => `<Relationship Id="s${at}" Type="${types}/worksheet" Target="worksheets/s${at}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml':
      '<sst><si><t/></si><si><r><t>A&#x301;o </t></r><r><t>&amp;lt; mũ</t></r><rPh sb="0"><t>x</t></rPh></si></sst>',
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="81" formatCode="#,0.#0 &quot;dong&quot;"/>
      <numFmt numFmtId="164" formatCode="dd/mm/yyyy hh:mm"/><numFmt numFmtId="165" formatCode="0000000000"/></numFmts>
      <cellXfs>${[0, 14, 81, 164, 165, 20, 9].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map((rows, at) => [
        `xl/worksheets/s${at}.xml`,
        `<worksheet><sheetData>${rows}${rows.endsWith('<') ? '' : '</sheetData></worksheet>'}`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

describe('delimited text', () => {
  it.each<[string, Uint8Array]>([
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${CSV}`)],
    ['NFD', Buffer.from(CSV.normalize('NFD'))],
    ['UTF-16 LE', utf16(CSV)],
    ['UTF-16 LE with a BOM', utf16(`\ufeff${CSV}`)],
    ['UTF-16 BE', utf16(CSV).swap16()],
    ['UTF-16 BE with a BOM', utf16(`\ufeff${CSV}`).swap16()],
    ['Windows-1258', bytes('Ma\xde,T\xean\n007,\xd0\xfd\xf5\xccng \xf0en')],
    ['semicolons and CRLF', Buffer.from('Mã;Tên\r\n007;Đường đen\r\n;\r\n\x1a')],
    ['tabs and CR', Buffer.from('Mã\tTên\r007\tĐường đen\r')],
    ['a sep line', Buffer.from('sep=;\nMã;Tên\n007;Đường đen')],
    ['apostrophes and padding', Buffer.from(" Mã ,Tên,,\n'007,Đường\u00a0đen")],
    ['formula wrappers', Buffer.from('Mã,"=""Tên"""\n="007", "Đường đen"')],
    ['tabs that pad cells', Buffer.from('Mã,\tTên\n007,\tĐường đen')],
  ])('reads %s', async (_, file) => expect(await readSheet(file)).toEqual(ROWS));

  it('tells Windows-1252 from 1258', async () => {
    expect(await readSheet(bytes('S\xe3o Jo\xe3o,cos\xec,\x805'))).toEqual([['São João', 'così', '€5']]);
  });

  it('keeps row numbers past titles, empty rows and line breaks in cells', async () => {
    const rows = await read('Kỳ 1, tháng 12\n\na;b\n"x\r\ny";1,5\n\nz;2,5');
    expect(rows).toEqual([['Kỳ 1, tháng 12'], [], ['a', 'b'], ['x\ny', '1,5'], [], ['z', '2,5']]);
  });

  it('leaves quotes that belong to the text', async () => {
    expect(await read(`TV 32",'Best' tea,=1+1,"a, ""b"", c"`)).toEqual([
      ['TV 32"', "'Best' tea", '=1+1', 'a, "b", c'],
    ]);
  });
});

describe('xlsx', () => {
  it.each([
    [cell('19.989999999999998'), '19.99'],
    [cell('8.41234567890123E+21'), '8.41234567890123E+21'],
    [cell('1234567890123456'), '1234567890123456'],
    [cell('0.08', 's="6"'), '8%'],
    [cell('1E-7'), '0.0000001'],
    [cell('46374', 's="1"'), '2026-12-18'],
    [cell('395000.0000', 's="2"'), '395000'],
    [cell('46374.9', 's="3"'), '2026-12-18 21:36:00'],
    [cell('901234567', 's="4"'), '0901234567'],
    [cell('0.5', 's="5"'), '12:00:00'],
    [cell('1', 't="s"'), 'Áo &lt; mũ'],
    [cell('#N/A', 't="e"'), '#N/A'],
    [cell('1', 't="b"'), 'TRUE'],
    ['<c t="inlineStr"><is><t> 007 </t></is></c>', '007'],
    ['<c><f>A2-B2</f></c>', '=A2-B2'],
  ])('reads %s as %s', async (xml, text) => {
    expect(await readSheet(workbook([`<row>${xml}</row>`]))).toEqual([[text]]);
  });

  it('counts dates from 1904 where the workbook does', async () => {
    const file = workbook([`<row>${cell('44912', 's="1"')}</row>`], { properties: 'date1904="1"' });
    expect(await readSheet(file)).toEqual([['2026-12-18']]);
  });

  it('keeps cells in their places', async () => {
    const file = workbook([`<row r="3">${cell('5', 'r="C3"')}</row><row r="1048576"><c s="1"/></row>`]);
    expect(await readSheet(file)).toEqual([[], [], ['', '', '5']]);
  });

  it('passes over hidden, empty and cover sheets, and names those that hold something', async () => {
    const table = (value: string): string => row(value, value, value).repeat(2);
    const file = workbook([table('1'), '', row('2'), table('3')], { hidden: 0 });
    const { rows, otherSheets } = await readMainSheet(file);
    expect([rows[0], otherSheets]).toEqual([
      ['3', '3', '3'],
      ['S0', 'S2'],
    ]);
  });

  it('loses no row of a long sheet', async () => {
    const numbers = Array.from({ length: 20_000 }, (_, at) => String(at));
    const rows = await readSheet(workbook([numbers.map((number) => row(number)).join('')]));
    expect(rows.flat()).toEqual(numbers);
  });

  it.skipIf(!publicData)('reads a KiotViet export', async () => {
    const [, ...rows] = await readSheet(readFileSync(join(publicData!, 'catalogues/kiotviet-clothing.xlsx')));
    const total = (column: number): number => rows.reduce((sum, cells) => sum + Number(cells[column]), 0);
    expect([rows.length, total(5), total(7)]).toEqual([508, 112_435_000, 8_924]);
  });
});

describe('other formats', () => {
  const TABLE = [
    ['Mã', 'Tên', 'Giá', 'Ngày'],
    ['007', 'Đường <đen> & "ngọt"', 125_000.5, { t: 'n', v: 46_374, z: 'dd/mm/yyyy' }],
  ];

  it.each(['xls', 'xlsb', 'ods', 'fods', 'xlml'])('reads %s', async (format) => {
    expect(await readSheet(workbookOf(TABLE, format))).toEqual([
      TABLE[0],
      ['007', 'Đường <đen> & "ngọt"', '125000.5', '2026-12-18'],
    ]);
    expect((await readMainSheet(bookOf({ A: TABLE, B: TABLE }, format))).otherSheets).toEqual(['B']);
  });

  it('reads an HTML table as it is written, with its merged cells in place', async () => {
    const html = `<meta charset="utf-8"><TABLE><tr><th colspan="2">M&atilde;</th><th>Gi&#225;</th></tr>
      <tr><td>007</td><td><b>Trà</b> &amp; sữa&nbsp;</td><td>125.000</td></tr><tr><td></td><td>01/02/2026</td></tr></TABLE>`;
    expect(await read(html)).toEqual([
      ['Mã', '', 'Giá'],
      ['007', 'Trà & sữa', '125.000'],
      ['', '01/02/2026'],
    ]);
  });

  it('takes a stray cell in the last row, of a workbook or of the CSV saved from it', async () => {
    const file = workbook([`${row('1')}<row r="1048576">${cell('2')}</row>`]);
    for (const rows of [await readSheet(file), await read(`1${'\n'.repeat(1_048_575)}2`)])
      expect([rows.length, rows[0], rows.at(-1)]).toEqual([1_048_576, ['1'], ['2']]);
  });
});

describe('failures', () => {
  const REPEATED = `<table:table-row table:number-rows-repeated="1000000">
    <table:table-cell table:number-columns-repeated="1000"><text:p>x</text:p></table:table-cell></table:table-row>`;

  function overPacked(): Uint8Array {
    const zip = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(200_000) }, { level: 0 }));
    zip.writeUInt32LE(MAX_SHEET_BYTES + 1, zip.indexOf('PK\x01\x02') + 24);
    return zip;
  }

  it.each<[string, string | number, () => Uint8Array]>([
    ['empty', '', () => bytes('')],
    ['empty', '', () => bytes(' ,,\n\n')],
    ['empty', '', () => workbook([''])],
    ['unclosedQuote', 3, () => bytes('a,b\n\n1,"2\n3,4')],
    ['unclosedQuote', 2, () => bytes('a,b\n1,"2\n3,"4"\n5,6')],
    ['unreadable', 'damaged', () => bytes('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')],
    ['unreadable', 'damaged', () => bytes('<html><table><tr><td>1</td></tr>')],
    ['unreadable', 'damaged', () => workbook([`${row('1')}<`])],
    ['unreadable', 'notASheet', () => bytes('<html><p>Sign in</p></html>')],
    ['tooLarge', 'cells', () => zipSync({ 'content.xml': strToU8(REPEATED) })],
    ['unreadable', 'password', () => Buffer.concat([bytes('\xd0\xcf\x11\xe0'), utf16('EncryptedPackage')])],
    ['unreadable', 'notASheet', () => bytes('%PDF-1.7')],
    ['unreadable', 'notASheet', () => zipSync({ 'a.txt': strToU8('a') })],
    ['unreadable', 'damaged', () => workbook([row('1')]).subarray(0, 300)],
    ['unreadable', 'encoding', () => Buffer.concat([Buffer.from(CSV), bytes('\xff')])],
    ['tooLarge', MAX_SHEET_BYTES, () => new Uint8Array(MAX_SHEET_BYTES + 1)],
    ['tooLarge', MAX_SHEET_BYTES, overPacked],
    ['tooManyRows', MAX_SHEET_ROWS, () => bytes('1\n'.repeat(MAX_SHEET_ROWS + 1))],
    ['tooManyRows', MAX_SHEET_ROWS, () => bytes('"1"\n'.repeat(MAX_SHEET_ROWS + 1))],
    ['tooManyRows', MAX_SHEET_ROWS, () => workbook([`<row r="1048577">${cell('1')}</row>`])],
  ])('says %s %s', async (code, detail, file) => {
    await expect(readSheet(file())).rejects.toMatchObject({ name: 'SheetError', code, detail });
  });

  it('reads a whole UTF-16 sheet, and refuses one that is cut short', async () => {
    const inUtf16 = (rows) => {
      const [parts, name] = [unzipSync(workbook([rows])), 'xl/worksheets/s0.xml'];
      return zipSync({ ...parts, [name]: utf16(`\ufeff${strFromU8(parts[name])}`) });
    };
    expect(await readSheet(inUtf16(row('1') + row('2')))).toEqual([['1'], ['2']]);
    await expect(readSheet(inUtf16(`${row('1')}<`))).rejects.toMatchObject({ detail: 'damaged' });
  });

  it('gives rows or a SheetError for any bytes', async () => {
    const good = workbook([row('1', '2')]);
    const files = fc.oneof(
      fc.uint8Array({ maxLength: 300, size: 'max' }),
      fc
        .string({ unit: fc.constantFrom(...'a1é"\'=,;\t\r\n '.split('')), size: 'medium' })
        .map((text) => strToU8(text)),
      fc.tuple(fc.nat(good.length - 1), fc.nat(255)).map(([at, byte]) => good.with(at, byte)),
    );
    const counts = { read: 0, refused: 0 };
    const property = fc.asyncProperty(files, async (file) => {
      const rows = await readSheet(file).catch((error: unknown) => {
        if (error instanceof SheetError) return null;
        throw error;
      });
      counts[rows ? 'read' : 'refused'] += 1;
      expect(rows?.flat()).not.toEqual([]);
      for (const text of rows?.flat() ?? []) expect(text).toBe(text.trim().normalize('NFC'));
    });
    await fc.assert(property, { seed: 1258, numRuns: 1500 });
    expect(counts.read).toBeGreaterThan(300);
    expect(counts.refused).toBeGreaterThan(300);
  });
});
