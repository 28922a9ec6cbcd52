import { itemName } from '@shared/catalogue/product';
import { unitText } from '@shared/catalogue/units';
import { sumBy } from '@shared/money/money';
import type { Account } from '@shared/postings/accounts';
import { isExpense, isIncome } from '@shared/postings/profit';
import { limitOn, ruleOn } from '@shared/tax/rules';
import { type Holding, stockCardOf } from '@shared/tax/stockCard';
import { COST_GROUPS, costGroupOf } from '@shared/tax/taxpayer';
import { percentOf, profitRuleOf, worksheetOf } from '@shared/tax/worksheet';
import { readAll } from '../../books/queries/rows';
import { readStockFlows } from '../../books/queries/stock';
import { readCosts, readMoneyBooks, readTaxPeriod } from '../../books/queries/tax';
import { type AccountNamer, accountNamer, entryText } from '../../language/accounts';
import { translateKey } from '../../language/i18n';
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
import { revenueRows, totalOf } from './revenueBooks';

const FEES: readonly Account[] = ['carrierFees', 'gatewayFees', 'platformFees'];

async function namerOf({ books: { db }, wording }: BookRequest): Promise<AccountNamer> {
  return accountNamer(await readAll(db, 'tills'), await readAll(db, 'funds'), wording.t);
}

export async function bookS2c(request: BookRequest): Promise<BookTable> {
  const { books, shop, taxpayer, range, wording } = request;
  const { t, day, money } = wording;
  const period = await readTaxPeriod(books, shop, taxpayer, range);
  const [{ expenses, days }, nameOf] = [await readCosts(books.db, shop, range), await namerOf(request)];
  const isBarred = ({ isCash, amount, entry }: (typeof expenses)[number]): boolean =>
    isCash && Math.abs(amount) >= limitOn(taxpayer.rules, 'cashlessFrom', entry.day);
  const daily = (accounts: readonly Account[]): BookRow[] =>
    days.flatMap((posted) =>
      accounts.flatMap((account) => {
        const amount = posted.changes.get(account);
        return amount ? [{ cells: ['', day(posted.day), nameOf(account), amount] }] : [];
      }),
    );
  const groups = (['goods', ...COST_GROUPS] as const).map((group) => {
    const slips = expenses
      .filter((expense) => !isBarred(expense) && group === costGroupOf(taxpayer, expense.category))
      .map(({ entry, amount }): BookRow => {
        const { number, text } = entryText(entry, nameOf, t);
        return { cells: [number, day(entry.day), text, amount] };
      });
    const rows = [...daily(group === 'goods' ? ['costOfGoods'] : group === 'services' ? FEES : []), ...slips];
    return { group, rows, total: sumBy(rows, ({ cells }) => Number(cells[3])) };
  });

  const [revenue, costs] = [totalOf(period.revenue), sumBy(groups, ({ total }) => total)];
  const rule = profitRuleOf(taxpayer, worksheetOf(taxpayer, period).yearRevenue, range.to);
  const cashless = ruleOn(taxpayer.rules, 'cashlessFrom', range.to);
  const barred = expenses.filter(isBarred);
  const others = [...new Set(days.flatMap(({ changes }) => [...changes.keys()]))]
    .filter(
      (account) =>
        isIncome(account) ||
        (isExpense(account) && !account.startsWith('expense:') && !FEES.includes(account)),
    )
    .map((account) => ({ account, amount: sumBy(days, ({ changes }) => changes.get(account) ?? 0) }))
    .filter(({ amount }) => amount !== 0);
  return {
    columns: [...voucherColumns(wording), amountColumn(t('tax.columns.amount'))],
    rows: [
      strongRow(`1. ${t('tax.revenue')}`, revenue),
      ...revenueRows(period.revenue, wording),
      strongRow(`2. ${t('tax.costs')}`, costs),
      ...groups.flatMap(({ group, rows, total }, at) => [
        strongRow(`${LETTERS[at]}) ${t(`tax.costGroups.${group}`)}`, total),
        ...rows,
      ]),
      strongRow(`3. ${t('tax.difference')}`, revenue - costs),
      strongRow(
        `4. ${t('tax.pit')}${rule ? ` (${ruleValue(rule, wording)})` : ''}`,
        rule ? percentOf(Math.max(0, revenue - costs), rule.value) : t('tax.noRate'),
      ),
    ],
    notes: [
      ...(barred.length > 0
        ? [
            t('tax.paidInCash', {
              names: barred
                .map(({ entry, amount }) => `${entryText(entry, nameOf, t).number} (${money(amount)})`)
                .join(', '),
            }),
          ]
        : []),
      ...(others.length > 0
        ? [
            t('tax.notCounted', {
              names: others
                .map(({ account, amount }) => `${nameOf(account)} (${money(Math.abs(amount))})`)
                .join(', '),
            }),
          ]
        : []),
      t('tax.beforeRelief'),
      ...[rule, cashless].flatMap((used) => (used ? [ruleNote(used, wording)] : [])),
    ],
  };
}

