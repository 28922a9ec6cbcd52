import { type StockItem, inBaseUnits, stockIdOf } from '@shared/catalogue/units';
import { dec, round, toMajor } from '@shared/money/money';
import { type Match, aliasOf, matcherFor } from '@shared/purchasing/matching';
import type { OrderedLine, StockDocument, StockLine } from '@shared/purchasing/stockDocument';
import { supplierNamed } from '@shared/purchasing/supplier';
import { Refusal, found } from '@shared/refusal';
import { MAX_LINES } from '@shared/selling/basket';
import { costOf, costText } from '@shared/stock/cost';
import { createProducts, inBatches } from '../../books/commands/catalogue';
import { allProducts, cachedLevel } from '../../books/queries/catalogue';
import {
  type LastBought,
  bookedInvoice,
  readAliases,
  readLastBought,
  suggestOrder,
} from '../../books/queries/purchases';
import { readAll } from '../../books/queries/rows';
import { notify } from '../../controls/notify';
import type { Session } from '../../controls/session';
import { readLinesFile } from '../../controls/sheetFiles';
import { i18n } from '../../language/i18n';
import { newProduct } from '../products/QuickProduct';
import { type ChangeSheet, type Sheet, type SheetLine, isFigure, itemOf, lineOf } from './sheet';

// The ways in which lines get onto a sheet.

export type History = Record<'variants' | 'levels', ReadonlyMap<string, LastBought>>;

/** The price on the last delivery, in this unit or worked out from another, and failing that the cost. */
export function usualCost(
  { books, shop }: Session,
  match: Match,
  history: History | undefined,
): string | null {
  const { product, variant } = match;
  const same = history?.variants.get(variant.id)?.line;
  if (same) return same.unitCost;
  const other = history?.levels.get(stockIdOf(itemOf(match)))?.line;
  const cost = other
    ? inBaseUnits(other.unitCost, variant).div(other.pack?.factor ?? 1)
    : costOf(product, variant, cachedLevel(books, variant));
  return cost === null ? null : toMajor(round(dec(cost).div(toMajor(1, shop.currency))), shop.currency);
}

/** Adds to the item's line or starts one, and puts that line first. */
export function withScan(
  { lines }: Sheet,
  item: StockItem,
  quantity: string,
  unitCost: string | null,
): SheetLine[] {
  const own = lines.find((line) => line.item?.variantId === item.variantId);
  const before = own && !own.isPrefilled && isFigure(own.quantity) ? own.quantity : 0;
  const line = {
    ...(own ?? lineOf(item, { unitCost })),
    quantity: dec(before).plus(quantity).toFixed(),
    isPrefilled: false,
  };
  return [line, ...lines.filter((other) => other !== own)];
}

function plainItem({ productId, variantId, name, sku, unit, unitName, pack }: StockItem): StockItem {
  return { productId, variantId, name, sku, unit, unitName, pack };
}

export function copyOf(line: OrderedLine | StockLine, facts: Partial<SheetLine> = {}): SheetLine {
  const { quantity, unitCost, discount } = line;
  const taxRate =
    'tax' in line && line.tax > 0 && line.net > 0
      ? costText(dec(line.tax).times(100).div(line.net).clampedTo(0, 100))
      : null;
  return lineOf(plainItem(line), { quantity, unitCost, discount, taxRate, ...facts });
}

/** A delivery's lines with nothing returned yet, at what was paid for them after discounts. */
export function returnableLines({ lines }: StockDocument, currency: string): SheetLine[] {
  return lines.map((line) =>
    copyOf(line, {
      quantity: '0',
      discount: 0,
      unitCost: costText(dec(toMajor(line.net, currency)).div(line.quantity)),
    }),
  );
}

