import { type Product, type Variant, sellableVariants } from '@shared/catalogue/product';
import { parseNumber } from '@shared/money/parse';
import { Refusal } from '@shared/refusal';
import { findProducts, findScanned } from '../../books/queries/catalogue';
import { openDialog } from '../../controls/dialogs';
import { notifyError, warn } from '../../controls/notify';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { OpenPriceDialog, VariantDialog, WeightDialog } from './PickDialogs';
import { addPick } from './cart';

let queue: Promise<unknown> = Promise.resolve();

/** Scans come faster than they are looked up. This keeps them, and the Pay key after them, in order. */
export function afterScans({ formats }: Session, work: () => unknown): void {
  queue = queue.then(work).catch((error: unknown) => notifyError(error, formats));
}

/** Splits `3*tea` into a quantity and a search. */
export function splitQuantity(typed: string): { quantity: string | null; query: string } {
  const [, count = '', rest] = /^\s*(\d{1,6}(?:[.,]\d{1,3})?)\s*\*(.*)$/.exec(typed) ?? [];
  return { quantity: parseNumber(count), query: (rest ?? typed).trim() };
}

function addVariant(product: Product, variant: Variant, quantity: string | null): void {
  if (product.archived || variant.archived) throw new Refusal('productGone', { name: product.name });
  const add = (amount: string): void =>
    variant.asksPrice
      ? openDialog((close) => (
          <OpenPriceDialog
            name={product.name}
            pick={{ productId: product.id, variantId: variant.id, quantity: amount }}
            onClose={close}
          />
        ))
      : addPick({ productId: product.id, variantId: variant.id, quantity: amount });
  if (quantity === null && product.unit === 'kg')
    openDialog((close) => (
      <WeightDialog product={product} variant={variant} onWeighed={add} onClose={close} />
    ));
  else add(quantity ?? '1');
}

export function addProduct(product: Product, quantity: string | null = null): void {
  const [only, second] = sellableVariants(product);
  if (only && !second) addVariant(product, only, quantity);
  else
    openDialog((close) => (
      <VariantDialog
        product={product}
        onPick={(variant) => addVariant(product, variant, quantity)}
        onClose={close}
      />
    ));
}

export async function addScanned({ books }: Session, code: string): Promise<void> {
  const hit = await findScanned(books, code);
  if (hit) addVariant(hit.product, hit.variant, null);
  else warn(i18n.t('sell.nothingFound', { query: code }));
}

/** Adds what Enter in the search box means: an exact code, or else the highlighted match. */
export async function addTyped({ books }: Session, typed: string, highlighted: number): Promise<void> {
  const { quantity, query } = splitQuantity(typed);
  const hit = await findScanned(books, query);
  if (hit) return addVariant(hit.product, hit.variant, quantity);
  // An unknown barcode must not ring up whichever product's code happens to start with it.
  const { rows } = /^\d{8,}$/.test(query)
    ? { rows: [] }
    : await findProducts(books, { query }, { after: null, limit: highlighted + 1 });
  const product = rows[highlighted];
  if (product) addProduct(product, quantity);
  else warn(i18n.t('sell.nothingFound', { query }));
}
