import { type Minor, dec, sumBy } from '../money/money';
import { Refusal } from '../refusal';
import type { SheetRows } from '../sheets/cells';
import { type CustomerRecord, readCustomers } from './customers';
import type { Field, ImportKind } from './fields';
import { readHistory } from './history';
import { type Mapping, missingField } from './mapping';
import { readMarketplace } from './marketplaceRows';
import { type Notice, hasLostAccents } from './notices';
import type { HistoryRecord } from './pastOrder';
import type { RowProblem } from './problem';
import { type ProductRecord, readProducts } from './products';
import { type ImportShop, MappedSheet } from './sheet';
import { headingKey } from './sources';

export interface Records {
  products: ProductRecord;
  customers: CustomerRecord;
  orders: HistoryRecord;
}

/** Figures to compare with the old system. Each kind of import has its own. */
export interface ImportTotals {
  counts: Partial<Record<'products' | 'variants' | 'stock' | 'customers' | 'orders' | 'void', number>>;
  amounts: Partial<Record<'debts' | 'sales' | 'returns' | 'fees', Minor>>;
}

export interface SheetReading<Kind extends ImportKind = ImportKind> {
  records: Records[Kind][];
  problems: RowProblem[];
  notices: Notice[];
  totals: ImportTotals;
}

const READERS: { [Kind in ImportKind]: (sheet: MappedSheet) => Records[Kind][] } = {
  products: readProducts,
  customers: readCustomers,
  orders: (sheet) => (sheet.marketplace ? readMarketplace(sheet, sheet.marketplace) : readHistory(sheet)),
};

const TOTALS: { [Kind in ImportKind]: (records: Records[Kind][]) => ImportTotals } = {
  products(records) {
    const variants = records.flatMap((record) => record.variants);
    const counted = records.flatMap((record) => (record.tracksStock === false ? [] : record.variants));
    const stock = counted.reduce((sum, one) => (one.isUntracked ? sum : sum.plus(one.stock ?? 0)), dec(0));
    return {
      counts: { products: records.length, variants: variants.length, stock: stock.toNumber() },
      amounts: {},
    };
  },
  customers: (records) => ({
    counts: { customers: records.length },
    amounts: { debts: sumBy(records, ({ debt }) => debt ?? 0) },
  }),
  orders(records) {
    const counted = records.filter(({ isVoid }) => !isVoid);
    const fees = sumBy(counted, ({ marketplace }) => marketplace?.fees ?? 0);
    return {
      counts: { orders: records.length, void: records.length - counted.length },
      amounts: {
        sales: sumBy(counted, ({ total }) => Math.max(0, total)),
        returns: sumBy(counted, ({ total, refunded }) => refunded - Math.min(0, total)),
        ...(fees > 0 && { fees }),
      },
    };
  },
};

const PRICE = /^(don)?gia(?!tri|o|m|von|nhap|mua)|price/;
const STOCK = /^(sl|soluong)?ton(?!g|.*(toi(thieu|da)|nhat))|^(in)?stock$|^currentquantity/;

function fileNotices(sheet: MappedSheet, hasRecords: boolean): Notice[] {
  // If every row was rejected, some mapped columns were never read. Do not report those as unused.
  const mapped = hasRecords ? [] : Object.values(sheet.mapping.columns);
  const unused = sheet.unusedColumns().filter((column) => !mapped.includes(column));
  const headingOf = (column: number): string => sheet.headings[column] || `#${column + 1}`;
  const choice = (field: Field, pattern: RegExp): string[] => {
    const chosen = sheet.mapping.columns[field];
    const others = unused.filter((column) => pattern.test(headingKey(sheet.names[column] ?? '')));
    return chosen !== undefined && others.length > 0 ? [chosen, ...others].map(headingOf) : [];
  };
  const lost = [
    ...sheet.headings,
    ...(['name', 'item', 'customer'] as const).flatMap((field) => sheet.column(field)),
  ];
  const notices: Notice[] = [
    { code: 'accentsLost', names: lost.filter(hasLostAccents).slice(0, 3) },
    { code: 'priceChosen', names: choice('price', PRICE) },
    { code: 'stockChosen', names: choice('stock', STOCK) },
    { code: 'columnsLeftOut', names: unused.map(headingOf) },
  ];
  return notices.filter(({ names }) => names.length > 0);
}

/** Turns a sheet into records. Every row with data gives a record or a problem, and every column is used or reported. */
export function readRecords<Kind extends ImportKind>(
  rows: SheetRows,
  mapping: Mapping & { kind: Kind },
  shop: ImportShop,
): SheetReading<Kind> {
  const missing = missingField(mapping);
  const sheet = new MappedSheet(rows, mapping, shop);
  if (missing)
    throw new Refusal('noColumn', {
      column: missing,
      ...(sheet.headings.some(hasLostAccents) && { context: 'accents' }),
    });
  const records = READERS[mapping.kind as Kind](sheet);
  return {
    records,
    problems: sheet.problems.toSorted((a, b) => a.row - b.row),
    notices: [...fileNotices(sheet, records.length > 0), ...sheet.notices()],
    totals: TOTALS[mapping.kind as Kind](records),
  };
}
