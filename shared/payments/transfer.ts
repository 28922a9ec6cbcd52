import type { Subject } from '../online/job';
import type { IncomingTransfer } from '../online/reports';
import type { OrderFile } from '../orders/order';
import { found } from '../refusal';
import { compact } from '../search/search';
import type { Fact, Moment } from '../shop/moment';
import type { Mode } from '../shop/shop';
import { resolvePayment } from './pay';
import { type Receipt, receiveMoney } from './receive';
import { type Transaction, openCharges, standingCharges } from './transaction';

/** A line of the shop's bank account, from SePay or from a statement. Money that left has a negative amount. */
export interface Transfer extends Fact, IncomingTransfer {
  mode: Mode;
  state: 'unmatched' | 'matched' | 'ignored';
  subject: Subject | null;
  /** The payment, slip or payout that it became, or that staff had already recorded for it. */
  chargeId: string | null;
  /** Its `vendorId` in the other source, once both SePay and a statement have shown it. */
  alsoSeenAs?: string;
}

export const STATEMENT_LINE = 'statement:';

export function isFromStatement({ vendorId }: IncomingTransfer): boolean {
  return vendorId.startsWith(STATEMENT_LINE);
}

/** Every memo of ours in a transfer's text. Banks change the case, break it up and add words of their own. */
export function memosIn(content: string): string[] {
  const text = compact(content).toUpperCase();
  return [...new Set([...text.matchAll(/TB[0-9A-F]{10}/g)].map(([memo]) => memo))];
}

/** Transfers that staff recorded as received, and that are not yet matched to a bank line. */
export function recordedByHand({ transactions }: OrderFile, matched: readonly Transfer[]): Transaction[] {
  return standingCharges(transactions).filter(
    ({ id, provider, method }) =>
      provider === 'manual' && method === 'bank_transfer' && !matched.some(({ chargeId }) => chargeId === id),
  );
}

export function transferReceipt(transfer: IncomingTransfer): Receipt {
  const { amount, bankReference, vendorId } = transfer;
  return isFromStatement(transfer)
    ? { provider: 'statement', method: 'bank_transfer', amount, vendorChargeId: bankReference }
    : { provider: 'sepay', method: 'bank_transfer', amount, vendorChargeId: bankReference || vendorId };
}

/** Books a transfer on an order, once: one that staff have already recorded is only confirmed. */
export function applyTransfer(
  file: OrderFile,
  transfer: IncomingTransfer,
  matched: readonly Transfer[],
  moment: Moment,
): { file: OrderFile; chargeId: string } {
  const isSame = ({ total }: Transaction): boolean => total === transfer.amount;
  const recorded = recordedByHand(file, matched).find(isSame);
  if (recorded) return { file, chargeId: recorded.id };

  const claims = openCharges(file.transactions).filter(({ method }) => method === 'bank_transfer');
  const claim = claims.find(isSame);
  const next = claim
    ? resolvePayment(file, claim.id, 'succeeded', moment)
    : receiveMoney(file, transferReceipt(transfer), 'succeeded', moment);
  return { file: next, chargeId: found(next.transactions.at(-1)).id };
}
