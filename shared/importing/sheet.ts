import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { dec } from '../money/money';
import { Refusal } from '../refusal';
import { compact } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import type { Shop } from '../shop/shop';
import type { Field } from './fields';
import type { Mapping } from './mapping';
import type { Notice } from './notices';
import { numberReaders, scaleIn } from './numbers';
import { BadRow, type ProblemCode, type RowProblem } from './problem';
import { type Marketplace, type Source, recognise } from './sources';

export type ImportShop = Pick<Shop, 'currency' | 'timeZone' | 'country'> &
  Partial<Pick<Shop, 'pricesIncludeTax'>>;

const MONEY: readonly Field[] = [
  'price',
  'salePrice',
  'packPrice',
  'cost',
  'total',
  'tax',
  'refunded',
  'unitPrice',
  'lineTotal',
  'discount',
  'subsidy',
  'debt',
  'moneyIn',
  'moneyOut',
  'signedAmount',
];
const NUMBERS: readonly Field[] = [
  ...MONEY,
  'stock',
  'lowStock',
  'weight',
  'length',
  'width',
  'height',
  'quantity',
  'returned',
  'factor',
];
const TOTALS = /^(tong|tongcong|tongso|total|totals|grandtotal)$/;

/** One row of a sheet, read by field. */
export interface SheetRow {
  row: number;
  cells: readonly string[];
  /** Unlike `cells`, this and `text` mark the column as used. */
  cell(this: void, column: number): string;
  text(this: void, field: Field): string;
  /** Rejects the row if the cell is empty or too long. */
  required(this: void, field: Field, limit: number): string;
  /** Null for an empty cell. Rejects the row if the cell is not a number. */
  number(this: void, field: Field): string | null;
  /** A cell that is not a number is noted, and counts as empty. */
  optional(this: void, field: Field): string | null;
  note(this: void, code: ProblemCode, field?: Field, value?: string): void;
}

/** A sheet with its mapping, and the problems met while reading it. */
export class MappedSheet {
  readonly problems: RowProblem[] = [];
  readonly headings: readonly string[];
  /** The headings, renamed to the names that `HEADINGS` knows. */
  readonly names: readonly string[];
  readonly source: Source | null;
  readonly marketplace: Marketplace | null;
  private readonly noticed = new Map<Notice['code'], Set<string>>();
  /** The columns that a reader has looked at. */
  private readonly used = new Set<number>();
  /** A column with no heading counts if most rows fill it. */
  private readonly width: number;
  private readonly scales = new Map<Field, number>();
  private readonly readers: Map<Field, ReturnType<typeof numberReaders>[number] | undefined>;

  constructor(
    private readonly rows: SheetRows,
    readonly mapping: Omit<Mapping, 'kind'>,
    readonly shop: ImportShop,
  ) {
    this.headings = rows[mapping.headerRow] ?? [];
    ({
      source: this.source,
      marketplace: this.marketplace,
      names: this.names,
    } = recognise(rows, mapping.headerRow));
    const lengths = rows
      .slice(mapping.headerRow + 1, mapping.headerRow + 1000)
      .map(({ length }) => length)
      .toSorted((a, b) => a - b);
    const usual = lengths.length > 4 ? (lengths[lengths.length >> 2] ?? 0) : 0;
    this.width = mapping.headerRow < 0 ? Infinity : Math.max(this.headings.length, usual);
    const fields = NUMBERS.filter((field) => this.has(field));
    for (const field of fields) {
      const scale = MONEY.includes(field) ? scaleIn(this.heading(field)) : 1;
      if (scale > 1) this.scales.set(field, scale);
      if (scale > 1) this.notice('amountsScaled', this.heading(field));
    }
    const columns = fields.map((field) => ({
      cells: this.column(field),
      isMoney: MONEY.includes(field) && !this.scales.has(field),
    }));
    // Our own export always uses a decimal point, unless a spreadsheet has since saved the file.
    const ours =
      this.source === 'tillbook' &&
      columns.every(({ cells }) => cells.every((cell) => /^-?\d*(\.\d*[1-9])?$|^variable$/.test(cell)));
    const readers = numberReaders(columns, shop.currency, mapping.decimalMark ?? (ours ? '.' : null));
    this.readers = new Map(fields.map((field, index) => [field, readers[index]]));
  }

