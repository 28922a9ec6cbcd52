import { z } from 'zod';
import { countrySchema } from '../addresses/address';
import { scaleSchema } from '../catalogue/barcodes';
import { publicAddressSchema } from '../customers/link';
import { loyaltySchema } from '../customers/loyalty';
import { eInvoicingSchema } from '../eInvoices/settings';
import { amountSchema, emailSchema, idSchema, optionalText, percentSchema, requiredText } from '../input';
import { CURRENCIES } from '../money/money';
import { bankAccountSchema } from '../payments/vietqr';
import { taxpayerSchema } from '../tax/taxpayer';
import { isTimeZone } from '../time/days';

export const LANGUAGES = ['vi', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

export type Mode = 'live' | 'test';

export const MAIL_EVENTS = [
  'confirmation',
  'status',
  'invoice',
  'creditNote',
  'dueInvoice',
  'reminder',
] as const;
export type MailEvent = (typeof MAIL_EVENTS)[number];

export const shopSettingsSchema = z.object({
  name: requiredText(120),
  address: optionalText(300).default(''),
  phone: optionalText(40).default(''),
  email: emailSchema.default(''),
  taxCode: optionalText(30).default(''),
  logoId: idSchema.nullable().default(null),
  country: countrySchema.default('VN'),
  currency: z.string().refine((code) => CURRENCIES.includes(code), 'format'),
  timeZone: z.string().refine(isTimeZone, 'format'),
  language: z.enum(LANGUAGES),
  pricesIncludeTax: z.boolean(),
  /** The mode of new orders. */
  mode: z.enum(['live', 'test']).default('live'),
  /** The smallest cash step in minor units; 0 turns cash rounding off. */
  cashRounding: amountSchema.default(0),
  bankAccount: bankAccountSchema.nullable().default(null),
  defaultTaxClassId: idSchema.nullable().default(null),
  shippingTaxClassId: idSchema.nullable().default(null),
  invoiceFooter: optionalText(300).default(''),
  overselling: z.enum(['warn', 'block']).default('warn'),
  /** Hours after which an unpaid, unconfirmed order cancels itself; 0 means never. */
  autoCancelHours: z.number().int().min(0).max(8760).default(72),
  /** The percentage off that a cashier may give without approval. */
  discountLimit: percentSchema.optional(),
  /** After this long with no key or click, a shop with staff locks its screen. 0 is never. */
  idleMinutes: z.number().int().min(0).max(1440).optional(),
  scale: scaleSchema.optional(),
  loyalty: loyaltySchema.nullish(),
  taxpayer: taxpayerSchema.nullish(),
  /** Live and test orders each have their own. */
  eInvoicing: z.partialRecord(z.enum(['live', 'test']), eInvoicingSchema).optional(),
  customerPageAddress: publicAddressSchema.optional(),
  /** What customers are sent mail about, for live and for test orders. */
  mailEvents: z.partialRecord(z.enum(['live', 'test']), z.array(z.enum(MAIL_EVENTS))).optional(),
});

export type ShopSettings = z.output<typeof shopSettingsSchema>;

export interface Shop extends ShopSettings {
  id: 'shop';
  isDemo: boolean;
  /** Order numbers end with the till's prefix. Shops from earlier releases keep the form that they began with. */
  prefixLast?: boolean;
}

export const prefixSchema = requiredText(8)
  .toUpperCase()
  .regex(/^[A-Z0-9]*$/, 'lettersAndDigits');

export interface Till {
  id: string;
  prefix: string;
  name?: string;
  /** False only for the till that set the shop up. */
  isJoiner?: boolean;
  /** The till that inherited this one's holds, after a restore or a release. */
  heir?: string;
  /** The till whose cash drawer, shifts and parked carts this one carries on after a restore. */
  drawer?: string;
}

export function activeTills(tills: readonly Till[]): Till[] {
  return tills.filter(({ heir }) => !heir);
}

export function drawerOf({ id, drawer }: Till): string {
  return drawer ?? id;
}

export function tillName({ name, prefix }: Till): string {
  return name ? `${name} (${prefix})` : prefix;
}

/** Test orders in a real shop leave its stock alone. In the demo, everything is a test. */
export function movesStock(shop: Shop, mode: Mode): boolean {
  return shop.isDemo || mode === 'live';
}

/** The mode of purchases and counts. They are about real goods, so test mode does not apply to them. */
export function stockMode({ isDemo }: Shop): Mode {
  return isDemo ? 'test' : 'live';
}
