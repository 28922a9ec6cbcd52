import { Refusal } from '../refusal';
import type { SheetRows } from '../sheets/cells';
import { type CustomerRecord, readCustomers } from './customers';
import type { ImportKind } from './fields';
import { type HistoryRecord, readHistory } from './history';
import { type Mapping, missingField } from './mapping';
import type { RowProblem } from './problem';
import { type ProductRecord, readProducts } from './products';
import { type ImportShop, MappedSheet } from './sheet';

export interface Records {
  products: ProductRecord;
  customers: CustomerRecord;
  orders: HistoryRecord;
}

export interface SheetReading<Kind extends ImportKind = ImportKind> {
  records: Records[Kind][];
  problems: RowProblem[];
}

const READERS: { [Kind in ImportKind]: (sheet: MappedSheet) => Records[Kind][] } = {
  products: readProducts,
  customers: readCustomers,
  orders: readHistory,
};

/** Turns a sheet into records. Every row is in a record, or in a problem, or holds nothing. */
export function readRecords<Kind extends ImportKind>(
  rows: SheetRows,
  mapping: Mapping & { kind: Kind },
  shop: ImportShop,
): SheetReading<Kind> {
  const missing = missingField(mapping);
  if (missing) throw new Refusal('noColumn', { column: missing });
  const sheet = new MappedSheet(rows, mapping, shop);
  const records = READERS[mapping.kind as Kind](sheet);
  return { records, problems: sheet.problems.toSorted((a, b) => a.row - b.row) };
}
