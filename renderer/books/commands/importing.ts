import { type Product, codeKey, productSchema } from '@shared/catalogue/product';
import { type Customer, customerSchema } from '@shared/customers/customer';
import { type CustomerRecord, fillCustomer } from '@shared/importing/customers';
import type { HistoryRecord } from '@shared/importing/history';
import type { RowProblem } from '@shared/importing/problem';
import { type ProductRecord, mergeProduct } from '@shared/importing/products';
import { validate } from '@shared/input';
import { Refusal } from '@shared/refusal';
import { compact, fold } from '@shared/search/search';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { type Command, guarded } from '../db/command';
import { newId } from '../db/ids';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import type { Stored } from '../db/schema';
import { productsByCode } from '../queries/catalogue';
import { allIn, firstWith } from '../queries/lists';
import { saveCustomer } from './customers';
import { stateOpeningDebt } from './debts';
import { NewProducts, writeProduct } from './products';

export interface ImportResult {
  /** Variants, customers or orders that are new or changed. */
  imported: number;
  unchanged: number;
  problems: RowProblem[];
}

function isSame(stored: Stored<object> | undefined, next: object, schema: z.ZodType): boolean {
  return (
    stored !== undefined &&
    JSON.stringify(schema.safeParse(stored).data) === JSON.stringify(schema.parse(next))
  );
}

interface Batch {
  shop: Shop;
  /** Given for independent records, whose new products can be written in one batch. */
  newProducts?: NewProducts;
}

interface Importing<Record, Known> {
  rowsOf(record: Record): number[];
  /** The stored row that each record is about. */
  find(ledger: Ledger, records: readonly Record[]): Promise<(Known | undefined)[]>;
  /** The ids, codes and names that the record could share with another. */
  keysOf(record: Record): string[];
  /** Says whether it changed anything. It refuses before its first write, so the rest of the batch can stand. */
  take(ledger: Ledger, record: Record, known: Known | undefined, batch: Batch): Promise<boolean>;
}

/** For each record's keys, whether no other record has any of them. */
function areIndependent(keyLists: readonly string[][]): boolean[] {
  const counts = new Map<string, number>();
  for (const name of keyLists.flatMap((names) => [...new Set(names)]))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return keyLists.map((names) => names.every((name) => name === '' || counts.get(name) === 1));
}

/** Our own readers make the records, and each is checked against the books' schemas before it is written. */
function importer<Record, Known extends { id: string }>(
  name: string,
  kind: Importing<Record, Known>,
): Command<z.ZodType<Record[], Record[]>, ImportResult> {
  return guarded('catalogue', name, z.custom<Record[]>(Array.isArray), async (ledger, records) => {
    const { shop } = await ledger.moment();
    const result: ImportResult = { imported: 0, unchanged: 0, problems: [] };
    const take = async (
      record: Record,
      known: Known | undefined,
      newProducts?: NewProducts,
    ): Promise<void> => {
      const rows = kind.rowsOf(record);
      try {
        const outcome = (await kind.take(ledger, record, known, { shop, newProducts }))
          ? 'imported'
          : 'unchanged';
        result[outcome] += rows.length;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const refusal = { code: error.code, details: error.details };
        result.problems.push(...rows.map((row) => ({ row, code: 'refused' as const, refusal })));
      }
    };

    // Independent records are imported in parallel. The rest go one by one in the file's order, so each sees those before it.
    const known = await kind.find(ledger, records);
    const isIndependent = areIndependent(
      records.map((record, index) => [known[index]?.id ?? '', ...kind.keysOf(record)]),
    );
    const newProducts = new NewProducts(ledger, shop.currency);
    await Promise.all(
      records.flatMap((record, index) =>
        isIndependent[index] ? [take(record, known[index], newProducts)] : [],
      ),
    );
    newProducts.write();
    for (const record of records.filter((_, index) => !isIndependent[index]))
      await take(record, (await kind.find(ledger, [record]))[0]);
    return { ...result, problems: result.problems.toSorted((a, b) => a.row - b.row) };
  });
}

function mainCodes(variants: ProductRecord['variants']): string[] {
  return variants.map(({ sku, barcode }) => codeKey(sku || barcode)).filter(Boolean);
}

async function knownProducts(
  { tables }: Ledger,
  records: readonly ProductRecord[],
): Promise<(Product | undefined)[]> {
  const byCode = await productsByCode(
    tables,
    records.flatMap(({ variants }) => mainCodes(variants)),
  );
  return Promise.all(
    records.map(async ({ id, variants, name, isNameUnique }) => {
      const skus = mainCodes(variants);
      const known = skus.map((code) => byCode.get(code)).find(Boolean) ?? (await tables.products.get(id));
      if (known || skus.length > 0 || !isNameUnique) return known;
      return (await allIn(tables.products, lists.named(name))).find((product) => product.name === name);
    }),
  );
}