  has(field: Field): boolean {
    return this.mapping.columns[field] !== undefined;
  }

  heading(field: Field): string {
    return this.names[this.mapping.columns[field] ?? -1] ?? '';
  }

  notice(code: Notice['code'], ...names: string[]): void {
    const all = this.noticed.get(code) ?? new Set();
    for (const name of names) all.add(name);
    this.noticed.set(code, all);
  }

  notices(): Notice[] {
    return [...this.noticed].map(([code, names]) => ({ code, names: [...names] }));
  }

  /** The columns that hold data which no reader has looked at. */
  unusedColumns(): number[] {
    const unused = new Set<number>();
    for (const cells of this.rows.slice(this.mapping.headerRow + 1))
      for (let column = 0; column < Math.min(cells.length, this.width); column += 1)
        if (cells[column] && !this.used.has(column)) unused.add(column);
    return [...unused].sort((a, b) => a - b);
  }

  column(field: Field): string[] {
    const at = this.mapping.columns[field] ?? -1;
    return this.rows.slice(this.mapping.headerRow + 1).map((cells) => cells[at] ?? '');
  }

  /** Visits the rows under the heading, skipping empty rows, repeated headings and a last row of totals. */
  eachRow(visit: (row: SheetRow) => void, onBad?: (row: SheetRow) => void): void {
    const heading = this.headings.join('\n');
    for (let index = this.mapping.headerRow + 1; index < this.rows.length; index += 1) {
      const cells = this.rows[index] ?? [];
      const isTotals =
        index === this.rows.length - 1 &&
        TOTALS.test(compact(cells.find(Boolean) ?? '')) &&
        !/^t[ốò]ng/i.test(cells.find(Boolean) ?? '');
      if (cells.length === 0 || isTotals || (cells[0] === this.headings[0] && cells.join('\n') === heading))
        continue;
      const row = this.rowAt(index + 1, cells);
      const isRead = this.attempt(row, () => {
        // An unquoted 1,250 in a file of commas pushes every later cell into the wrong column.
        if (this.width < cells.length) throw new BadRow({ code: 'extraCells', value: cells.at(-1) });
        visit(row);
      });
      if (!isRead) onBad?.(row);
    }
  }

  /** Runs work on a row. If the row is rejected, it records why and returns false. */
  attempt(row: SheetRow, work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (error instanceof Refusal)
        this.problems.push({
          row: row.row,
          code: 'refused',
          refusal: { code: error.code, details: error.details },
        });
      else if (error instanceof BadRow) this.problems.push({ row: row.row, ...error.problem });
      else throw error;
      return false;
    }
  }

  private rowAt(row: number, cells: readonly string[]): SheetRow {
    const cell = (column: number): string => {
      this.used.add(column);
      return cells[column] ?? '';
    };
    const text = (field: Field): string => cell(this.mapping.columns[field] ?? -1);
    const note: SheetRow['note'] = (code, field, value = field && text(field)) =>
      void this.problems.push({ row, code, field, value });
    /** Undefined for a cell that is no number. */
    const read = (field: Field): string | null | undefined => {
      const value = text(field);
      if (value === '') return null;
      const number = this.readers.get(field)?.(value);
      if (number === 'unclear') throw new BadRow({ code: 'unclearNumber', field, value });
      if (!number || dec(number).abs().gte(1e12)) return undefined;
      // A cell such as 15k has its own unit.
      const scale = /\p{L}/u.test(value) ? undefined : this.scales.get(field);
      return scale ? dec(number).times(scale).toFixed() : number;
    };
    return {
      row,
      cells,
      cell,
      text,
      note,
      required: (field, limit) => {
        if (text(field) === '' || text(field).length > limit)
          throw new BadRow({ code: text(field) ? 'tooLong' : 'missing', field, value: String(limit) });
        return text(field);
      },
      number: (field) => {
        const number = read(field);
        if (number === undefined) throw new BadRow({ code: 'badNumber', field, value: text(field) });
        return number;
      },
      optional: (field) => {
        const number = read(field);
        if (number === undefined) note('valueDropped', field);
        return number ?? null;
      },
    };
  }
}

/** A deterministic id, so that importing a file again finds the records that it created before. */
export function stableId(...facts: string[]): string {
  return bytesToHex(sha256(utf8ToBytes(facts.join('\n')))).slice(0, 32);
}
