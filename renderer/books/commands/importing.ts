import { type Product, codeKey, codesOf, productSchema } from '@shared/catalogue/product';
import { type Customer, customerSchema } from '@shared/customers/customer';
import { type CustomerRecord, fillCustomer } from '@shared/importing/customers';
import { mainCodes, withFreeBarcodes } from '@shared/importing/known';
import { mergeProduct } from '@shared/importing/mergeProduct';
import { taxClassFor } from '@shared/importing/productTax';
import type { ProductRecord } from '@shared/importing/products';
import { stableId } from '@shared/importing/sheet';
import { idSchema, validate } from '@shared/input';
import { toMajor } from '@shared/money/money';
import { MAX_LIST_PRICES, listPriceId, priceListSchema } from '@shared/pricing/priceList';
import { found } from '@shared/refusal';
import { compact, fold } from '@shared/search/search';
import { shopDay } from '@shared/time/days';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { guarded } from '../db/command';
import { newId } from '../db/ids';
import { lists } from '../db/indexes';
import { Ledger } from '../db/ledger';
import { productsByCode } from '../queries/catalogue';
import { allIn, firstWith } from '../queries/lists';
import { saveCustomer } from './customers';
import { stateOpeningDebt } from './debts';
import { type Batch, importer, isSame } from './importer';
import { writeProduct } from './products';

const SALE_LIST = 'imported-sale';

interface KnownProduct {
  id: string;
  product?: Product;
  holderOf(this: void, code: string): string | undefined;
}

/** The product that each record is about, or else the id that a new one gets. */
async function knownProducts({ tables }: Ledger, records: readonly ProductRecord[]): Promise<KnownProduct[]> {
  const byCode = await productsByCode(
    tables,
    records.flatMap(({ variants, packs }) => [...variants, ...packs].flatMap(codesOf)),
  );
  const find = async ({
    id,
    variants,
    name,
    isNameUnique,
  }: ProductRecord): Promise<Omit<KnownProduct, 'holderOf'>> => {
    const skus = mainCodes(variants);
    const coded = skus.map((code) => byCode.get(code)).find(Boolean);
    const known = coded ? { id: coded.id, product: coded } : await byImportedId({ tables }, id);
    if (known.product || skus.length > 0 || !isNameUnique) return known;
    const product = (await allIn(tables.products, lists.named(name))).find((other) => other.name === name);
    return product ? { id: product.id, product } : known;
  };
  const holderOf = (code: string): string | undefined => byCode.get(code)?.id;
  return Promise.all(records.map(async (record) => ({ ...(await find(record)), holderOf })));
}

/** Stores sale prices on price lists, one for each date range, leaving regular prices alone. Returns whether any changed. */
async function takeSalePrices(
  ledger: Ledger,
  { variants, packs }: ProductRecord,
  { productId, ids, isNew }: { productId: string; ids: readonly string[]; isNew: boolean },
  { saleListName: name }: Batch,
): Promise<boolean> {
  const read = [...variants, ...packs];
  if (read.every(({ sale }) => sale === undefined || (isNew && !sale))) return false;
  const stored = (await ledger.tables.listPrices.where({ productId }).toArray()).filter(
    ({ listId, variantId }) => listId.startsWith(SALE_LIST) && ids.includes(variantId),
  );
  const wanted = read.flatMap(({ sale, row }, at) => {
    if (!sale) return [];
    const { startsOn, endsOn, price } = sale;
    const id = [SALE_LIST, startsOn, endsOn, Math.floor(row / MAX_LIST_PRICES)].join('_');
    const variantId = ids[at] ?? '';
    const steps = [{ minQuantity: '1', price }];
    const list = priceListSchema.parse({ id, name, startsOn, endsOn });
    return [{ list, price: { id: listPriceId(id, variantId), listId: id, productId, variantId, steps } }];
  });
  const gone = stored.filter(({ id }) => !wanted.some(({ price }) => price.id === id));
  const changed = wanted.filter(({ price }) => !stored.some((other) => isSameValue(other, price)));
  await ledger.remove(
    'listPrices',
    gone.map(({ id }) => id),
  );
  for (const { list, price } of changed) {
    if (!(await ledger.tables.priceLists.get(list.id))) await ledger.put('priceLists', [list]);
    await ledger.put('listPrices', [price]);
  }
  return gone.length + changed.length > 0;
}

