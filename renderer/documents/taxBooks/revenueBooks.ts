import { sumBy } from '@shared/money/money';
import { type Revenue, gathered } from '@shared/tax/revenue';
import { ACTIVITIES } from '@shared/tax/rules';
import { type ActivityTax, type Worksheet, worksheetOf } from '@shared/tax/worksheet';
import { readSales } from '../../books/queries/reports';
import { readTaxPeriod } from '../../books/queries/tax';
import type { Wording } from '../wording';
import {
  type BookCell,
  type BookRequest,
  type BookRow,
  type BookTable,
  LETTERS,
  amountColumn,
  ruleNote,
  ruleValue,
  strongRow,
  voucherColumns,
} from './book';

const IN_SEQUENCE = new Intl.Collator('en', { numeric: true });

export function totalOf(parts: readonly Revenue[]): number {
  return sumBy(parts, ({ amount }) => amount);
}

/** The document numbers as ranges, with one range for each till's series. */
function voucherOf({ numbers }: Revenue): string {
  const ends = new Map<string, [first: string, last: string]>();
  for (const number of numbers.toSorted(IN_SEQUENCE.compare)) {
    const series = /^(.*-)\d+$/.exec(number)?.[1] ?? '';
    ends.set(series, [ends.get(series)?.[0] ?? number, number]);
  }
  return [...ends.values()].map((range) => [...new Set(range)].join(' … ')).join('; ');
}

function textOf({ amount, marketplace, numbers }: Revenue, { t }: Wording): string {
  const what = t(amount < 0 ? 'tax.returns' : 'tax.sales', { total: new Set(numbers).size });
  return marketplace ? `${t(`channels.${marketplace}`)}: ${what}` : what;
}

/** One row for a day's sales, and one for its returns. */
export function revenueRows(parts: readonly Revenue[], wording: Wording): BookRow[] {
  return gathered(parts, ({ day, marketplace }) => [day, marketplace]).map((part) => ({
    cells: [voucherOf(part), wording.day(part.day), textOf(part, wording), part.amount],
  }));
}

async function notesOf(
  { books, shop, range, wording }: BookRequest,
  sheet: Worksheet,
  hasPit = true,
): Promise<string[]> {
  const { t, money } = wording;
  const unset = sheet.activities.filter(({ vat, pit }) => vat === null || pit === null);
  const { tax } = await readSales(books.db, shop.mode, range);
  return [
    ...(unset.length > 0
      ? [
          t('tax.rateMissing', {
            names: unset.map(({ activity }) => t(`tax.activities.${activity}`)).join(', '),
          }),
        ]
      : []),
    ...(tax === 0 ? [] : [t('tax.chargedVat', { amount: money(tax) })]),
    ...(sheet.standing === 'taxed' ? [] : [t(`tax.standing.${sheet.standing}`)]),
    t('tax.yearRevenue', { amount: money(sheet.yearRevenue) }),
    ...sheet.rules
      .filter(({ name }) => hasPit || name.startsWith('vat'))
      .map((rule) => ruleNote(rule, wording)),
  ];
}

function taxCell(amount: number | null, { t }: Wording): BookCell {
  return amount ?? t('tax.noRate');
}

export async function bookS1a({ books, shop, taxpayer, range, wording }: BookRequest): Promise<BookTable> {
  const { t } = wording;
  const { revenue } = await readTaxPeriod(books, shop, taxpayer, range);
  return {
    columns: [
      { heading: t('tax.columns.day'), share: 0.14 },
      { heading: t('tax.columns.text') },
      amountColumn(t('tax.columns.amount')),
    ],
    rows: [
      ...revenueRows(revenue, wording).map(({ cells: [number, day = '', text, amount = 0] }) => ({
        cells: [day, `${text}: ${number}`, amount],
      })),
      { cells: ['', t('tax.total'), totalOf(revenue)], isStrong: true },
    ],
    notes: [],
  };
}

function vatText({ vatRules, vatBase, revenue }: ActivityTax, wording: Wording): string {
  const { t, amount } = wording;
  const rates = vatRules.map((rule) =>
    rule.name === 'vatCut' ? t('tax.cutBy', { rate: ruleValue(rule, wording) }) : ruleValue(rule, wording),
  );
  const working = [vatBase !== revenue && t('tax.onBase', { amount: amount(vatBase) }), ...rates].filter(
    Boolean,
  );
  return `${t('tax.vat')} (${working.join(', ') || '—'})`;
}

