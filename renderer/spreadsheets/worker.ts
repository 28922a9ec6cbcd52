import type { ImportKind } from '@shared/importing/fields';
import { type Known, type UnknownItem, compareWithBooks } from '@shared/importing/known';
import { type Mapping, guessMapping, mappingId, missingField } from '@shared/importing/mapping';
import { type SheetReading, readRecords } from '@shared/importing/read';
import type { ImportShop } from '@shared/importing/sheet';
import { type Recognised, recognise } from '@shared/importing/sources';
import { type BankStatement, readBankStatement } from '@shared/payments/bankStatement';
import { type LinesKind, type LinesShop, readLines } from '@shared/purchasing/readLines';
import { Refusal, found } from '@shared/refusal';
import type { Sheet } from '@shared/sheets/cells';
import { type OneSheet, mainSheet, readMainSheet, readSheets } from '@shared/sheets/readSheet';
import { SheetError } from '@shared/sheets/sheetError';

// Holds one file while it is imported, so that reading a large one never freezes the till.

let sheets: Sheet[] = [];
let current: Sheet = { name: '', isHidden: false, rows: [] };
let records: SheetReading['records'] = [];

const SAMPLE_SIZE = 6;

export interface OpenSheet extends Omit<Recognised, 'names'> {
  sheetNames: string[];
  sheetName: string;
  headings: string[];
  mapping: Mapping;
  /** The key under which a column mapping for these headings is saved. */
  mappingId: string;
}

export interface Preview extends SheetReading {
  total: number;
  unknownItems: UnknownItem[];
}

async function bytesOf(file: Blob): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

function choose({ name, kind }: { name: string; kind: ImportKind }): OpenSheet {
  current = found(sheets.find((sheet) => sheet.name === name));
  const mapping = guessMapping(kind, current.rows);
  const headings = current.rows[mapping.headerRow] ?? [];
  const { source, marketplace } = recognise(current.rows, mapping.headerRow);
  return {
    sheetNames: sheets.map((sheet) => sheet.name),
    sheetName: name,
    headings,
    mapping,
    mappingId: mappingId(kind, headings),
    source: kind === (marketplace ? 'orders' : 'products') ? source : null,
    marketplace: kind === 'orders' ? marketplace : null,
  };
}

const calls = {
  /** Chooses the first visible sheet that has the columns which this kind of import needs. */
  async open({ file, kind }: { file: Blob; kind: ImportKind }): Promise<OpenSheet> {
    const all = await readSheets(await bytesOf(file));
    sheets = all;
    const fitting = all.find(
      ({ rows, isHidden }) => !isHidden && rows.length > 1 && !missingField(guessMapping(kind, rows)),
    );
    return choose({ name: (fitting ?? mainSheet(all)).name, kind });
  },
  choose,
  read({ mapping, shop, known }: { mapping: Mapping; shop: ImportShop; known: Known }): Preview {
    const reading = readRecords(current.rows, mapping, shop);
    ({ records } = reading);
    const { notices, problems, unknownItems } = compareWithBooks(records, known);
    const names = sheets.flatMap((sheet) => (sheet === current ? [] : [sheet.name]));
    return {
      records: records.slice(0, SAMPLE_SIZE),
      problems: [...reading.problems, ...problems],
      notices: [
        ...(names.length > 0 ? [{ code: 'sheetsLeftOut', names } as const] : []),
        ...reading.notices,
        ...notices,
      ],
      totals: reading.totals,
      total: records.length,
      unknownItems,
    };
  },
  /** The next records, up to about `size` rows of the sheet. */
  batch({ from, size }: { from: number; size: number }): SheetReading['records'] {
    let room = size;
    const next = records.slice(from, from + size);
    const full = next.findIndex(
      (record) =>
        (room -=
          'variants' in record
            ? record.variants.length + record.packs.length
            : 'lines' in record
              ? (record.marketplace ? 5 : 1) + record.lines.length / 20
              : 1) < 0,
    );
    return full < 0 ? next : next.slice(0, full + 1);
  },
  cells: (numbers: number[]): string[][] => numbers.map((number) => current.rows[number - 1] ?? []),
  async sheet({ file }: { file: Blob }): Promise<OneSheet> {
    return readMainSheet(await bytesOf(file));
  },
  async lines({
    file,
    kind,
    shop,
  }: {
    file: Blob;
    kind: LinesKind;
    shop: LinesShop;
  }): ReturnType<typeof readLines> {
    return readLines(await bytesOf(file), kind, shop);
  },
  async bankLines({
    file,
    shop,
  }: {
    file: Blob;
    shop: ImportShop;
  }): Promise<BankStatement & Pick<OneSheet, 'otherSheets'>> {
    const { rows, otherSheets } = await readMainSheet(await bytesOf(file));
    return { ...readBankStatement(rows, shop), otherSheets };
  },
  /** The first rows of every visible sheet. */
  async tops({ file, height }: { file: Blob; height: number }): Promise<Sheet[]> {
    const all = await readSheets(await bytesOf(file));
    return all.flatMap((sheet) => (sheet.isHidden ? [] : [{ ...sheet, rows: sheet.rows.slice(0, height) }]));
  },
  async workbook({
    sheetName,
    cells,
  }: {
    sheetName: string;
    cells: (string | number)[][];
  }): Promise<Uint8Array<ArrayBuffer>> {
    return (await import('@shared/sheets/writeWorkbook')).writeWorkbook(sheetName, cells);
  },
};

export type SheetCalls = typeof calls;

export type SheetReply =
  | { value: unknown }
  | { refusal: Pick<Refusal, 'code' | 'details'> }
  | { sheetError: Pick<SheetError, 'code' | 'detail'> }
  | { error: string };

async function answer({ call, request }: { call: keyof SheetCalls; request: never }): Promise<SheetReply> {
  try {
    return { value: await calls[call](request) };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: { code: error.code, details: error.details } };
    return error instanceof SheetError
      ? { sheetError: { code: error.code, detail: error.detail } }
      : { error: String(error) };
  }
}

addEventListener('message', ({ data, ports: [port] }: MessageEvent<Parameters<typeof answer>[0]>) => {
  void answer(data).then((reply) => port?.postMessage(reply));
});
