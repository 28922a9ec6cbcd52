import type { Minor } from '../money/money';
import { type Day, addDays } from '../time/days';
import { type Rule, limitOn, ruleOn } from './rules';
import type { Taxpayer } from './taxpayer';

const NEAR = 0.8;
const DAYS_AHEAD = 15;

export type TaxWarning =
  | { kind: 'nearing' | 'crossed'; rule: Rule; revenue: Minor }
  | { kind: 'filing'; form: 'revenue' | 'quarter' | 'month' | 'settlement'; day: Day };

/** This year's revenue so far, last year's, and this year's up to the end of the last quarter. */
export interface YearRevenue {
  current: Minor;
  last: Minor;
  closedQuarters: Minor;
}

function filings({ kind, rules }: Taxpayer, today: Day, revenue: YearRevenue): TaxWarning[] {
  const [year, month] = [today.slice(0, 4), today.slice(5, 7)];
  const endOfMonth = addDays(`${addDays(`${year}-${month}-01`, 32).slice(0, 7)}-01`, -1);
  const threshold = limitOn(rules, 'threshold', today);
  const isTaxed = kind !== 'exempt' || Math.max(revenue.last, revenue.closedQuarters) > threshold;
  const isMonthly = isTaxed && revenue.last > limitOn(rules, 'monthlyThreshold', today);
  const due = [
    !isTaxed && ({ form: 'revenue', day: `${year}-01-31` } as const),
    isMonthly && ({ form: 'month', day: `${year}-${month}-20` } as const),
    isTaxed && !isMonthly && Number(month) % 3 === 1 && ({ form: 'quarter', day: endOfMonth } as const),
    kind === 'onProfit' && ({ form: 'settlement', day: `${year}-03-31` } as const),
  ];
  return due.flatMap((filing) =>
    filing && today <= filing.day && filing.day <= addDays(today, DAYS_AHEAD)
      ? [{ kind: 'filing' as const, ...filing }]
      : [],
  );
}

/** A shop with no taxpayer settings gets the warning about the first threshold, and no filing dates. */
export function taxWarnings(
  taxpayer: Taxpayer | null | undefined,
  today: Day,
  revenue: YearRevenue,
): TaxWarning[] {
  const { kind = 'exempt', rules = {} } = taxpayer ?? {};
  if (kind === 'company') return [];
  const rule = ruleOn(
    rules,
    ({ exempt: 'threshold', onRevenue: 'profitThreshold', onProfit: 'monthlyThreshold' } as const)[kind],
    today,
  );
  const share = revenue.current / Number(rule?.value ?? Infinity);
  return [
    ...(rule && share >= NEAR
      ? [{ kind: share > 1 ? 'crossed' : 'nearing', rule, revenue: revenue.current } as const]
      : []),
    ...(taxpayer ? filings(taxpayer, today, revenue) : []),
  ];
}
