import type { Product } from '../catalogue/product';
import type { Customer } from '../customers/customer';
import type { Fact } from '../shop/moment';
import type { ImportKind } from './fields';
import { stableId } from './sheet';

/** One import of one file. */
export interface ImportRun extends Fact {
  kind: ImportKind;
  fileName: string;
  /** How many rows it added or changed. */
  count: number;
  isUndone: boolean;
}

/** The tables that an import writes and an undo restores. Imported tax classes are not removed. */
export const IMPORTED_TABLES = [
  'listPrices',
  'priceLists',
  'products',
  'pastOrders',
  'customerEntries',
  'customers',
] as const;
export type ImportedTable = (typeof IMPORTED_TABLES)[number];

/** `digest` hashes the row as imported. `before` is absent for a new row, and never holds personal details. */
export type ImportChange = [table: ImportedTable, id: string, digest: string, before?: object];

/** What one command of an import did. */
export interface ImportStep {
  id: string;
  importId: string;
  changes: ImportChange[];
  movementIds: string[];
}

/** A row's digest. It ignores the order of fields, which merging changes. */
export function digestOf(row: object | null | undefined): string {
  if (!row) return '';
  const text = JSON.stringify({ ...row, index: undefined }, (_key, value: unknown) =>
    typeof value === 'object' && value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
  return stableId(text).slice(0, 10);
}

const FILLED = ['email', 'taxCode', 'group', 'note'] as const;

/** An import only fills a customer's gaps, so undo only needs to know which gaps there were. */
export interface CustomerGaps {
  empty: (typeof FILLED)[number][];
  phones: number;
  newAddresses: number[];
}

export function gapsOf(before: Customer, after: Customer): CustomerGaps {
  const had = new Set(before.addresses.map(digestOf));
  return {
    empty: FILLED.filter((field) => before[field] === ''),
    phones: before.phones.length,
    newAddresses: after.addresses.flatMap((address, at) => (had.has(digestOf(address)) ? [] : [at])),
  };
}

export function withGaps(customer: Customer, { empty, phones, newAddresses }: CustomerGaps): Customer {
  return {
    ...customer,
    ...Object.fromEntries(empty.map((field) => [field, ''])),
    phones: customer.phones.slice(0, phones),
    addresses: customer.addresses.filter((_address, at) => !newAddresses.includes(at)),
  };
}

/** A product as it was before an import. Variants cannot be removed, so added ones are archived and lose their codes. */
export function productBefore(now: Product, before: Product | undefined): Product {
  const added = now.variants
    .filter(({ id }) => !before?.variants.some((variant) => variant.id === id))
    .map((variant) => ({ ...variant, sku: '', barcode: '', archived: true }));
  return before
    ? { ...before, variants: [...before.variants, ...added] }
    : {
        ...now,
        variants: added,
        archived: true,
        tracksStock: false,
        taxClassId: null,
        shippingClassId: null,
        isWithdrawn: true,
      };
}
