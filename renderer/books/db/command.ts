import type { Permission } from '@shared/staff/staff';
import type { z } from 'zod';
import type { Ledger } from './ledger';

/** One write to the books. `run` may await nothing but the ledger and its tables. */
export interface Command<Schema extends z.ZodType, Result> {
  name: string;
  input: Schema;
  run(ledger: Ledger, input: z.output<Schema>): Promise<Result>;
  /** Strips customer details from the result before it is journaled, because erasure does not blank results. */
  anonymize?(result: Result): Result;
}

export function command<Schema extends z.ZodType, Result>(
  name: string,
  input: Schema,
  run: Command<Schema, Result>['run'],
): Command<Schema, Result> {
  return { name, input, run };
}

/** A command that needs a role, or the approval of someone who has it. */
export function guarded<Schema extends z.ZodType, Result>(
  permission: Permission,
  name: string,
  input: Schema,
  run: Command<Schema, Result>['run'],
): Command<Schema, Result> {
  return command(name, input, async (ledger, checked) => {
    await ledger.require(permission);
    return run(ledger, checked);
  });
}