export async function bookS2d({ books, shop, range, wording }: BookRequest): Promise<BookTable> {
  const { t, day } = wording;
  const pair = ({ quantity, value }: Holding, sign = 1): BookCell[] => [
    sign * Number(quantity) || 0,
    sign * value || 0,
  ];
  const flows = await readStockFlows(books, shop, range);
  const rows = flows.flatMap((flow): BookRow[] => {
    const { product, variant } = flow;
    const card = stockCardOf(flow);
    const [unit, none] = [unitText(product) || t('tax.piece'), ['', '']];
    return [
      strongRow([itemName({ product, variant }), variant.sku].filter(Boolean).join(' · ')),
      { cells: ['', '', t('tax.opening'), unit, '', ...none, ...none, ...pair(card.opening)] },
      ...card.entries.map((entry): BookRow => {
        const isOut = entry.quantity.startsWith('-');
        const price = isOut
          ? Number(card.price)
          : Math.round((100 * entry.value) / Number(entry.quantity)) / 100;
        const moved = isOut ? [...none, ...pair(entry, -1)] : [...pair(entry), ...none];
        const text = translateKey(`stock.kinds.${entry.kind}`, { lng: shop.language });
        return { cells: [entry.number, day(entry.day), text, unit, price, ...moved, ...pair(entry.left)] };
      }),
      strongRow(t('tax.inPeriod'), '', '', ...pair(card.in), ...pair(card.out)),
      strongRow(
        t('tax.closing'),
        unit,
        Number(card.price),
        ...none,
        ...none,
        ...pair(card.closing),
        flow.cost === null ? t('tax.noCost') : '',
      ),
    ];
  });
  const sides = (['in', 'out', 'left'] as const).flatMap((side) => [
    amountColumn(`${t(`tax.sides.${side}`)}: ${t('tax.columns.quantity')}`, 0.055),
    amountColumn(`${t(`tax.sides.${side}`)}: ${t('tax.columns.value')}`, 0.095),
  ]);
  return {
    columns: [
      ...voucherColumns(wording, 0.62),
      { heading: t('tax.columns.unit'), share: 0.04 },
      amountColumn(t('print.unitPrice'), 0.08),
      ...sides,
      { heading: t('fields.note'), share: 0.06 },
    ],
    rows,
    notes: [t('tax.periodAverage')],
  };
}

export async function bookS2e(request: BookRequest): Promise<BookTable> {
  const { books, shop, range, wording } = request;
  const { t, day } = wording;
  const nameOf = await namerOf(request);
  const rows = (await readMoneyBooks(books.db, shop, range)).flatMap(
    ({ account, opening, lines }): BookRow[] => {
      const [moneyIn, moneyOut] = [
        sumBy(lines, ({ change }) => Math.max(0, change)),
        sumBy(lines, ({ change }) => Math.max(0, -change)),
      ];
      return [
        strongRow(nameOf(account)),
        strongRow(t('tax.opening'), opening),
        ...lines.map(({ entry, change, ...line }): BookRow => {
          const { number, text } = entry
            ? entryText(entry, nameOf, t)
            : { number: '', text: t(change > 0 ? 'tax.takings' : 'tax.refunds') };
          return { cells: [number, day(line.day), text, ...(change > 0 ? [change, ''] : ['', -change])] };
        }),
        strongRow(t('tax.inPeriod'), moneyIn, moneyOut),
        strongRow(t('tax.closing'), opening + moneyIn - moneyOut),
      ];
    },
  );
  return {
    columns: [
      ...voucherColumns(wording, 0.9),
      amountColumn(t('tax.columns.moneyIn'), 0.16),
      amountColumn(t('tax.columns.moneyOut'), 0.16),
    ],
    rows,
    notes: [],
  };
}