/** Book S2a, or without income tax S2b. */
export async function bookByActivity(request: BookRequest, hasPit: boolean): Promise<BookTable> {
  const { books, shop, taxpayer, range, wording } = request;
  const { t, amount } = wording;
  const period = await readTaxPeriod(books, shop, taxpayer, range);
  const sheet = worksheetOf(taxpayer, period);
  const rows = sheet.activities.flatMap((figures, at): BookRow[] => {
    const { activity, revenue, vat, pit, pitRule, allowance } = figures;
    const working = [
      pitRule && ruleValue(pitRule, wording),
      allowance > 0 && t('tax.lessAllowance', { amount: amount(allowance) }),
    ];
    return [
      strongRow(`${at + 1}. ${t(`tax.activities.${activity}`)}`),
      ...revenueRows(
        period.revenue.filter((part) => part.activity === activity && !part.marketplace),
        wording,
      ),
      strongRow(`${t('tax.total')} (${at + 1})`, revenue),
      strongRow(vatText(figures, wording), taxCell(vat, wording)),
      ...(hasPit
        ? [strongRow(`${t('tax.pit')} (${working.filter(Boolean).join(', ')})`, taxCell(pit, wording))]
        : []),
    ];
  });
  const withheld = period.revenue.filter(({ marketplace }) => marketplace);
  return {
    columns: [...voucherColumns(wording), amountColumn(t('tax.columns.amount'))],
    rows: [
      ...rows,
      ...(withheld.length > 0
        ? [
            strongRow(t('tax.withheld')),
            ...revenueRows(withheld, wording),
            strongRow(t('tax.total'), sheet.withheld),
          ]
        : []),
      strongRow(t('tax.vatDue'), sheet.vat),
      ...(hasPit && sheet.pitRelief > 0 ? [strongRow(t('tax.relief'), -sheet.pitRelief)] : []),
      ...(hasPit ? [strongRow(t('tax.pitDue'), sheet.pit - sheet.pitRelief)] : []),
    ],
    notes: await notesOf(request, sheet, hasPit),
  };
}

/** The figures for section I of form 01/CNKD. */
export async function worksheetBook(request: BookRequest): Promise<BookTable> {
  const { books, shop, taxpayer, range, wording } = request;
  const { t } = wording;
  const sheet = worksheetOf(taxpayer, await readTaxPeriod(books, shop, taxpayer, range));
  const sum = (name: 'vatBase' | 'revenue' | 'allowance'): number =>
    sumBy(sheet.activities, (row) => row[name]);
  const headings = ['11', '12', '13', '14', '15', '16', '17'] as const;
  return {
    columns: [
      { heading: t('tax.activity') },
      ...headings.map((code) => amountColumn(`[${code}] ${t(`tax.boxes.${code}`)}`, 0.105)),
    ],
    rows: [
      ...sheet.activities.map(({ activity, vatBase, vat, revenue, allowance, pit }) => ({
        cells: [
          `(${LETTERS[ACTIVITIES.indexOf(activity)]}) ${t(`tax.activities.${activity}`)}`,
          sheet.standing === 'under' ? revenue : vatBase,
          '',
          '',
          taxCell(vat, wording),
          revenue,
          allowance,
          taxCell(pit, wording),
        ],
      })),
      {
        cells: [
          `[18] ${t('tax.total')}`,
          sum(sheet.standing === 'under' ? 'revenue' : 'vatBase'),
          '',
          '',
          sheet.vat,
          sum('revenue'),
          sum('allowance'),
          sheet.pit,
        ],
        isStrong: true,
      },
      { cells: [`[19] ${t('tax.relief')}`, '', '', '', 0, '', '', sheet.pitRelief] },
      {
        cells: [`[20] ${t('tax.payable')}`, '', '', '', sheet.vat, '', '', sheet.pit - sheet.pitRelief],
        isStrong: true,
      },
      ...(sheet.withheld === 0 ? [] : [{ cells: [t('tax.withheld'), sheet.withheld] }]),
    ],
    notes: [
      ...(await notesOf(request, sheet)),
      ...(taxpayer.kind === 'onProfit' ? [t('tax.prepaid')] : []),
      t('tax.emptyBoxes'),
    ],
  };
}
