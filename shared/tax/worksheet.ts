import { type Minor, dec, round, sumBy } from '../money/money';
import type { Day } from '../time/days';
import type { Revenue } from './revenue';
import { ACTIVITIES, type Activity, type Rule, type RuleName, limitOn, ruleOn } from './rules';
import type { Taxpayer } from './taxpayer';

/** A period within one year, with that year's revenue before the period. */
export interface TaxPeriod {
  to: Day;
  revenue: Revenue[];
  before: { own: Minor; marketplaces: Minor };
  /** The shop's own earlier revenue in detail. It is needed only if VAT goes back to the start of the year. */
  earlier: Revenue[];
}

/** One activity's figures, named for the columns of form 01/CNKD. A tax is null where its rate is not set. */
export interface ActivityTax {
  activity: Activity;
  revenue: Minor;
  vatBase: Minor;
  vat: Minor | null;
  allowance: Minor;
  pit: Minor | null;
  vatRules: Rule[];
  pitRule: Rule | undefined;
}

export interface Worksheet {
  yearRevenue: Minor;
  /** A small household owes nothing until the period in which it crosses the threshold. */
  standing: 'under' | 'crossing' | 'taxed';
  activities: ActivityTax[];
  /** Marketplaces have withheld the tax on this. */
  withheld: Minor;
  vat: Minor;
  pit: Minor;
  pitRelief: Minor;
  rules: Rule[];
}

function total(parts: readonly Revenue[]): Minor {
  return sumBy(parts, ({ amount }) => amount);
}

export function percentOf(amount: Minor, percent: string): Minor {
  return round(dec(amount).times(percent).div(100));
}

function distinct(rules: readonly (Rule | undefined)[]): Rule[] {
  return [
    ...new Map(rules.flatMap((rule) => (rule ? [[rule.name + rule.from, rule] as const] : []))).values(),
  ];
}

/** Each day's revenue takes that day's rate and cut. The sum is rounded once. */
function vatOn(
  { rules }: Taxpayer,
  activity: Activity,
  parts: readonly Revenue[],
): Pick<ActivityTax, 'vat' | 'vatRules'> {
  const rated = parts.map(({ day, amount, hasCut }) => ({
    amount,
    rate: ruleOn(rules, `vat_${activity}`, day),
    cut: hasCut ? ruleOn(rules, 'vatCut', day) : undefined,
  }));
  const exact = rated.reduce(
    (sum, { amount, rate, cut }) =>
      sum.plus(
        dec(amount)
          .times(rate?.value ?? 0)
          .times(dec(100).minus(cut?.value ?? 0)),
      ),
    dec(0),
  );
  return {
    vat: rated.every(({ rate }) => rate) ? round(exact.div(10_000)) : null,
    vatRules: distinct(rated.flatMap(({ rate, cut }) => [rate, cut?.value === '0' ? undefined : cut])),
  };
}

export function standingOf(
  { kind, rules }: Taxpayer,
  to: Day,
  before: Minor,
  after: Minor,
): Worksheet['standing'] {
  const threshold = limitOn(rules, 'threshold', to);
  if (kind !== 'exempt' || before > threshold) return 'taxed';
  return after > threshold ? 'crossing' : 'under';
}

export function worksheetOf(taxpayer: Taxpayer, { to, revenue, before, earlier }: TaxPeriod): Worksheet {
  const { rules, kind, allowanceFirst, crossingBase } = taxpayer;
  const rule = (name: RuleName): Rule | undefined => ruleOn(rules, name, to);
  const own = revenue.filter(({ marketplace }) => !marketplace);
  const yearRevenue = before.own + before.marketplaces + total(revenue);
  const standing = standingOf(taxpayer, to, before.own + before.marketplaces, yearRevenue);
  const vatable =
    standing === 'under'
      ? []
      : standing === 'crossing' && crossingBase === 'year'
        ? [...earlier, ...own]
        : own;

  const priority = (activity: Activity): number =>
    activity === allowanceFirst ? 101 : Number(rule(`pit_${activity}`)?.value ?? 0);
  // A household that is taxed on profit prepays on all its revenue.
  let left = kind === 'onProfit' ? 0 : Math.max(0, Number(rule('threshold')?.value ?? 0) - before.own);
  const activities = ACTIVITIES.filter((activity) =>
    [...own, ...vatable].some((part) => part.activity === activity),
  )
    .toSorted((a, b) => priority(b) - priority(a))
    .map((activity): ActivityTax => {
      const sum = total(own.filter((part) => part.activity === activity));
      const parts = vatable.filter((part) => part.activity === activity);
      const allowance = standing === 'under' ? sum : Math.max(0, Math.min(left, sum));
      left -= allowance;
      const pitRule = rule(`pit_${activity}`);
      const pit = standing === 'under' ? 0 : pitRule ? percentOf(sum - allowance, pitRule.value) : null;
      return {
        activity,
        revenue: sum,
        vatBase: total(parts),
        ...vatOn(taxpayer, activity, parts),
        allowance,
        pit,
        pitRule,
      };
    })
    .sort((a, b) => ACTIVITIES.indexOf(a.activity) - ACTIVITIES.indexOf(b.activity));

  const pit = sumBy(activities, (row) => row.pit ?? 0);
  const cut = pit > 0 && yearRevenue <= limitOn(rules, 'pitCutLimit', to) ? rule('pitCut') : undefined;
  const used = activities.flatMap(({ vatRules, pitRule }) =>
    standing === 'under' ? [] : [...vatRules, pitRule],
  );
  return {
    yearRevenue,
    standing,
    activities,
    withheld: total(revenue) - total(own),
    vat: sumBy(activities, (row) => row.vat ?? 0),
    pit,
    pitRelief: cut ? percentOf(pit, cut.value) : 0,
    rules: distinct([
      rule('threshold'),
      ...used,
      ...(cut && cut.value !== '0' ? [cut, rule('pitCutLimit')] : []),
    ]),
  };
}

/** The rate on profit follows the year's revenue. */
export function profitRuleOf({ rules }: Taxpayer, yearRevenue: Minor, day: Day): Rule | undefined {
  const isWithin = (band: RuleName): boolean => yearRevenue <= limitOn(rules, band, day);
  return ruleOn(
    rules,
    isWithin('profitBandLow')
      ? 'profitRateLow'
      : isWithin('profitBandMiddle')
        ? 'profitRateMiddle'
        : 'profitRateHigh',
    day,
  );
}
