import { validate } from '@shared/input';
import { type Minor, roundToStep } from '@shared/money/money';
import type { GatewayName } from '@shared/online/connection';
import type { RestTerm } from '@shared/orders/place';
import { type Settlement, type Tender, plainTender, settle, tendersSchema } from '@shared/payments/tender';

/** The ways to pay that the dialog offers. `later` takes no money, and `link` asks a gateway for it. */
export type Way = Tender['method'] | 'later' | 'link';

export type TransferState = 'arrived' | 'unverified' | 'awaited';

/** What is being entered for the next part of a payment. */
export interface Entry {
  way: Way;
  /** Null for all that remains. */
  amount: Minor | null;
  transfer: TransferState;
  onAccount: boolean;
  /** Null for the first that is connected. */
  provider: GatewayName | null;
  savesCard: boolean;
  reference: string;
  cardBrand: string;
  cardLast4: string;
}

export function blankEntry(way: Way): Entry {
  return {
    way,
    amount: null,
    transfer: 'arrived',
    onAccount: false,
    provider: null,
    savesCard: false,
    reference: '',
    cardBrand: '',
    cardLast4: '',
  };
}

export interface Terms {
  due: Minor;
  cashStep: Minor;
  /** The ways in which the remainder may be left unpaid. Empty for a payment on an existing order. */
  terms: readonly RestTerm[];
}

export function restOf({ way, transfer, onAccount }: Entry, { terms }: Terms): RestTerm | null {
  if (way === 'link') return 'later';
  if (way === 'later') return onAccount ? 'account' : 'later';
  if (way === 'cod' && terms.includes('cod')) return 'cod';
  return way === 'bank_transfer' && transfer === 'awaited' ? 'transfer' : null;
}

export function suggestedAmount(way: Way, remaining: Minor, cashStep: Minor): Minor {
  return way === 'cash' ? roundToStep(remaining, cashStep) : remaining;
}

/** The tenders with the entry added, and how they would settle. Throws what the command would. */
export function withEntry(
  taken: readonly Tender[],
  entry: Entry,
  terms: Terms,
): { tenders: Tender[]; settlement: Settlement } {
  const due = Math.max(0, terms.due);
  const { way, reference, cardBrand, cardLast4 } = entry;
  const { remaining } = settle(due, taken, terms.cashStep);
  const amount = entry.amount ?? suggestedAmount(way, remaining, terms.cashStep);
  const added =
    way === 'later' || way === 'link' || restOf(entry, terms) !== null
      ? []
      : [
          {
            ...plainTender(way, amount),
            reference,
            cardBrand,
            cardLast4,
            unverified: way === 'bank_transfer' && entry.transfer === 'unverified',
          },
        ];
  const tenders = validate(tendersSchema, [...taken, ...added]);
  return { tenders, settlement: settle(due, tenders, terms.cashStep) };
}
