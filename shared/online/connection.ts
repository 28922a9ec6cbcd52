import { z } from 'zod';
import { parsePhone } from '../customers/phone';
import { requiredText, validate } from '../input';
import { Refusal } from '../refusal';
import type { Mode } from '../shop/shop';
import type { Instant } from '../time/days';

export const GATEWAYS = ['stripe', 'paypal', 'momo'] as const;
export type GatewayName = (typeof GATEWAYS)[number];

export const PROVIDERS = ['ghn', 'ghtk', 'sepay', 'momo', 'stripe', 'paypal', 'smtp', 'viettel'] as const;
export type Provider = (typeof PROVIDERS)[number];

// These travel in HTTP headers, which cannot hold accents or line breaks.
const credential = requiredText(2000).regex(/^[!-~]*$/);

const carrierFields = z.object({
  token: credential,
  /** GHN's ShopId, or GHTK's client source. */
  shopId: credential,
  sender: requiredText(120),
  phone: requiredText(40).refine((typed) => parsePhone(typed, 'VN') !== null, 'format'),
  street: requiredText(200),
  ward: requiredText(100),
  province: requiredText(100),
});

export const connectionSchemas = {
  ghn: carrierFields,
  ghtk: carrierFields,
  sepay: z.object({ token: credential, accountNumber: requiredText(19) }),
  momo: z.object({ partnerCode: credential, accessKey: credential, secretKey: credential }),
  stripe: z.object({ secretKey: credential.regex(/^[sr]k_(live|test)_/) }),
  paypal: z.object({ clientId: credential, clientSecret: credential }),
  smtp: z.object({
    server: credential,
    port: requiredText(5).refine((port) => /^\d+$/.test(port) && Number(port) < 65_536, 'format'),
    user: requiredText(200),
    password: z.string().min(1).max(500),
    email: requiredText(254).pipe(z.email()),
  }),
  viettel: z.object({
    taxCode: requiredText(14).regex(/^\d{10}(-\d{3})?$|^\d{12}$/, 'format'),
    user: requiredText(200),
    password: z.string().min(1).max(500),
  }),
} satisfies Record<Provider, z.ZodObject>;

export type Credentials<Name extends Provider> = z.output<(typeof connectionSchemas)[Name]>;

/** Secrets are sent to the host once, and never returned to the renderer. */
export const SECRET_FIELDS: readonly string[] = [
  'token',
  'accessKey',
  'secretKey',
  'clientSecret',
  'password',
];

/** What the renderer may know of a connection. Live and test orders each have their own. */
export interface Connection {
  provider: Provider;
  mode: Mode;
  since: Instant;
  values: Record<string, string>;
  /** Its keys are stored but cannot be decrypted. Its jobs wait until they are entered again. */
  isLocked: boolean;
}

export function checkedCredentials(
  provider: Provider,
  mode: Mode,
  typed: Record<string, string>,
): Record<string, string> {
  const values: Record<string, string> = validate(connectionSchemas[provider], typed);
  if (provider === 'stripe' && values.secretKey?.split('_')[1] !== mode)
    throw new Refusal('wrongKeyMode', { context: mode });
  return values;
}

// prettier-ignore
const PAYPAL_CURRENCIES = [
  'AUD', 'BRL', 'CAD', 'CHF', 'CNY', 'CZK', 'DKK', 'EUR', 'GBP', 'HKD', 'HUF', 'ILS',
  'JPY', 'MXN', 'MYR', 'NOK', 'NZD', 'PHP', 'PLN', 'SEK', 'SGD', 'THB', 'TWD', 'USD',
];

export function takesCurrency(provider: Provider, currency: string): boolean {
  if (provider === 'paypal') return PAYPAL_CURRENCIES.includes(currency);
  return provider === 'stripe' || provider === 'smtp' || currency === 'VND';
}

export function isGateway(provider: string): provider is GatewayName {
  return GATEWAYS.some((gateway) => gateway === provider);
}
