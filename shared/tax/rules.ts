import type { Day } from '../time/days';

/** The rows (a) to (e) of form 01/CNKD. */
export const ACTIVITIES = ['goods', 'services', 'rental', 'production', 'digital', 'other'] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** A value holds from its day until the next one starts. */
export interface DatedValue {
  from: Day;
  value: string;
  /** The law that sets it, or whatever the owner wrote. */
  source: string;
  /** Taken from secondary sources, not from the law's own text. */
  isSecondHand?: boolean;
}

const START = '2026-01-01';
const law = (value: string, source: string, from = START): DatedValue => ({ from, value, source });
const reported = (value: string, source: string, from = START): DatedValue => ({
  from,
  value,
  source,
  isSecondHand: true,
});
const pit = (value: string): DatedValue[] => [law(value, '109/2025/QH15')];
const vat = (value: string): DatedValue[] => [reported(value, '01/CNKD')];

/** The household rules as they stood in December 2026. A rule with no value is one that we could not confirm. */
export const RULES = {
  threshold: [law('1000000000', '141/2026/NĐ-CP')],
  profitThreshold: [
    law('3000000000', '68/2026/NĐ-CP'),
    reported('10000000000', 'Luật 20/11/2026', '2027-01-01'),
  ],
  monthlyThreshold: [law('50000000000', '68/2026/NĐ-CP')],
  vatCut: [reported('20', '204/2025/QH15'), reported('0', '204/2025/QH15', '2027-01-01')],
  pitCut: [reported('30', '398/2026/NĐ-CP'), reported('0', '398/2026/NĐ-CP', '2028-01-01')],
  pitCutLimit: [reported('10000000000', '398/2026/NĐ-CP')],
  vat_goods: vat('1'),
  vat_services: vat('5'),
  vat_rental: [],
  vat_production: vat('3'),
  vat_digital: [],
  vat_other: vat('2'),
  pit_goods: pit('0.5'),
  pit_services: pit('2'),
  pit_rental: pit('5'),
  pit_production: pit('1.5'),
  pit_digital: pit('5'),
  pit_other: pit('1'),
  profitRateLow: pit('15'),
  profitRateMiddle: pit('17'),
  profitRateHigh: pit('20'),
  profitBandLow: pit('3000000000'),
  profitBandMiddle: pit('50000000000'),
  cashlessFrom: [law('5000000', '68/2026/NĐ-CP')],
} satisfies Record<string, DatedValue[]>;

export type RuleName = keyof typeof RULES;
export const RULE_NAMES = Object.keys(RULES) as RuleName[];

export function isPercentRule(name: RuleName): boolean {
  return /^(vat|pit)(_|Cut$)|^profitRate/.test(name);
}

/** The rules that an owner has overridden. The others use the values in `RULES`. */
export type RuleChanges = Partial<Record<RuleName, DatedValue[]>>;

export function valuesOf(changes: RuleChanges, name: RuleName): DatedValue[] {
  return changes[name] ?? RULES[name];
}

export interface Rule extends DatedValue {
  name: RuleName;
}

export function ruleOn(changes: RuleChanges, name: RuleName, day: Day): Rule | undefined {
  const value = valuesOf(changes, name).findLast(({ from }) => from <= day);
  return value && { ...value, name };
}

/** A threshold in đồng. One that has no value on that day is never reached. */
export function limitOn(changes: RuleChanges, name: RuleName, day: Day): number {
  return Number(ruleOn(changes, name, day)?.value ?? Infinity);
}