/** Adds a spreadsheet's or an e-invoice's lines. An invoice also brings its supplier, number, discount and tax. */
export async function addFile(
  session: Session,
  sheet: Sheet,
  file: Blob,
  change: ChangeSheet,
): Promise<void> {
  const { books, shop } = session;
  const { lines, invoice, ...notes } = await readLinesFile(file, 'deliveries', shop);
  if (lines.length + notes.problems.length === 0) throw new Refusal('noLines', { context: 'file' });
  const earlier = invoice && sheet.kind === 'purchase' ? await bookedInvoice(books.db, invoice.key) : null;
  if (earlier) throw new Refusal('invoiceBooked', { number: earlier.number });
  if (invoice && sheet.lines.some(({ isPrefilled }) => !isPrefilled))
    throw new Refusal('badInvoice', { context: 'sheetInUse' });

  const suppliers = await readAll(books.db, 'suppliers');
  const known =
    suppliers.find(({ taxCode }) => taxCode !== '' && taxCode === invoice?.supplier.taxCode) ??
    supplierNamed(suppliers, sheet.supplier.name || (invoice?.supplier.name ?? ''));
  const [products, aliases, history] = await Promise.all([
    allProducts(books),
    known && readAliases(books.db, known.id),
    readLastBought(books.db),
  ]);
  const find = matcherFor(products, aliases);
  const added = lines.map((line) => {
    const { sku, barcode, name, unitName, price, quantity, discount, taxRate } = line;
    const match = find(line);
    const unitCost = line.unitCost ?? (match && usualCost(session, match, history));
    return lineOf(match && itemOf(match), {
      written: { sku, barcode, name, unitName, price },
      quantity,
      unitCost,
      discount,
      taxRate,
    });
  });
  change((current) => ({
    notes,
    lines: [...added, ...current.lines.filter(({ isPrefilled }) => !isPrefilled)],
    ...(invoice && {
      supplier: current.source
        ? current.supplier
        : { ...invoice.supplier, name: known?.name ?? invoice.supplier.name },
      reference: invoice.reference,
      invoice: { key: invoice.key, total: invoice.total },
      discount: invoice.discount > 0 ? { type: 'amount', amount: invoice.discount } : null,
      freight: invoice.freight,
      tax: invoice.tax,
    }),
  }));
}

/** Makes a product of each line that has none. Lines that name the same thing share one. */
export async function createMissing(
  { books, shop }: Session,
  { lines }: Sheet,
  change: ChangeSheet,
): Promise<void> {
  const taken = new Set(
    (await allProducts(books)).flatMap(({ variants }) =>
      variants.flatMap(({ sku, barcode }) => [sku, barcode].map((code) => code.toUpperCase())),
    ),
  );
  // A supplier's code is not copied to the new product if the catalogue already uses it.
  const free = (code: string): string =>
    taken.has(code.toUpperCase()) ? '' : (taken.add(code.toUpperCase()), code);
  const missing = new Map(
    lines.flatMap(({ item, written }) =>
      !item && written?.name ? [[aliasOf(written), written] as const] : [],
    ),
  );
  const made = [...missing].map(([alias, written]) => {
    const product = newProduct(
      {
        ...written,
        name: written.name.slice(0, 200),
        barcode: free(written.barcode),
        sku: free(written.sku),
      },
      shop,
    );
    return { alias, product, item: itemOf({ product, variant: found(product.variants[0]) }) };
  });
  await inBatches(made, async (batch) => {
    await books.run(createProducts, { products: batch.map(({ product }) => product) });
    const items = new Map(batch.map(({ alias, item }) => [alias, item]));
    change((current) => ({
      lines: current.lines.map((line) =>
        line.item || !line.written ? line : { ...line, item: items.get(aliasOf(line.written)) ?? null },
      ),
    }));
  });
}

export async function addSuggestions(session: Session, sheet: Sheet, change: ChangeSheet): Promise<void> {
  const { books } = session;
  const supplier = supplierNamed(await readAll(books.db, 'suppliers'), sheet.supplier.name);
  const [wanted, history] = await Promise.all([
    suggestOrder(books, supplier?.id ?? null, new Date().toISOString()),
    readLastBought(books.db),
  ]);
  const listed = new Set(sheet.lines.flatMap(({ item }) => (item ? [stockIdOf(item)] : [])));
  const added = wanted
    .filter((match) => !listed.has(stockIdOf(itemOf(match))))
    .map((match) =>
      lineOf(itemOf(match), { quantity: match.quantity, unitCost: usualCost(session, match, history) }),
    );
  if (added.length === 0) notify(i18n.t('purchases.nothingToOrder'));
  change(({ lines }) => ({ lines: [...added.slice(0, MAX_LINES - lines.length), ...lines] }));
}
