import { z } from 'zod';
import { amountSchema, daySchema, optionalText } from '../input';
import type { Minor } from '../money/money';
import { Refusal } from '../refusal';
import type { Shift } from '../shifts/shift';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';
import { type Account, BANK_ACCOUNT, isMoneyAccount, moneyAccountSchema } from './accounts';
import { type Posting, post } from './posting';

export type SlipKind = 'receiptSlip' | 'paymentSlip';

export const SLIP_PURPOSES = ['expense', 'ownerOut', 'tax', 'income', 'ownerIn', 'transfer'] as const;
export type SlipPurpose = (typeof SLIP_PURPOSES)[number];

export const slipRequestSchema = z.object({
  purpose: z.enum(SLIP_PURPOSES),
  account: moneyAccountSchema,
  /** Where a transfer goes. */
  to: moneyAccountSchema.nullable().default(null),
  amount: amountSchema.min(1),
  /** The fee that a bank or gateway charged on top of a transfer. */
  fee: amountSchema.default(0),
  category: optionalText(60).default(''),
  party: optionalText(120).default(''),
  note: optionalText(200).default(''),
  /** Null for today. */
  day: daySchema.nullable().default(null),
});
export type SlipRequest = z.output<typeof slipRequestSchema>;

/** Money in or out that belongs to no order or supplier. It is immutable: a mistake gets a second, negated slip. */
export interface Slip extends Fact, Pick<SlipRequest, 'amount' | 'fee' | 'party' | 'note'> {
  kind: SlipKind;
  number: string;
  sequence: number;
  mode: Mode;
  day: Day;
  from: Account;
  to: Account;
  reverses: { id: string; number: string } | null;
}

export function accountsOf({ purpose, account, to, category }: SlipRequest): Pick<Slip, 'from' | 'to'> {
  if ((purpose === 'expense' || purpose === 'income') && category === '')
    throw new Refusal('invalid', { field: 'category', problem: 'required' });
  switch (purpose) {
    case 'expense':
      return { from: account, to: `expense:${category}` };
    case 'ownerOut':
      return { from: account, to: 'owner' };
    case 'tax':
      return { from: account, to: 'tax' };
    case 'income':
      return { from: `income:${category}`, to: account };
    case 'ownerIn':
      return { from: 'owner', to: account };
    case 'transfer':
      if (to === null || to === account) throw new Refusal('sameAccount');
      return { from: account, to };
  }
}

export function slipKindOf({ from, amount }: Pick<Slip, 'from' | 'amount'>): SlipKind {
  return isMoneyAccount(from) === amount > 0 ? 'paymentSlip' : 'receiptSlip';
}

export function slipPostings(slip: Slip): Posting[] {
  const fees = /^fund:(shopee|tiktok)$/.test(slip.from) ? 'platformFees' : 'gatewayFees';
  return post(slip, [slip.from, slip.to, slip.amount], [slip.from, fees, slip.fee]);
}

/** What some postings add to one account. */
export function changeIn(account: Account, postings: readonly Posting[]): Minor {
  return postings.reduce(
    (total, { from, to, amount }) => total + (Number(to === account) - Number(from === account)) * amount,
    0,
  );
}

export function shiftPostings({ mode, till, at, drawer, fromOwner, closing }: Shift): Posting[] {
  const account = `drawer:${drawer}` as const;
  const opened = post({ mode, till, at }, ['owner', account, fromOwner]);
  if (!closing) return opened;
  return [
    ...opened,
    ...post(
      { mode, till, at: closing.at },
      [BANK_ACCOUNT, account, closing.fromBank],
      [account, 'cashDifference', closing.report.expectedCash - closing.counted],
      [account, 'owner', closing.toOwner],
    ),
  ];
}
