import type { RefusalCode, RefusalDetails } from '../refusal';
import type { Field } from './fields';

/** The row is imported, but a value in it is dropped or assumed. */
const WARNINGS = [
  'codeDropped',
  'valueDropped',
  'valueIgnored',
  'movedToNote',
  'refundTooLarge',
  'assumedDayFirst',
  'valueOfFirstRow',
  'joinsRow',
  'joinsCustomer',
  'phoneShared',
  'refundUnknown',
  'alreadyCounted',
  'stockOfParent',
  'statusOfFirstRow',
  'debtReplaced',
  'staysHistory',
] as const;

export type ProblemCode =
  | 'missing'
  | 'badNumber'
  | 'unclearNumber'
  | 'badDate'
  | 'tooLong'
  | 'extraCells'
  | 'noParent'
  | 'noBaseUnit'
  | 'noSuchItem'
  | 'otherUnit'
  | 'noVariants'
  | 'bundle'
  | 'repeatedSku'
  | 'otherCurrency'
  | 'orderIncomplete'
  | 'numberRuined'
  | 'refused'
  | (typeof WARNINGS)[number];

export interface RowProblem {
  /** As a spreadsheet numbers it, from 1. */
  row: number;
  code: ProblemCode;
  field?: Field;
  value?: string;
  /** Why the command refused the row. */
  refusal?: { code: RefusalCode; details: RefusalDetails };
}

export function isWarning({ code }: RowProblem): boolean {
  return WARNINGS.some((warning) => warning === code);
}

/** Thrown while a row is read, to reject that row. */
export class BadRow extends Error {
  constructor(readonly problem: Omit<RowProblem, 'row'>) {
    super(problem.code);
  }
}
