import { z } from 'zod';
import { idSchema, requiredText } from '../input';
import type { PaymentMethod } from '../payments/tender';

/** Where money is kept: a till's drawer, or a bank account, wallet or safe. */
export type MoneyAccount = `drawer:${string}` | `fund:${string}`;

/** What lowers profit, other than the cost of goods and the shop's own categories of expense. */
export const COST_ACCOUNTS = [
  'carrierFees',
  'gatewayFees',
  'platformFees',
  'lostStock',
  'compensation',
  'badDebts',
  'points',
  'cashDifference',
] as const;

export type Account =
  | MoneyAccount
  | 'customers'
  | 'carriers'
  | 'suppliers'
  | 'storeCredit'
  | 'stock'
  | 'tax'
  /** A clearing account between a return and the sale that replaces it. It always nets to zero. */
  | 'exchanges'
  | 'owner'
  /** The contra accounts for opening balances and for imported history. */
  | 'opening'
  | 'imported'
  | 'sales'
  | 'returns'
  | 'costOfGoods'
  | (typeof COST_ACCOUNTS)[number]
  | `expense:${string}`
  | `income:${string}`;

/** The account that customers' transfers, the card terminal and carriers pay into. */
export const BANK_ACCOUNT = 'fund:bank';

export function isMoneyAccount(account: string): account is MoneyAccount {
  return /^(drawer|fund):./.test(account);
}

export const moneyAccountSchema = z.custom<MoneyAccount>(
  (value) => typeof value === 'string' && isMoneyAccount(value),
  'required',
);

/** A money account that the shop has added. */
export const fundSchema = z.object({
  id: idSchema,
  name: requiredText(60),
  isClosed: z.boolean().default(false),
});
export type Fund = z.output<typeof fundSchema>;

export const MONEY_METHODS = ['cash', 'bank_transfer', 'card'] as const;
export type MoneyMethod = (typeof MONEY_METHODS)[number];

export function moneyAccountFor(method: MoneyMethod, drawer: string): MoneyAccount {
  return method === 'cash' ? `drawer:${drawer}` : BANK_ACCOUNT;
}

const HOLDERS: Record<Exclude<PaymentMethod, MoneyMethod>, Account> = {
  cod: 'carriers',
  exchange: 'exchanges',
  store_credit: 'storeCredit',
  momo: 'fund:momo',
  paypal: 'fund:paypal',
};

/** Where a customer's payment goes. */
export function accountFor(method: PaymentMethod, till: string): Account {
  return method === 'cash' || method === 'bank_transfer' || method === 'card'
    ? moneyAccountFor(method, till)
    : HOLDERS[method];
}
