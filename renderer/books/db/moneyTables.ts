import { customerEntrySums } from '@shared/customers/account';
import { customerEntryPostings } from '@shared/postings/sales';
import { shiftPostings, slipPostings } from '@shared/postings/slip';
import { type Declarations, PLAIN } from './declaration';
import * as keys from './indexes';
import { upgradeShift } from './upgrades';

/** One hold covers all bank transfers, so that only one till at a time records and assigns them. */
export const BANK = 'bank';

/** The part of `TABLES` that is about drawers, the bank and customers' accounts. */
export const MONEY_TABLES: Declarations<
  'shifts' | 'tallies' | 'cashMoves' | 'funds' | 'slips' | 'customerEntries' | 'transfers'
> = {
  shifts: {
    ...PLAIN,
    keys: { version: 1, of: keys.shiftKeys },
    sums: { version: 1, postings: shiftPostings },
    upgrade: upgradeShift,
    sharing: 'own',
    kind: 'state',
    personal: [],
  },
  tallies: { ...PLAIN, sharing: 'own', kind: 'state', personal: [] },
  cashMoves: { ...PLAIN, store: 'id, shiftId', sharing: 'append', kind: 'history', personal: [] },
  funds: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  slips: {
    ...PLAIN,
    keys: { version: 1, of: keys.slipKeys },
    sums: { version: 1, postings: slipPostings },
    sharing: 'append',
    kind: 'history',
    personal: [],
  },
  customerEntries: {
    ...PLAIN,
    keys: { version: 1, of: keys.customerEntryKeys },
    sums: { version: 1, of: customerEntrySums, postings: customerEntryPostings },
    sharing: 'merge',
    kind: 'history',
    personal: ['note'],
  },
  transfers: {
    ...PLAIN,
    keys: { version: 2, of: keys.transferKeys },
    sharing: { hold: () => BANK },
    kind: 'history',
    personal: ['content'],
  },
};
