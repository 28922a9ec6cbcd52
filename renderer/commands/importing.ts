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
import { type Command, guarded } from '../db/books';
import { newId } from '../db/ids';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import type { Stored } from '../db/schema';
import { allIn, firstWith } from '../queries/lists';
import { saveCustomer } from './customers';
import { writeProduct } from './products';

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

/** Our own readers make the records, and each is checked against the books' schemas before it is written. */
function importer<Record>(
  name: string,
  rowsOf: (record: Record) => number[],
  take: (ledger: Ledger, record: Record, shop: Shop) => Promise<boolean>,
): Command<z.ZodType<Record[], Record[]>, ImportResult> {
  return guarded('catalogue', name, z.custom<Record[]>(Array.isArray), async (ledger, records) => {
    const { shop } = await ledger.moment();
    const result: ImportResult = { imported: 0, unchanged: 0, problems: [] };
    for (const record of records) {
      try {
        result[(await take(ledger, record, shop)) ? 'imported' : 'unchanged'] += rowsOf(record).length;
      } catch (error) {
        // Each importer refuses before its first write, so the rest of the batch can stand.
        if (!(error instanceof Refusal)) throw error;
        const refusal = { code: error.code, details: error.details };
        result.problems.push(...rowsOf(record).map((row) => ({ row, code: 'refused' as const, refusal })));
      }
    }
    return result;
  });
}

async function knownProduct(
  { tables }: Ledger,
  { id, variants, name, isNameUnique }: ProductRecord,
): Promise<Product | undefined> {
  const skus = variants.map(({ sku, barcode }) => sku || barcode).filter(Boolean);
  const [byId, ...byCode] = await Promise.all([
    tables.products.get(id),
    ...skus.map((code) => firstWith(tables.products, lists.codes + codeKey(code))),
  ]);
  const known = byCode.find(Boolean) ?? byId;
  if (known || skus.length > 0 || !isNameUnique) return known;
  return (await allIn(tables.products, lists.named(name))).find((product) => product.name === name);
}

export const importProducts = importer<ProductRecord>(
  'importProducts',
  ({ variants }) => variants.map(({ row }) => row),
  async (ledger, record, shop) => {
    const { tables } = ledger;
    const existing = await knownProduct(ledger, record);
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
    await writeProduct(
      ledger,
      product,
      Object.fromEntries(ids.map((id, index) => [id, record.variants[index]?.stock ?? '0'])),
    );
    return true;
  },
);

/** By phone, then by email. An email is shared by a family more often than a phone is, so it needs no phone against it. */
export async function knownCustomer(
  { tables }: Pick<Ledger, 'tables'>,
  { phones, email }: Pick<Customer, 'phones' | 'email'>,
): Promise<Customer | undefined> {
  const byPhone = await Promise.all(phones.map((phone) => firstWith(tables.customers, lists.phones + phone)));
  const byEmail = email
    ? await tables.customers
        .where('index')
        .equals(lists.terms + compact(email))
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

export const importCustomers = importer<CustomerRecord>(
  'importCustomers',
  ({ row }) => [row],
  async (ledger, { row: _row, ...record }) => {
    const isOurs = record.id.includes('-');
    const existing =
      (await ledger.tables.customers.get(record.id)) ??
      (await knownCustomer(ledger, isOurs ? { ...record, email: '' } : record));
    const customer = validate(customerSchema, existing ? fillCustomer(existing, record) : record);
    if (isSame(existing, customer, customerSchema)) return false;
    await saveCustomer.run(ledger, customer);
    return true;
  },
);

export const importHistory = importer<HistoryRecord>(
  'importHistory',
  ({ row }) => [row],
  async (ledger, { row: _row, ...record }, { mode }) => {
    const id = `${mode}-${record.id}`;
    // Our own export of orders would count each sale a second time.
    if (
      (await ledger.tables.pastOrders.get(id)) ||
      (await ledger.tables.orders.get({ number: record.number }))
    )
      return false;

    const { name, phone, email } = record.buyer;
    const contact = { phones: phone ? [phone] : [], email };
    const known = await knownCustomer(ledger, contact);
    const customer =
      known ??
      (phone || email
        ? validate(customerSchema, { id: newId(), name: (name || email || phone).slice(0, 120), ...contact })
        : null);
    if (customer && !known) await ledger.put('customers', [customer]);
    await ledger.put('pastOrders', [{ ...record, id, mode, customerId: customer?.id ?? null }]);
    return true;
  },
);
