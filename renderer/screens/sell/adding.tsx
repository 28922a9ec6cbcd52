import { type ScaleLabel, quantityCosting, readScaleLabel } from '@shared/catalogue/barcodes';
import type { Product, Variant } from '@shared/catalogue/product';
import { unitOf } from '@shared/catalogue/units';
import { variantsNamed } from '@shared/catalogue/variants';
import { dec, toMajor } from '@shared/money/money';
import { parseNumber } from '@shared/money/parse';
import { serialQueue } from '@shared/queue';
import { takesReturns } from '@shared/refunds/refundOrder';
import { Refusal } from '@shared/refusal';
import { create } from 'zustand';
import { newId } from '../../books/db/ids';
import { type CodeHit, findProducts, findScanned } from '../../books/queries/catalogue';
import { documentNumbered, readOrderFile } from '../../books/queries/orderFile';
import { openDialog } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { notifyError } from '../../controls/notify';
import type { Session } from '../../controls/session';
import { OpenPriceDialog, VariantDialog, WeightDialog } from './PickDialogs';
import { addPick, putLine, useCart } from './cart';

const queue = serialQueue();

/** Queues work behind pending scans. Scans arrive faster than they are looked up, and the Pay key must not overtake them. */
export function afterScans({ formats }: Session, work: () => unknown): void {
  queue(work).catch((error: unknown) => notifyError(error, formats));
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
      ? openDialog(
          <OpenPriceDialog
            name={product.name}
            pick={{ productId: product.id, variantId: variant.id, quantity: amount }}
          />,
        )
      : addPick({ productId: product.id, variantId: variant.id, quantity: amount });
  if (quantity === null && unitOf(product, variant).unit !== 'piece')
    openDialog(<WeightDialog product={product} variant={variant} onWeighed={add} />);
  else add(quantity ?? '1');
}

/** `query` is the search that found the product. It may name the variant as well. */
export function addProduct(product: Product, quantity: string | null = null, query = ''): void {
  const variants = variantsNamed(product, query);
  const [only, second] = variants;
  if (only && !second) addVariant(product, only, quantity);
  else
    openDialog(
      <VariantDialog
        product={product}
        variants={variants}
        onPick={(variant) => addVariant(product, variant, quantity)}
      />,
    );
}

/** The last scan or search that found nothing, and the cart that it was for. */
export const useUnknownCode = create(() => ({ text: '', cartId: '' }));

function offerToAdd(text: string): void {
  useUnknownCode.setState({ text, cartId: useCart.getState().cart.id });
}

/** The item on a scale's label, with the quantity. `unitPrice` is set where the label's price has to be taken as it is. */
export async function weighedItem(
  { books, shop }: Session,
  { codes, holds }: ScaleLabel,
): Promise<CodeHit & { quantity: string; unitPrice: string | null }> {
  const hits = await Promise.all(codes.map(async (code) => findScanned(books, code)));
  const hit = hits.find(Boolean);
  if (!hit) throw new Refusal('scaleLabel', { code: codes[1] ?? '' });
  const { product, variant } = hit;
  const { unit } = unitOf(product, variant);
  if ('kilograms' in holds) {
    if (unit !== 'kg') throw new Refusal('scaleLabel', { context: 'notWeighed', name: product.name });
    return { ...hit, quantity: holds.kilograms, unitPrice: null };
  }
  const quantity = variant.asksPrice ? null : quantityCosting(holds.amount, variant.price, shop.currency);
  return quantity !== null && (unit !== 'piece' || dec(quantity).isInteger())
    ? { ...hit, quantity, unitPrice: null }
    : { ...hit, quantity: '1', unitPrice: toMajor(holds.amount, shop.currency) };
}

/** Starts a return if the code is a receipt's barcode, which holds its number. Returns whether it was one. */
async function startReturn({ books: { db } }: Session, code: string): Promise<boolean> {
  const document = /^[A-Z0-9-]+-\d+$/i.test(code)
    ? await documentNumbered(db, code.toUpperCase())
    : undefined;
  const file = document && (await readOrderFile(db, document.orderId));
  if (!file) return false;
  if (takesReturns(file))
    (await import('../refunds/RefundDialog')).showRefundDialog(file, (lastSale) =>
      useCart.setState({ lastSale }),
    );
  else go('orders', file.order.id);
  return true;
}

/** Handles a product code, a scale's label or a receipt's barcode, which starts a return. Returns false if nothing matched. */
async function addByCode(session: Session, code: string, quantity: string | null): Promise<boolean> {
  const hit = await findScanned(session.books, code);
  if (hit) addVariant(hit.product, hit.variant, quantity);
  const label = hit ? null : readScaleLabel(code, session.shop.scale);
  if (!label) return hit !== null || startReturn(session, code);
  // Each label is a line of its own, so that the line comes to what the label says.
  const { product, variant, ...weighed } = await weighedItem(session, label);
  if (product.archived || variant.archived) throw new Refusal('productGone', { name: product.name });
  putLine({
    ...weighed,
    type: 'product',
    id: newId(),
    productId: product.id,
    variantId: variant.id,
    discount: null,
    surcharge: 0,
  });
  return true;
}

export async function addScanned(session: Session, code: string): Promise<void> {
  if (!(await addByCode(session, code, null))) offerToAdd(code);
}

/** Handles Enter in the search box: adds the product with exactly that code, or else the highlighted match. */
export async function addTyped(session: Session, typed: string, highlighted: number): Promise<void> {
  const { quantity, query } = splitQuantity(typed);
  if (await addByCode(session, query, quantity)) return;
  // An unknown barcode must not ring up whichever product's code happens to start with it.
  const { rows } = /^\d{8,}$/.test(query)
    ? { rows: [] }
    : await findProducts(session.books, { query }, { after: null, limit: highlighted + 1 });
  const product = rows[highlighted];
  if (product) addProduct(product, quantity, query);
  else offerToAdd(query);
}
