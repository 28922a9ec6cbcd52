import { validate } from '@shared/input';
import { type Minor, roundToStep } from '@shared/money/money';
import type { GatewayName } from '@shared/online/connection';
import type { RestTerm } from '@shared/orders/place';
import { type Settlement, type Tender, plainTender, settle, tendersSchema } from '@shared/payments/tender';

/** The ways to pay that the dialog offers. `later` takes no money, and `link` asks a gateway for it. */
export type PaymentOption = Tender['method'] | 'later' | 'link';

export type TransferState = 'arrived' | 'unverified' | 'awaited';

/** What is being entered for the next part of a payment. */
export interface Entry {
  option: PaymentOption;
  /** Null means the whole remaining amount. */
  amount: Minor | null;
  transfer: TransferState;
  onAccount: boolean;
  /** Null means the first connected gateway. */
  provider: GatewayName | null;
  savesCard: boolean;
  reference: string;
  cardBrand: string;
  cardLast4: string;
}

export function blankEntry(option: PaymentOption): Entry {
  return {
    option,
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

export function restOf({ option, transfer, onAccount }: Entry, { terms }: Terms): RestTerm | null {
  if (option === 'link') return 'later';
  if (option === 'later') return onAccount ? 'account' : 'later';
  if (option === 'cod' && terms.includes('cod')) return 'cod';
  return option === 'bank_transfer' && transfer === 'awaited' ? 'transfer' : null;
}

export function suggestedAmount(option: PaymentOption, remaining: Minor, cashStep: Minor): Minor {
  return option === 'cash' ? roundToStep(remaining, cashStep) : remaining;
}

/** Adds the entry to the tenders, and works out the settlement. It throws the same refusals as the command. */
export function withEntry(
  taken: readonly Tender[],
  entry: Entry,
  terms: Terms,
): { tenders: Tender[]; settlement: Settlement } {
  const due = Math.max(0, terms.due);
  const { option, reference, cardBrand, cardLast4 } = entry;
  const { remaining } = settle(due, taken, terms.cashStep);
  const amount = entry.amount ?? suggestedAmount(option, remaining, terms.cashStep);
  const added =
    option === 'later' || option === 'link' || restOf(entry, terms) !== null
      ? []
      : [
          {
            ...plainTender(option, amount),
            reference,
            cardBrand,
            cardLast4,
            unverified: option === 'bank_transfer' && entry.transfer === 'unverified',
          },
        ];
  const tenders = validate(tendersSchema, [...taken, ...added]);
  return { tenders, settlement: settle(due, tenders, terms.cashStep) };
}
