import { z } from 'zod';
import { MAX_AMOUNT, dec } from './money/money';
import { Refusal } from './refusal';

// zod otherwise probes for `eval`, which the content security policy forbids.
z.config({ jitless: true });

/** What is wrong with one field. Each has a message under `problems` in the translations. */
const PROBLEMS = [
  'required',
  'tooLong',
  'tooMany',
  'tooLarge',
  'tooSmall',
  'number',
  'percent',
  'format',
  'webAddress',
  'repeated',
  'lettersAndDigits',
  'beforeStart',
  'whole',
  'scalePrefix',
] as const;
export type Problem = (typeof PROBLEMS)[number];

export const idSchema = z.string().min(1).max(64);
export const daySchema = z.iso.date();
export const amountSchema = z.number().int().min(0).max(MAX_AMOUNT);
export const decimalSchema = z.string().regex(/^\d{1,12}(\.\d{1,6})?$/, { error: 'number', abort: true });
export const signedDecimalSchema = z.string().regex(/^-?\d{1,9}(\.\d{1,6})?$/, 'number');
export const percentSchema = decimalSchema
  .refine((value) => dec(value).lte(100), 'percent')
  .transform((value) => dec(value).toFixed());
export const emailSchema = z
  .string()
  .trim()
  .max(254)
  .pipe(z.union([z.literal(''), z.email()], 'format'));

/** Text is stored composed (NFC), so that it looks and compares the same however it was typed. */
export function optionalText(limit: number): z.ZodString {
  return z.string().trim().max(limit).normalize('NFC');
}

export function requiredText(limit: number): z.ZodString {
  return optionalText(limit).min(1);
}

export function allDifferent(values: readonly string[]): boolean {
  return new Set(values).size === values.length;
}

function describe(issue: z.core.$ZodIssue): { problem: Problem; limit: number } {
  const own = PROBLEMS.find((problem) => problem === issue.message);
  if (own) return { problem: own, limit: 0 };
  if (issue.code === 'too_small') {
    return { problem: issue.origin === 'number' ? 'tooSmall' : 'required', limit: Number(issue.minimum) };
  }
  if (issue.code === 'too_big') {
    const problem = issue.origin === 'string' ? 'tooLong' : issue.origin === 'array' ? 'tooMany' : 'tooLarge';
    return { problem, limit: Number(issue.maximum) };
  }
  const isNumber = issue.code === 'invalid_type' && (issue.expected === 'number' || issue.expected === 'int');
  return { problem: isNumber ? 'number' : 'format', limit: 0 };
}

/** Parses input, or refuses it naming the first field that is wrong. */
export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (!issue) throw result.error;
  const field = issue.path.findLast((part) => typeof part === 'string') ?? 'value';
  throw new Refusal('invalid', { field, path: issue.path.join('.'), ...describe(issue) });
}
