import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { amountSchema, optionalText } from '../input';
import type { Minor } from '../money/money';
import { type Shipment, codDue, codHeld } from '../shipping/shipment';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';

export const MAX_STATEMENT_ROWS = 5000;

export const statementRowSchema = z.object({
  row: z.number().int(),
  tracking: optionalText(100).toUpperCase(),
  order: optionalText(100).toUpperCase(),
  collected: amountSchema,
  fee: amountSchema,
});

export type StatementRow = z.output<typeof statementRowSchema>;

export type Doubt = 'short' | 'over' | 'unknown' | 'repeated' | 'notDelivered';

/** A statement row that does not fit the books. It waits for a person and is never guessed at. */
export interface CodQuestion extends Fact, StatementRow {
  mode: Mode;
  carrierId: string;
  fileName: string;
  doubt: Doubt;
  orderId: string | null;
  orderNumber: string;
  expected: Minor;
  isOpen: boolean;
}

export interface ImportedStatement extends Fact {
  carrierId: string;
  fileName: string;
  rows: number;
}

/** The same rows give the same id, however the file was named, sorted or saved. */
export function statementId(mode: Mode, carrierId: string, rows: readonly StatementRow[]): string {
  const facts = rows
    .map(({ tracking, order, collected, fee }) => JSON.stringify([tracking, order, collected, fee]))
    .toSorted();
  return bytesToHex(sha256(utf8ToBytes([mode, carrierId, ...facts].join('\n'))));
}

/** What a statement should show as collected for a parcel. */
export function expectedFrom(shipment: Shipment): Minor {
  return codDue(shipment) + codHeld(shipment);
}

/** Why a row cannot simply be booked, or null when it agrees with the books. */
export function doubtAbout(
  row: StatementRow,
  shipment: Shipment | undefined,
  isSecondInFile: boolean,
): Doubt | null {
  if (!shipment) return 'unknown';
  if (isSecondInFile || shipment.cod.remittedAt !== null) return 'repeated';
  const isComingBack = shipment.stage === 'returning' || shipment.stage === 'returned';
  if (shipment.stage === 'ready' || (isComingBack && row.collected > 0)) return 'notDelivered';
  const expected = expectedFrom(shipment);
  return row.collected === expected ? null : row.collected < expected ? 'short' : 'over';
}
