import { codeKey, codesOf, itemName, sellableVariants } from '@shared/catalogue/product';
import { inPacks, unitOf, unitText } from '@shared/catalogue/units';
import { dec, decimalsOf, exactMinor, toMajor } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { costOf } from '@shared/stock/cost';
import { availableOf, onShelfOf } from '@shared/stock/stock';
import { bookPurchase } from '../books/commands/purchases';
import { countByCode } from '../books/commands/stockTakes';
import { countSellable, findProducts, variantsByCode } from '../books/queries/catalogue';
import { withDebts } from '../books/queries/purchases';
import { readRows } from '../books/queries/rows';
import type { Handlers } from './handler';

const MAX_MATCHES = 10_000;

/** A price has at least the currency's decimals, and more if it is finer. */
function priceText(price: string, currency: string): string {
  return dec(price).toFixed(Math.max(decimalsOf(currency), dec(price).decimalPlaces()));
}

export const STOCK_HANDLERS: Pick<
  Handlers,
  'GET /api/admin/products' | 'POST /api/admin/purchases' | 'POST /api/admin/stock-takes'
> = {
  'GET /api/admin/products': async ({ q, limit }, { books, shop }) => {
    const { rows } = await findProducts(
      books,
      { query: q },
      { after: null, limit: q === '' ? limit : MAX_MATCHES },
    );
    const all = rows.flatMap((product) => sellableVariants(product).map((variant) => ({ product, variant })));
    // An exact code matches only its own variant, not the product's other variants.
    const exact = all.filter(({ variant }) => codesOf(variant).includes(codeKey(q)));
    const matching = exact.length > 0 ? exact : all;
    return {
      total: q === '' ? await countSellable(books) : matching.length,
      items: matching.slice(0, limit).map(({ product, variant }) => {
        const level = product.levels[variant.pack?.of ?? variant.id];
        const cost = costOf(product, variant, level);
        return {
          sku: variant.sku,
          barcode: variant.barcode,
          name: itemName({ product, variant }),
          unit: unitText(unitOf(product, variant)) || 'piece',
          price: priceText(variant.price, shop.currency),
          cost: cost && priceText(cost, shop.currency),
          stock: level ? inPacks(availableOf(level), variant) : null,
          onShelf: level ? inPacks(onShelfOf(level), variant) : null,
          toPack: level ? inPacks(level.toPack, variant) : null,
        };
      }),
    };
  },
  'POST /api/admin/purchases': async (request, { books, shop: { currency }, options }) => {
    const hits = await variantsByCode(
      books.db,
      request.lines.map(({ sku }) => sku),
    );
    const lines = request.lines.map(({ sku, quantity, unitCost }, at) => {
      const { product, variant } = found(hits[at]);
      if (dec(quantity).isZero()) throw new Refusal('badLine', { context: 'zero', name: sku });
      return { productId: product.id, variantId: variant.id, quantity, unitCost };
    });
    const { supplier, payment, discount, freight, reference } = request;
    const { number, total, paid, supplierId } = await books.run(
      bookPurchase,
      {
        supplier,
        lines,
        reference,
        discount: { type: 'amount', amount: exactMinor(discount, currency) },
        freight: exactMinor(freight, currency),
        payment: payment && { method: payment.method, amount: exactMinor(payment.amount, currency) },
      },
      options,
    );
    const [account] = await withDebts(books.db, await readRows(books.db, 'suppliers', [supplierId ?? '']));
    return {
      number,
      total: toMajor(total, currency),
      balance: toMajor(total - paid, currency),
      supplierBalance: toMajor(account?.debt ?? 0, currency),
    };
  },
  'POST /api/admin/stock-takes': (request, { books, options }) => books.run(countByCode, request, options),
};