/** A withdrawn product keeps its id, so importing its row again creates a product with a new id derived from that one. */
async function byImportedId(
  { tables }: Pick<Ledger, 'tables'>,
  id: string,
): Promise<{ id: string; product?: Product }> {
  const product = await tables.products.get(id);
  return product?.isWithdrawn ? byImportedId({ tables }, stableId(id)) : { id, product };
}

export const importProducts = importer<ProductRecord, KnownProduct>('importProducts', {
  kind: 'products',
  rowsOf: ({ variants, packs }) => [...new Set([...variants, ...packs].map(({ row }) => row))],
  find: knownProducts,
  keysOf: ({ id, name, variants, packs }) => [
    id,
    name,
    ...[...variants, ...packs].flatMap(({ sku, barcode }) => [codeKey(sku), codeKey(barcode)]),
  ],
  async take(ledger, read, known, batch) {
    const { record, problems } = withFreeBarcodes(read, found(known).holderOf);
    for (const problem of problems) batch.warn(problem);
    const { tables } = ledger;
    const {
      moment: { shop, at },
      newProducts,
    } = batch;
    const existing = known?.product;
    const { taxClass: taxText, shippingClass = '' } = record;
    const taxClass = taxText
      ? taxClassFor(taxText, await tables.taxClasses.toArray(), shopDay(at, shop.timeZone))
      : undefined;
    const shippingClasses = shippingClass ? await tables.shippingClasses.toArray() : [];
    const usualTax = existing ? existing.taxClassId : shop.defaultTaxClassId;
    const classes = {
      taxClassId: taxClass === undefined ? usualTax : (taxClass?.id ?? null),
      shippingClassId:
        shippingClasses.find(({ name }) => fold(name) === fold(shippingClass))?.id ??
        existing?.shippingClassId ??
        null,
    };
    const { product, ids } = mergeProduct(
      existing,
      { ...record, id: known?.id ?? record.id },
      classes,
      newId,
    );
    const takeSales = (): Promise<boolean> =>
      takeSalePrices(ledger, record, { productId: product.id, ids, isNew: !existing }, batch);
    if (isSame(existing, product, productSchema)) return takeSales();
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
    if (taxClass?.isNew)
      await ledger.put('taxClasses', [{ id: taxClass.id, name: taxClass.name, rates: taxClass.rates }]);
    await takeSales();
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
  kind: 'customers',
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
  async take(ledger, { row, debt, ...record }, existing, { warn, moment }) {
    const customer = validate(customerSchema, existing ? fillCustomer(existing, record) : record);
    const isNew = !isSame(existing, customer, customerSchema);
    if (isNew) await saveCustomer.run(ledger, { ...customer, openingDebt: null });
    const earlier = debt === null ? null : await stateOpeningDebt(ledger, customer.id, debt);
    if (earlier && earlier !== debt)
      warn({ row, code: 'debtReplaced', value: toMajor(earlier, moment.shop.currency) });
    // Warn only about matches by email, because the preview has already listed the customers who share a phone.
    const isByEmail = existing && !record.phones.some((phone) => existing.phones.includes(phone));
    if (isByEmail && fold(existing.name) !== fold(record.name))
      warn({ row, code: 'joinsCustomer', value: existing.name });
    return isNew || earlier !== debt;
  },
});

export const saveImportMapping = guarded(
  'catalogue',
  'saveImportMapping',
  z.object({
    id: idSchema,
    columns: z.record(z.string(), z.number().int().min(0).optional()),
    decimalMark: z.enum(['.', ',']).nullable(),
    isDayFirst: z.boolean().nullable(),
  }),
  (ledger, mapping) => ledger.put('importMappings', [mapping]),
);
