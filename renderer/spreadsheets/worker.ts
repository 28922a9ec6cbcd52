import type { ImportKind } from '@shared/importing/fields';
import { type Mapping, type Source, guessMapping, sourceOf } from '@shared/importing/mapping';
import { type SheetReading, readRecords } from '@shared/importing/read';
import type { ImportShop } from '@shared/importing/sheet';
import { type BankStatement, readBankStatement } from '@shared/payments/bankStatement';
import type { LinesFile } from '@shared/purchasing/fileLines';
import { type LinesKind, type LinesShop, readLines } from '@shared/purchasing/readLines';
import { Refusal } from '@shared/refusal';
import { readSheet } from '@shared/sheets/readSheet';
import { SheetError } from '@shared/sheets/sheetError';

// Holds one file while it is imported, so that reading a large one never freezes the till.

let rows: string[][] = [];
let reading: SheetReading = { records: [], problems: [] };

const SAMPLE_SIZE = 6;

const calls = {
  async open({
    file,
    kind,
  }: {
    file: Blob;
    kind: ImportKind;
  }): Promise<{ mapping: Mapping; headings: string[]; source: Source | null }> {
    rows = await readSheet(new Uint8Array(await file.arrayBuffer()));
    const mapping = guessMapping(kind, rows);
    const headings = rows[mapping.headerRow] ?? [];
    return { mapping, headings, source: kind === 'products' ? sourceOf(headings) : null };
  },
  read({ mapping, shop }: { mapping: Mapping; shop: ImportShop }): SheetReading & { total: number } {
    reading = readRecords(rows, mapping, shop);
    return {
      records: reading.records.slice(0, SAMPLE_SIZE),
      problems: reading.problems,
      total: reading.records.length,
    };
  },
  /** The next records, up to about `size` rows of the sheet. */
  batch({ from, size }: { from: number; size: number }): SheetReading['records'] {
    let room = size;
    const next = reading.records.slice(from, from + size);
    const full = next.findIndex(
      (record) =>
        (room -=
          'variants' in record
            ? record.variants.length + record.packs.length
            : 'lines' in record
              ? 1 + record.lines.length / 20
              : 1) < 0,
    );
    return full < 0 ? next : next.slice(0, full + 1);
  },
  async lines({ file, kind, shop }: { file: Blob; kind: LinesKind; shop: LinesShop }): Promise<LinesFile> {
    return readLines(new Uint8Array(await file.arrayBuffer()), kind, shop);
  },
  async bankLines({ file, shop }: { file: Blob; shop: ImportShop }): Promise<BankStatement> {
    return readBankStatement(await readSheet(new Uint8Array(await file.arrayBuffer())), shop);
  },
  cells: (numbers: number[]): string[][] => numbers.map((number) => rows[number - 1] ?? []),
  // These two load the workbook library, which is large and which an import does not need.
  async tops({
    file,
    height,
  }: {
    file: Blob;
    height: number;
  }): Promise<{ name: string; rows: string[][] }[]> {
    const { readSheetTops } = await import('@shared/sheets/readSheetTops');
    return readSheetTops(new Uint8Array(await file.arrayBuffer()), height);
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
