import { idSchema } from '@shared/input';
import { couponSchema } from '@shared/pricing/coupon';
import { Refusal, found } from '@shared/refusal';
import { carrierSchema } from '@shared/shipping/carrier';
import { shippingClassSchema, shippingZoneSchema } from '@shared/shipping/zones';
import { taxClassSchema } from '@shared/tax/taxClass';
import { z } from 'zod';
import { guarded } from '../db/command';
import { lists } from '../db/indexes';
import { firstWith } from '../queries/lists';

export const saveTaxClass = guarded('settings', 'saveTaxClass', taxClassSchema, (ledger, row) =>
  ledger.put('taxClasses', [row]),
);

export const saveShippingClass = guarded(
  'settings',
  'saveShippingClass',
  shippingClassSchema,
  (ledger, row) => ledger.put('shippingClasses', [row]),
);

export const saveShippingZone = guarded('settings', 'saveShippingZone', shippingZoneSchema, (ledger, row) =>
  ledger.put('shippingZones', [row]),
);

export const saveCarrier = guarded('settings', 'saveCarrier', carrierSchema, (ledger, row) =>
  ledger.put('carriers', [row]),
);

export const saveCoupon = guarded('settings', 'saveCoupon', couponSchema, async (ledger, coupon) => {
  const other = await ledger.tables.coupons.get({ code: coupon.code });
  if (other && other.id !== coupon.id)
    throw new Refusal('codeTaken', { context: 'coupon', code: coupon.code });
  await ledger.put('coupons', [coupon]);
});

const rateTableSchema = z.enum(['taxClasses', 'shippingClasses', 'shippingZones', 'coupons', 'carriers']);
export type RateTable = z.output<typeof rateTableSchema>;

/** Orders keep their own copies of rates, so only products, unsettled parcels and the shop's defaults can block removal. */
export const removeRate = guarded(
  'settings',
  'removeRate',
  z.object({ table: rateTableSchema, id: idSchema }),
  async (ledger, { table, id }) => {
    const { shop } = await ledger.moment();
    found(await ledger.tables[table].get(id));
    const product = await firstWith(ledger.tables.products, lists.uses + id);
    if (product) throw new Refusal('inUse', { name: product.name });
    if (id === shop.defaultTaxClassId || id === shop.shippingTaxClassId)
      throw new Refusal('inUse', { context: 'shop' });
    const parcel = await firstWith(ledger.tables.shipments, lists.uses + id);
    if (parcel) throw new Refusal('inUse', { context: 'carrier', name: parcel.orderNumber });
    await ledger.remove(table, [id]);
  },
);