export const importProducts = importer<ProductRecord, Product>('importProducts', {
  rowsOf: ({ variants, packs }) => [...variants, ...packs].map(({ row }) => row),
  find: knownProducts,
  keysOf: ({ id, name, variants, packs }) => [
    id,
    name,
    ...[...variants, ...packs].flatMap(({ sku, barcode }) => [codeKey(sku), codeKey(barcode)]),
  ],
  async take(ledger, record, existing, { shop, newProducts }) {
    const { tables } = ledger;
    const named = async (
      table: 'taxClasses' | 'shippingClasses',
      name: string | undefined,
    ): Promise<string | undefined> =>
      name ? (await tables[table].toArray()).find((row) => fold(row.name) === fold(name))?.id : undefined;
    const isUntaxed = record.taxClass === '' && 'plan' in record;
    const classes = {
      taxClassId:
        (await named('taxClasses', record.taxClass)) ??
        (isUntaxed ? null : existing ? existing.taxClassId : shop.defaultTaxClassId),
      shippingClassId:
        (await named('shippingClasses', record.shippingClass)) ?? existing?.shippingClassId ?? null,
    };
    const { product, ids } = mergeProduct(existing, record, classes, newId);
    if (isSame(existing, product, productSchema)) return false;
    const openingStock = Object.fromEntries(
      ids.map((id, index) => [id, record.variants[index]?.stock ?? '0']),
    );
    const costs = product.variants.flatMap(({ id, cost }): [string, string][] =>
      cost === null || existing?.variants.some((old) => old.id === id && old.cost === cost)
        ? []
        : [[id, cost]],
    );
    await (newProducts && !existing
      ? newProducts.take({ product, openingStock }, mainCodes(record.variants))
      : writeProduct(ledger, product, openingStock, Object.fromEntries(costs)));
    return true;
  },
});

/** Matches by phone, then by email. A family often shares an email, so it counts only if one of the two has no phone. */
export async function knownCustomer(
  { tables }: Pick<Ledger, 'tables'>,
  { phones, email }: Pick<Customer, 'phones' | 'email'>,
): Promise<Customer | undefined> {
  const byPhone = await Promise.all(phones.map((phone) => firstWith(tables.customers, lists.phones + phone)));
  const byEmail = email
    ? await tables.customers
        .where('index')
        .equals(lists.identifiers + compact(email))
        .toArray()
    : [];
  return (
    byPhone.find(Boolean) ??
    byEmail.find(
      (other) =>
        other.email.toLowerCase() === email.toLowerCase() &&
        (phones.length === 0 || other.phones.length === 0),
    )
  );
}

export const importCustomers = importer<CustomerRecord, Customer>('importCustomers', {
  rowsOf: ({ row }) => [row],
  find: (ledger, records) =>
    Promise.all(
      records.map(async (record) => {
        // An id with hyphens is from Tillbook's own export, where two customers may share an email.
        const isOurs = record.id.includes('-');
        return (
          (await ledger.tables.customers.get(record.id)) ??
          knownCustomer(ledger, isOurs ? { ...record, email: '' } : record)
        );
      }),
    ),
  keysOf: ({ id, phones, email }) => [id, email.toLowerCase(), ...phones],
  async take(ledger, { row: _row, debt, ...record }, existing) {
    const customer = validate(customerSchema, existing ? fillCustomer(existing, record) : record);
    const isNew = !isSame(existing, customer, customerSchema);
    if (isNew) await saveCustomer.run(ledger, { ...customer, openingDebt: null });
    const changesDebt = debt !== null && (await stateOpeningDebt(ledger, customer.id, debt));
    return isNew || changesDebt;
  },
});

function contactOf({ phone, email }: HistoryRecord['buyer']): Pick<Customer, 'phones' | 'email'> {
  return { phones: phone ? [phone] : [], email };
}

export const importHistory = importer<HistoryRecord, Customer>('importHistory', {
  rowsOf: ({ row }) => [row],
  find: (ledger, records) => Promise.all(records.map(({ buyer }) => knownCustomer(ledger, contactOf(buyer)))),
  keysOf: ({ id, buyer }) => [id, buyer.phone, buyer.email.toLowerCase()],
  async take(ledger, { row: _row, ...record }, known, { shop: { mode } }) {
    const id = `${mode}-${record.id}`;
    // Our own export of orders would count each sale a second time.
    if (
      (await ledger.tables.pastOrders.get(id)) ||
      (await ledger.tables.orders.get({ number: record.number }))
    )
      return false;

    const { name, phone, email } = record.buyer;
    const contact = contactOf(record.buyer);
    const customer =
      known ??
      (phone || email
        ? validate(customerSchema, { id: newId(), name: (name || email || phone).slice(0, 120), ...contact })
        : null);
    if (customer && !known) await ledger.put('customers', [customer]);
    await ledger.put('pastOrders', [{ ...record, id, mode, customerId: customer?.id ?? null }]);
    return true;
  },
});
