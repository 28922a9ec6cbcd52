import { z } from 'zod';
import { allDifferent, amountSchema, optionalText, requiredText } from '../input';
import { discountSchema } from '../pricing/discount';
import type { Instant } from '../time/days';

export const INTERVALS = ['day', 'week', 'month', 'year'] as const;

const cycleSchema = z.object({
  interval: z.enum(INTERVALS),
  count: z.number().int().min(1).max(365).default(1),
});
export type Cycle = z.output<typeof cycleSchema>;

const times = z.number().int().min(1).max(1000);

export const EXPIRY_DAYS = 45;

/** The terms on which a product is billed again and again. Its variants give the price. */
export const planSchema = cycleSchema.extend({
  setupFee: amountSchema.default(0),
  trial: cycleSchema.nullable().default(null),
  /** Null for no end. A trial is not a bill. */
  bills: times.nullable().default(null),
  /** Comes off each of the first `discountBills` bills. */
  discount: discountSchema.nullable().default(null),
  discountBills: times.default(1),
  features: z.array(requiredText(100)).max(50).default([]),
  limits: z
    .array(z.object({ name: requiredText(60), limit: z.number().int().min(0) }))
    .max(20)
    .refine((limits) => allDifferent(limits.map(({ name }) => name)), 'repeated')
    .default([]),
  /** What is asked about each subscriber, such as a domain name or a password. */
  customFields: z
    .array(z.object({ name: requiredText(60), isSecret: z.boolean() }))
    .max(20)
    .default([]),
  /** Staff set it up for the customer, and stop it when a bill is unpaid for longer than `graceDays`. */
  isProvisioned: z.boolean().default(false),
  graceDays: z.number().int().min(0).max(365).default(7),
  /** A subscription expires when a renewal is unpaid for this long. Unset, it is `EXPIRY_DAYS`. */
  expiryDays: z.number().int().min(1).max(3650).optional(),
});
export type Plan = z.output<typeof planSchema>;

export const customFieldsSchema = z
  .array(z.object({ name: requiredText(60), value: optionalText(500), isSecret: z.boolean() }))
  .max(40);
export type CustomField = z.output<typeof customFieldsSchema>[number];

/** A plan as it was sold, with the price of one unit for one period. */
export interface PlanTerms extends Plan {
  price: string;
  /** How many periods each bill pays for, where that is more than one. */
  billedTogether?: number;
  /** The plan's trial and opening discount were left out, because the customer has had them. */
  isOfferUsed?: boolean;
}

/** A trial and an opening discount are the plan's opening offer, which a customer gets once. */
export function hasOffer({ trial, discount }: Plan): boolean {
  return trial !== null || discount !== null;
}

export function withoutOffer(terms: PlanTerms): PlanTerms {
  return hasOffer(terms) ? { ...terms, trial: null, discount: null, isOfferUsed: true } : terms;
}

/** How many periods the next bill pays for. Each counts as one of the plan's bills. */
export function periodsInBill({ billedTogether = 1, bills }: PlanTerms, billsRaised: number): number {
  return Math.min(billedTogether, (bills ?? Infinity) - billsRaised);
}

export interface Period {
  from: Instant;
  to: Instant;
}

/** The fields that may be printed, mailed or exported. */
export function openFields(fields: readonly CustomField[]): CustomField[] {
  return fields.filter(({ isSecret, value }) => !isSecret && value !== '');
}

export function blankFields(plans: readonly (Plan | undefined)[]): CustomField[] {
  const fields = plans.flatMap((plan) => plan?.customFields ?? []);
  return [...new Set(fields.map(({ name }) => name))].map((name) => ({
    name,
    value: '',
    isSecret: fields.some((field) => field.name === name && field.isSecret),
  }));
}
