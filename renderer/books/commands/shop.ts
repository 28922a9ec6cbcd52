import { imageSchema } from '@shared/catalogue/image';
import { Refusal, found } from '@shared/refusal';
import { carrierSchema } from '@shared/shipping/carrier';
import { type Shop, type ShopSettings, prefixSchema, shopSettingsSchema } from '@shared/shop/shop';
import { taxClassSchema } from '@shared/tax/taxClass';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import type { Ledger } from '../db/ledger';
import type { BookTables } from '../db/schema';

const settingsInput = shopSettingsSchema.extend({
  prefix: prefixSchema,
  /** A new logo, which `logoId` then names. */
  logo: imageSchema.nullable().default(null),
});

export type SettingsInput = z.input<typeof settingsInput>;

/** Which settings are locked. A new currency would change what stored amounts mean, and a new prefix would break a series. */
export async function lockedSettings(
  tables: BookTables,
  till: string,
): Promise<{ currency: boolean; prefix: boolean }> {
  const priced = [
    'orders',
    'slips',
    'customerEntries',
    'suppliers',
    'products',
    'coupons',
    'shippingZones',
    'shippingClasses',
  ] as const;
  const [series, ...amounts] = await Promise.all([
    tables.series.where('id').startsWith(till).primaryKeys(),
    ...priced.map(async (name) => (await tables[name].limit(1).primaryKeys()).length > 0),
  ]);
  return {
    currency: amounts.includes(true),
    prefix: series.some((id) => id.endsWith('|live')) || (await tables.tills.count()) > 1,
  };
}

async function write(
  ledger: Ledger,
  { prefix, logo, ...settings }: z.output<typeof settingsInput>,
  fixed: Pick<Shop, 'isDemo' | 'prefixLast'>,
): Promise<void> {
  const taxClassIds = [settings.defaultTaxClassId, settings.shippingTaxClassId].filter((id) => id !== null);
  for (const taxClass of await ledger.tables.taxClasses.bulkGet(taxClassIds)) found(taxClass);
  const mode: ShopSettings['mode'] = fixed.isDemo ? 'test' : settings.mode;
  await ledger.put('images', logo ? [logo] : []);
  await ledger.put('shop', [
    { ...settings, logoId: logo?.id ?? settings.logoId, mode, id: 'shop', ...fixed },
  ]);
  await ledger.put('tills', [
    { ...(await ledger.tables.tills.get(ledger.context.till)), id: ledger.context.till, prefix },
  ]);
}

export const setUpShop = command(
  'setUpShop',
  settingsInput.extend({
    isDemo: z.boolean().default(false),
    taxClasses: z.array(taxClassSchema).default([]),
    carriers: z.array(carrierSchema).default([]),
  }),
  async (ledger, { isDemo, taxClasses, carriers, ...settings }) => {
    if (await ledger.tables.shop.get('shop')) throw new Refusal('alreadySetUp');
    await ledger.put('taxClasses', taxClasses);
    await ledger.put('carriers', carriers);
    await write(ledger, settings, { isDemo, prefixLast: true });
  },
);

export const saveShop = guarded('settings', 'saveShop', settingsInput, async (ledger, settings) => {
  const { shop, till } = await ledger.moment();
  const locked = await lockedSettings(ledger.tables, till);
  if (locked.currency && settings.currency !== shop.currency)
    throw new Refusal('settingLocked', { field: 'currency' });
  if (locked.prefix && settings.prefix !== (await ledger.tables.tills.get(till))?.prefix) {
    throw new Refusal('settingLocked', { field: 'prefix' });
  }
  await write(ledger, settings, { isDemo: shop.isDemo, ...(shop.prefixLast && { prefixLast: true }) });
});
