import { inBaseUnits, unitText, withUnit } from '@shared/catalogue/units';
import { dec } from '@shared/money/money';
import { fitsUnit } from '@shared/purchasing/matching';
import { onShelfOf } from '@shared/stock/stock';
import { cachedLevel, cachedProduct } from '../../books/queries/catalogue';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { type Sheet, type SheetLine, isFigure } from './sheet';

export interface Doubt {
  kind: 'unit' | 'shelf' | 'counted';
  text: string;
}

/** A warning about a line that looks wrong. It shows in amber, and staff must confirm it when booking. */
export function doubtOn(
  { item, written, quantity }: SheetLine,
  { kind, undoneId }: Pick<Sheet, 'kind' | 'undoneId'>,
  { books, formats }: Session,
): Doubt | null {
  const { t } = i18n;
  const product = item && cachedProduct(books, item.productId);
  const variant = product?.variants.find(({ id }) => id === item?.variantId);
  if (!item || !product || !variant || !isFigure(quantity) || dec(quantity).isZero()) return null;
  if (written && !fitsUnit(written.unitName, { product, variant }))
    return { kind: 'unit', text: t('purchases.otherUnit', { unit: written.unitName, own: unitText(item) }) };
  if (kind !== 'writeOff' && kind !== 'supplierReturn') return null;
  const level = cachedLevel(books, variant);
  const shelf = level ? onShelfOf(level) : '0';
  if (inBaseUnits(quantity, item).gt(shelf))
    return { kind: 'shelf', text: t('stock.now', { quantity: withUnit(formats.number(shelf), product) }) };
  return undoneId && level && level.countId > undoneId
    ? { kind: 'counted', text: t('purchases.countedSince') }
    : null;
}
