import { z } from 'zod';
import { allDifferent, daySchema, decimalSchema, optionalText } from '../input';
import { dec } from '../money/money';
import { fold } from '../search/search';
import { ACTIVITIES, type Activity, RULE_NAMES, isPercentRule } from './rules';

/** A household under the threshold, one that pays income tax on revenue or on profit, or a company that pays VAT. */
export const TAXPAYER_KINDS = ['exempt', 'onRevenue', 'onProfit', 'company'] as const;

/** The kinds of cost in book S2c, after that of goods. */
export const COST_GROUPS = ['wages', 'depreciation', 'services', 'interest', 'other'] as const;
export type CostGroup = (typeof COST_GROUPS)[number];

const datedSchema = z
  .array(
    z.object({
      from: daySchema,
      value: decimalSchema,
      source: optionalText(60),
      isSecondHand: z.boolean().optional(),
    }),
  )
  .max(50)
  .refine((values) => allDifferent(values.map(({ from }) => from)), 'repeated')
  .transform((values) => values.toSorted((a, b) => a.from.localeCompare(b.from)));

export const taxpayerSchema = z.object({
  kind: z.enum(TAXPAYER_KINDS),
  /** The default activity for categories not in `activities`. If it is `goods`, services still count as `services`. */
  activity: z.enum(ACTIVITIES).default('goods'),
  /** By category of product. */
  activities: z.record(z.string(), z.enum(ACTIVITIES)).default({}),
  /** The categories that the cut in VAT does not cover. */
  withoutCut: z.array(z.string()).default([]),
  /** By category of expense. */
  costGroups: z.record(z.string(), z.enum(COST_GROUPS)).default({}),
  /** The activity to which the allowance is applied first. If null, it is the one with the highest rate. */
  allowanceFirst: z.enum(ACTIVITIES).nullable().default(null),
  /** The revenue on which VAT is due in the period that crosses the threshold. The law on this is unconfirmed. */
  crossingBase: z.enum(['period', 'year']).default('period'),
  rules: z
    .partialRecord(z.enum(RULE_NAMES), datedSchema)
    .refine(
      (rules) =>
        RULE_NAMES.filter(isPercentRule).every((name) =>
          (rules[name] ?? []).every(({ value }) => dec(value).lte(100)),
        ),
      'percent',
    )
    .default({}),
});
export type Taxpayer = z.output<typeof taxpayerSchema>;

/** What decides how something sold is taxed. */
export interface TaxedAs {
  category?: string;
  productType?: string;
}

export function activityOf(
  { activity, activities }: Taxpayer,
  { category = '', productType }: TaxedAs,
): Activity {
  const own = Object.hasOwn(activities, category) ? activities[category] : undefined;
  return own ?? (productType === 'service' && activity === 'goods' ? 'services' : activity);
}

const COST_WORDS: [CostGroup, RegExp][] = [
  ['wages', /\b(luong|nhan cong|wages?|salar(y|ies))\b/],
  ['depreciation', /khau hao|depreciation/],
  ['interest', /lai vay|interest/],
  [
    'services',
    /\b(dien|nuoc|mat bang|thue nha|internet|quang cao|van chuyen|sua chua|rent|electricity|water|advertising|transport|repairs)\b/,
  ],
];

/** The owner's choice, or else what the category's name suggests. */
export function costGroupOf({ costGroups }: Taxpayer, category: string): CostGroup {
  const chosen = Object.hasOwn(costGroups, category) ? costGroups[category] : undefined;
  return chosen ?? COST_WORDS.find(([, words]) => words.test(fold(category)))?.[0] ?? 'other';
}

export function isInVietnam({ country, currency }: { country: string; currency: string }): boolean {
  return country === 'VN' && currency === 'VND';
}
