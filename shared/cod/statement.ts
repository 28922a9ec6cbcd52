import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { amountSchema, optionalText } from '../input';
import { MAX_AMOUNT, type Minor } from '../money/money';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';

export const MAX_STATEMENT_ROWS = 5000;

const signedAmountSchema = z.number().int().min(-MAX_AMOUNT).max(MAX_AMOUNT);

/** What a row says became of its parcel. An `adjustment` only corrects money, and a `total` is about the whole file. */
const OUTCOMES = ['delivered', 'partial', 'returned', 'lost', 'pending', 'adjustment', 'total'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const statementRowSchema = z.object({
  row: z.number().int(),
  tracking: optionalText(100).toUpperCase(),
  order: optionalText(100).toUpperCase(),
  collected: amountSchema,
  /** All that the carrier kept, after its discounts and corrections. Below zero, it gives some back. */
  fee: signedAmountSchema,
  compensation: amountSchema.optional(),
  outcome: z.enum(OUTCOMES).optional(),
  /** What the file says was paid to the shop. It is set only when the other figures do not come to it. */
  statedNet: signedAmountSchema.optional(),
});

export type StatementRow = z.output<typeof statementRowSchema>;

export type Doubt =
  | 'short'
  | 'over'
  | 'unknown'
  | 'repeated'
  | 'notDelivered'
  | 'notLost'
  | 'partial'
  | 'doesNotAddUp'
  | 'noParcel'
  | 'total';

/** A statement row that does not fit the books. It waits for a person and is never guessed at. */
export interface CodQuestion extends Fact, StatementRow {
  mode: Mode;
  /** Null for a statement that named no carrier. */
  carrierId: string | null;
  fileName: string;
  doubt: Doubt;
  orderId: string | null;
  orderNumber: string;
  expected: Minor;
  isOpen: boolean;
}

export interface ImportedStatement extends Fact {
  carrierId: string | null;
  fileName: string;
  rows: number;
}

/** What a row leaves for the shop. Below zero, the shop owes it. */
export function netOf({
  collected,
  compensation = 0,
  fee,
}: Omit<StatementRow, 'row' | 'tracking' | 'order'>): Minor {
  return collected + compensation - fee;
}

/** Tells a row from the others about the same parcel. */
export function rowKey({ collected, fee, compensation = 0, outcome }: StatementRow): string {
  return [collected, fee, compensation, outcome].join('|');
}

/** The same rows give the same id, however the file was named, sorted or saved. */
export function statementId(mode: Mode, carrierId: string | null, rows: readonly StatementRow[]): string {
  const facts = rows
    .map(({ tracking, order, collected, fee, compensation, statedNet }) =>
      JSON.stringify(
        [tracking, order, collected, fee, compensation, statedNet].filter((fact) => fact !== undefined),
      ),
    )
    .toSorted();
  return bytesToHex(sha256(utf8ToBytes([mode, carrierId ?? '', ...facts].join('\n'))));
}
