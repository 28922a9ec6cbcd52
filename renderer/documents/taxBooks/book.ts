import type { Shop } from '@shared/shop/shop';
import { type Rule, isPercentRule } from '@shared/tax/rules';
import type { Taxpayer } from '@shared/tax/taxpayer';
import type { Books } from '../../books/db/books';
import type { DayRange } from '../../books/queries/reports';
import type { Wording } from '../wording';

export const FORMS = ['worksheet', 'S1a', 'S2a', 'S2b', 'S2c', 'S2d', 'S2e'] as const;
export type Form = (typeof FORMS)[number];

/** How Vietnamese forms letter their rows. */
export const LETTERS = ['a', 'b', 'c', 'd', 'đ', 'e'];

/** A number is an amount in đồng, or a quantity. */
export type BookCell = string | number;

export interface BookRow {
  cells: BookCell[];
  isStrong?: boolean;
}

export interface BookColumn {
  heading: string;
  /** A share of the page's width. The one column with none takes the rest. */
  share?: number;
  isAmount?: boolean;
}

export interface BookTable {
  columns: BookColumn[];
  rows: BookRow[];
  notes: string[];
}

export interface BookRequest {
  books: Books;
  shop: Shop;
  taxpayer: Taxpayer;
  range: DayRange;
  wording: Wording;
}

export function voucherColumns({ t }: Wording, scale = 1): BookColumn[] {
  return [
    { heading: t('tax.columns.number'), share: 0.19 * scale },
    { heading: t('tax.columns.day'), share: 0.13 * scale },
    { heading: t('tax.columns.text') },
  ];
}

export function amountColumn(heading: string, share = 0.18): BookColumn {
  return { heading, share, isAmount: true };
}

/** A row with no voucher: a heading or a sum. */
export function strongRow(text: string, ...figures: BookCell[]): BookRow {
  return { cells: ['', '', text, ...figures], isStrong: true };
}

export function ruleValue(
  { name, value }: Pick<Rule, 'name' | 'value'>,
  { number, money }: Pick<Wording, 'number' | 'money'>,
): string {
  return isPercentRule(name) ? `${number(value)}%` : money(Math.round(Number(value)));
}

export function ruleName({ name }: Pick<Rule, 'name'>, { t }: Pick<Wording, 't'>): string {
  const [tax = '', activity] = name.split('_');
  return activity
    ? `${t(`tax.${tax as 'vat'}`)}: ${t(`tax.activities.${activity as 'goods'}`)}`
    : t(`tax.rules.${name as 'threshold'}`);
}

export function ruleNote(rule: Rule, wording: Wording): string {
  const { t, day } = wording;
  const source = [rule.source, rule.isSecondHand && t('tax.secondHand')].filter(Boolean).join(', ');
  return `${ruleName(rule, wording)}: ${t('settings.rateFrom', { rate: ruleValue(rule, wording), date: day(rule.from) })}${source && ` (${source})`}`;
}
