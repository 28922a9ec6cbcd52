import { amountSchema, idSchema } from '@shared/input';
import { BANK_ACCOUNT, type Account, fundSchema, moneyAccountSchema } from '@shared/postings/accounts';
import {
  type Slip,
  type SlipRequest,
  accountsOf,
  changeIn,
  slipKindOf,
  slipPostings,
  slipRequestSchema,
} from '@shared/postings/slip';
import { nameKey } from '@shared/purchasing/supplier';
import { Refusal, found } from '@shared/refusal';
import { newFact } from '@shared/shop/moment';
import { activeTills, drawerOf, tillName } from '@shared/shop/shop';
import { shopDay } from '@shared/time/days';
import { z } from 'zod';
import { guarded } from '../db/command';
import { shopWide } from '../db/holds';
import type { Ledger } from '../db/ledger';
import { unlessUpdating } from '../db/sums';
import { readBalances, reversalOf } from '../queries/postings';
import { mirrorInShift } from './shiftCounts';

const BUILT_IN: readonly Account[] = [
  BANK_ACCOUNT,
  'fund:stripe',
  'fund:paypal',
  'fund:momo',
  'fund:shopee',
  'fund:tiktok',
];

/** Refuses a closed account, and another till's drawer, because that till's shift must show every cash movement. */
async function requireUsable({ tables, context }: Ledger, account: Account): Promise<void> {
  const [kind, id = ''] = account.split(/:(.*)/);
  if (kind === 'fund' && !BUILT_IN.includes(account) && found(await tables.funds.get(id)).isClosed)
    throw new Refusal('accountInUse', { context: 'closed' });
  if (kind !== 'drawer') return;
  const tills = await tables.tills.toArray();
  found(tills.find((till) => till.id === id));
  const user = activeTills(tills).find((till) => drawerOf(till) === id);
  if (user && user.id !== context.till) throw new Refusal('otherDrawer', { name: tillName(user) });
}

type Content = Pick<Slip, 'from' | 'to' | 'amount'> &
  Partial<Pick<Slip, 'fee' | 'party' | 'note' | 'reverses' | 'mode'>> &
  Partial<Pick<SlipRequest, 'day'>>;

async function issue(ledger: Ledger, content: Content): Promise<Slip> {
  const moment = await ledger.moment();
  const {
    from,
    to,
    amount,
    fee = 0,
    party = '',
    note = '',
    reverses = null,
    mode = moment.shop.mode,
  } = content;
  const today = shopDay(moment.at, moment.shop.timeZone);
  const day = content.day ?? today;
  if (day > today) throw new Refusal('invalid', { field: 'day', problem: 'future' });
  for (const account of [from, to]) await requireUsable(ledger, account);
  const kind = slipKindOf(content);
  const slip = {
    ...newFact(moment),
    ...moment.takeNumber(kind, mode),
    kind,
    mode,
    day,
    from,
    to,
    amount,
    fee,
    party,
    note,
    reverses,
  };
  await ledger.put('slips', [slip]);
  const category = /^(?:expense|income):(.*)/s.exec(to.startsWith('expense') ? to : from)?.[1];
  await mirrorInShift(ledger, mode, changeIn(`drawer:${moment.drawer}`, slipPostings(slip)), {
    reason: [slip.number, category, note, party].filter(Boolean).join(' · '),
  });
  return slip;
}

/** Books a slip. A category that matches an existing one except for case is treated as the existing one. */
export async function writeSlip(ledger: Ledger, request: SlipRequest): Promise<Slip> {
  const balances = await readBalances(ledger.tables, (await ledger.moment()).shop).catch(unlessUpdating);
  const known = (account: Account): Account =>
    [...(balances?.keys() ?? [])].find((other) => nameKey(other) === nameKey(account)) ?? account;
  const { from, to } = accountsOf(request);
  return issue(ledger, {
    ...request,
    from: known(from),
    to: known(to),
    fee: request.purpose === 'transfer' ? request.fee : 0,
  });
}

export const bookSlip = guarded('money', 'bookSlip', slipRequestSchema, writeSlip);

/** The reversal is dated on the original slip's day, so that the profit for that month is corrected. */
export const reverseSlip = guarded(
  'money',
  'reverseSlip',
  z.object({ id: idSchema }),
  async (ledger, { id }) => {
    const slip = found(await ledger.tables.slips.get(id));
    await ledger.requireHold(shopWide(id));
    if (slip.reverses || (await reversalOf(ledger.tables, id))) throw new Refusal('alreadyResolved');
    return issue(ledger, {
      ...slip,
      amount: -slip.amount,
      fee: 0 - slip.fee,
      reverses: { id, number: slip.number },
    });
  },
);

/** Books the difference between an account's recorded and actual balance, as neither income nor expense. */
export const setOpeningBalance = guarded(
  'money',
  'setOpeningBalance',
  z.object({ account: moneyAccountSchema, balance: amountSchema }),
  async (ledger, { account, balance }) => {
    const amount =
      balance - ((await readBalances(ledger.tables, (await ledger.moment()).shop)).get(account) ?? 0);
    if (amount !== 0) await issue(ledger, { from: 'opening', to: account, amount });
  },
);

export const saveFund = guarded(
  'money',
  'saveFund',
  fundSchema.extend({ balance: amountSchema.default(0) }),
  async (ledger, { balance, ...fund }) => {
    const account = `fund:${fund.id}` as const;
    if (fund.isClosed) {
      const amount = (await readBalances(ledger.tables, (await ledger.moment()).shop)).get(account) ?? 0;
      if (amount !== 0) throw new Refusal('accountInUse', { amount });
    }
    await ledger.put('funds', [fund]);
    if (balance > 0) await issue(ledger, { from: 'opening', to: account, amount: balance });
  },
);
