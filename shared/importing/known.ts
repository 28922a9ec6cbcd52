import { codeKey } from '../catalogue/product';
import { fold } from '../search/search';
import type { TaxClass } from '../tax/taxClass';
import type { Day } from '../time/days';
import type { Notice } from './notices';
import type { PastLine } from './pastOrder';
import type { RowProblem } from './problem';
import { taxClassFor } from './productTax';
import type { ProductRecord } from './products';
import type { SheetReading } from './read';
import { itemKey } from './trade';

/** The shop's existing data that an import preview needs. */
export interface Known {
  day: Day;
  taxClasses: TaxClass[];
  shippingClasses: string[];
  /** The codes of variants whose stock is kept, and the ids and folded names of their products. */
  stocked: string[];
  /** The id of the product that has each code. */
  codes: [code: string, productId: string][];
  /** Each customer's name, by phone. */
  phones: [phone: string, name: string][];
  /** The `itemKey` of everything that a marketplace's line can be matched to. */
  items: string[];
}

export type UnknownItem = Pick<PastLine, 'sku' | 'name'>;

export interface Findings {
  notices: Notice[];
  problems: RowProblem[];
  unknownItems: UnknownItem[];
}

export function mainCodes(variants: ProductRecord['variants']): string[] {
  return variants.map(({ sku, barcode }) => codeKey(sku || barcode)).filter(Boolean);
}

/** Drops a barcode that another of the shop's products already uses as a code. The row is still imported. */
export function withFreeBarcodes(
  record: ProductRecord,
  holderOf: (code: string) => string | undefined,
): { record: ProductRecord; problems: RowProblem[] } {
  const own = mainCodes(record.variants).map(holderOf).find(Boolean) ?? record.id;
  const problems: RowProblem[] = [];
  const freed = <Item extends { row: number; barcode: string }>(item: Item): Item => {
    if ((holderOf(codeKey(item.barcode)) ?? own) === own) return item;
    problems.push({ row: item.row, code: 'codeDropped', value: item.barcode });
    return { ...item, barcode: '' };
  };
  return {
    record: { ...record, variants: record.variants.map(freed), packs: record.packs.map(freed) },
    problems,
  };
}

/** What the import will do differently because of what is in the books. */
export function compareWithBooks(records: SheetReading['records'], known: Known): Findings {
  const [stocked, phones, items] = [new Set(known.stocked), new Map(known.phones), new Set(known.items)];
  const holders = new Map(known.codes);
  const named = new Map<Notice['code'], Set<string>>();
  const note = (code: Notice['code'], name: string | number): unknown =>
    named.set(code, (named.get(code) ?? new Set<string>()).add(String(name)));
  const problems: RowProblem[] = [];
  const unknown = new Map<string, UnknownItem>();
  const taxes = new Set<string>();

  for (const record of records) {
    if ('variants' in record) {
      const { id, name, variants, taxClass, shippingClass } = record;
      for (const { row, sku, barcode, stock, sale } of variants) {
        const keys = sku || barcode ? [codeKey(sku || barcode)] : [id, fold(name)];
        if (stock !== null && keys.some((key) => stocked.has(key))) note('stockIgnored', row);
        if (sale) note('salePrices', row);
      }
      problems.push(...withFreeBarcodes(record, (code) => holders.get(code)).problems);
      if (taxClass) taxes.add(taxClass);
      if (shippingClass && !known.shippingClasses.some((other) => fold(other) === fold(shippingClass)))
        note('shippingUnknown', shippingClass);
    } else if ('phones' in record) {
      const other = record.phones.map((phone) => phones.get(phone)).find(Boolean);
      if (other && fold(other) !== fold(record.name))
        problems.push({ row: record.row, code: 'joinsCustomer', value: other });
    } else if (record.marketplace && !record.isVoid)
      for (const { sku, name } of record.lines)
        if (!items.has(itemKey({ sku, name }))) unknown.set(itemKey({ sku, name }), { sku, name });
  }
  for (const text of taxes) {
    const taxClass = taxClassFor(text, known.taxClasses, known.day);
    if (taxClass === undefined) note('taxUnknown', text);
    else if (taxClass?.isNew) note('taxAdded', taxClass.name);
  }
  return {
    notices: [...named].map(([code, names]) => ({ code, names: [...names] })),
    problems,
    unknownItems: [...unknown.values()],
  };
}
