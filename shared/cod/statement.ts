import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { amountSchema, optionalText } from '../input';
import { MAX_AMOUNT, type Minor } from '../money/money';
import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';

export const MAX_STATEMENT_ROWS = 5000;

const signedAmountSchema = z.number().int().min(-MAX_AMOUNT).max(MAX_AMOUNT);

/** A parcel's outcome according to a row. An `adjustment` only corrects money, and a `total` covers the whole file. */
const OUTCOMES = ['delivered', 'partial', 'returned', 'lost', 'pending', 'adjustment', 'total'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const statementRowSchema = z.object({
  row: z.number().int(),
  tracking: optionalText(100).toUpperCase(),
  order: optionalText(100).toUpperCase(),
  collected: amountSchema,
  /** All that the carrier kept, after its discounts and corrections. Negative when it refunds fees. */
  fee: signedAmountSchema,
  compensation: amountSchema.optional(),
  outcome: z.enum(OUTCOMES).optional(),
  /** The net payment stated in the file. Set only when the other figures do not add up to it. */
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

/** A statement row that does not match the books. Staff must decide how to book it. */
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

/** The net amount that a row pays the shop. Negative when the shop owes the carrier. */
export function netOf({
  collected,
  compensation = 0,
  fee,
}: Omit<StatementRow, 'row' | 'tracking' | 'order'>): Minor {
  return collected + compensation - fee;
}

/** A key that distinguishes rows about the same parcel. */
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
