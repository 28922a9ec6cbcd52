import { billingTallyIds } from '@shared/billing/tallies';
import type { ProductType } from '@shared/catalogue/product';
import { sumBy } from '@shared/money/money';
import { ageDebt } from '@shared/reports/debts';
import { type Dimension, IMPORTED, REST } from '@shared/reports/sums';
import { shopDay } from '@shared/time/days';
import type { ParseKeys } from 'i18next';
import { type DayRange, readByName, readDays, readDebtors, readTotals } from '../../books/queries/reports';
import { listCodHolders } from '../../books/queries/shipping';
import { readCounts } from '../../books/queries/tallies';
import type { Session } from '../../controls/session';
import { i18n, translateKey } from '../../language/i18n';
import { productTypeName } from '../orders/badges';
import { type ReportColumn, type ReportTable, type ValueKind, share } from './report';

const { t } = i18n;

type Build = (session: Session, range: DayRange) => Promise<ReportTable>;

const column = (heading: string, kind: ValueKind, of: string | ReportColumn['of']): ReportColumn => ({
  heading,
  kind,
  of: typeof of === 'string' ? (measures) => measures[of] ?? 0 : of,
});

type Label = (name: string, session: Session) => string;
type Layout = Pick<ReportTable, 'columns' | 'charted'>;

/** A report of one dimension, its largest row first. `layout` is a function so that it follows the language. */
function byName(dimension: Dimension, heading: ParseKeys, label: Label, layout: () => Layout): Build {
  return async (session, range) => {
    const { columns, charted } = layout();
    const rows = [...(await readByName(session.books.db, session.shop.mode, dimension, range))]
      .filter(([, measures]) => columns.some(({ of }) => of(measures)))
      .map(([name, measures]) => ({ label: label(name, session), measures }))
      .toSorted((a, b) => (charted.of(b.measures) ?? 0) - (charted.of(a.measures) ?? 0));
    return { heading: t(heading), columns, charted, rows };
  };
}

function sales(first: ReportColumn): Layout {
  const net = column(t('reports.net'), 'money', ({ gross = 0, returns = 0 }) => gross - returns);
  const columns = [
    first,
    column(t('reports.gross'), 'money', 'gross'),
    column(t('reports.returns'), 'money', 'returns'),
    net,
    column(t('reports.tax'), 'money', 'tax'),
  ];
  return { columns, charted: net };
}

const invoicesSold = (): Layout => sales(column(t('shifts.invoices'), 'count', 'invoices'));
const goodsSold = (): Layout => sales(column(t('fields.quantity'), 'quantity', 'quantity'));

function productLabel(key: string): string {
  if (key === REST) return t('reports.rest');
  const split = key.indexOf('\n');
  const name = key.slice(split + 1);
  return split > 0 ? `${name} · ${key.slice(0, split)}` : name;
}

function orImported(label: Label): Label {
  return (name, session) =>
    name === IMPORTED ? t('importing.history') : name === REST ? t('reports.rest') : label(name, session);
}

function counted(): Layout {
  const amount = column(t('fields.amount'), 'money', 'amount');
  return { columns: [column(t('reports.count'), 'count', 'count'), amount], charted: amount };
}

const day: Build = async ({ books, shop, formats }, range) => {
  const days = await readDays(books.db, shop.mode, 'day', range);
  return {
    heading: t('common.date'),
    ...invoicesSold(),
    isTimeSeries: true,
    rows: days.map(({ day: date, counts }) => ({ label: formats.day(date), day: date, measures: counts })),
  };
};

function tenders(): Layout {
  const kept = column(t('reports.kept'), 'money', ({ taken = 0, refunded = 0 }) => taken - refunded);
  const columns = [
    column(t('reports.payments'), 'count', 'count'),
    column(t('shifts.taken'), 'money', 'taken'),
    column(t('totals.refunded'), 'money', 'refunded'),
    kept,
  ];
  return { columns, charted: kept };
}

const byMethod = byName('tender', 'fields.method', (name) => translateKey(`methods.${name}`), tenders);

const tender: Build = async (session, range) => {
  const table = await byMethod(session, range);
  const payers = await readTotals(session.books.db, session.shop.mode, 'payer', range);
  return { ...table, stats: [{ label: t('reports.payers'), kind: 'count', value: payers.size }] };
};

const debts: Build = async ({ books, shop }) => {
  const total = column(t('totals.total'), 'money', 'total');
  const bands = [
    t('reports.age', { from: 0, to: 30 }),
    t('reports.age', { from: 31, to: 60 }),
    t('reports.age', { from: 61, to: 90 }),
    t('reports.older', { from: 90 }),
  ];
  const debtors = await readDebtors(books.db, shop);
  const today = shopDay(new Date().toISOString(), shop.timeZone);
  const apart = column(t('customers.unbilled'), 'money', 'unbilled');
  return {
    heading: t('common.customer'),
    columns: [...bands.map((heading, band) => column(heading, 'money', String(band))), total, apart],
    charted: total,
    rows: debtors.map((debtor) => ({
      label: debtor.name,
      measures: {
        ...Object.fromEntries(ageDebt(debtor, today).entries()),
        total: debtor.total,
        unbilled: debtor.unbilled,
      },
    })),
  };
};

const cod: Build = async ({ books, shop }, range) => {
  const parcels = await readByName(books.db, shop.mode, 'carrier', range);
  const holders = new Map(
    (await listCodHolders(books.db, shop.mode)).map((holder) => [holder.carrier?.id ?? '', holder]),
  );
  const held = column(t('cod.held'), 'money', 'held');
  return {
    heading: t('fields.carrier'),
    charted: held,
    columns: [
      column(t('reports.sent'), 'count', 'sent'),
      column(t('customers.delivered'), 'count', 'delivered'),
      column(t('customers.returned'), 'count', 'returned'),
      column(t('reports.returnRate'), 'percent', ({ delivered = 0, returned = 0 }) =>
        share(returned, delivered + returned),
      ),
      column(t('cod.fees'), 'money', 'fees'),
      column(t('cod.due'), 'money', 'due'),
      held,
    ],
    rows: [...new Set([...holders.keys(), ...parcels.keys()])].map((id) => {
      const holder = holders.get(id);
      return {
        label: holder?.carrier?.name ?? t('shipping.noCarrier'),
        measures: { ...parcels.get(id), due: holder?.due ?? 0, held: holder?.held ?? 0 },
      };
    }),
  };
};

const recurring: Build = async ({ books: { db }, shop: { mode }, formats }, range) => {
  const { monthly = 0 } = await readCounts(db, billingTallyIds.subscriptions(mode));
  const all = await readDays(db, mode, 'subscribers', { from: '0000-00-00', to: range.to });
  const gained = (days: typeof all): number =>
    sumBy(days, ({ counts: { started = 0, ended = 0 } }) => started - ended);
  const days = all.filter((row) => row.day >= range.from);
  const atStart = gained(all) - gained(days);
  const change = column(t('reports.change'), 'count', ({ started = 0, ended = 0 }) => started - ended);
  return {
    heading: t('common.date'),
    isTimeSeries: true,
    charted: change,
    columns: [
      column(t('reports.started'), 'count', 'started'),
      column(t('reports.ended'), 'count', 'ended'),
      change,
    ],
    rows: days.map((row) => ({ label: formats.day(row.day), day: row.day, measures: row.counts })),
    stats: [
      { label: t('reports.monthly'), kind: 'money', value: monthly },
      { label: t('reports.atStart'), kind: 'count', value: atStart },
      { label: t('reports.atEnd'), kind: 'count', value: gained(all) },
      {
        label: t('reports.churn'),
        kind: 'percent',
        value: share(
          sumBy(days, ({ counts }) => counts.ended ?? 0),
          atStart,
        ),
      },
    ],
  };
};

function refundLabel(name: string): string {
  const [cause, ...reason] = name.split('\n');
  return cause === IMPORTED
    ? t('importing.history')
    : [translateKey(`print.causes.${cause}`), ...reason].filter(Boolean).join(': ');
}

function margins(): Layout {
  const margin = column(t('reports.names.margin'), 'money', ({ costed = 0, cost = 0 }) => costed - cost);
  const columns = [
    column(t('print.beforeTax'), 'money', 'costed'),
    column(t('fields.cost'), 'money', 'cost'),
    margin,
    column('%', 'percent', ({ costed = 0, cost = 0 }) => share(costed - cost, costed)),
  ];
  return { columns, charted: margin };
}

function taxes(): Layout {
  const base = column(t('print.beforeTax'), 'money', 'base');
  return { columns: [base, column(t('print.taxAmount'), 'money', 'tax')], charted: base };
}

const typeLabel = orImported((name) => productTypeName(name as ProductType));
const channelLabel = orImported((name) => translateKey(`channels.${name}`));
const rateLabel = orImported((name, { formats }) =>
  name === 'exempt' ? t('print.exempt') : `${formats.number(name)}%`,
);
const staffLabel: Label = (name) =>
  name.startsWith('\n') ? translateKey([`history.actors.${name.slice(1)}`, 'importing.history']) : name;
const discountLabel: Label = (name) =>
  name.startsWith('coupon:')
    ? t('totals.coupon', { code: name.slice('coupon:'.length) })
    : translateKey(`reports.discounts.${name}`);

export const REPORTS = {
  day,
  product: byName('product', 'print.item', productLabel, goodsSold),
  type: byName('type', 'orders.columns.type', typeLabel, goodsSold),
  channel: byName('channel', 'fields.channel', channelLabel, invoicesSold),
  tender,
  staff: byName('staff', 'history.actors.admin', staffLabel, invoicesSold),
  discounts: byName('discount', 'fields.discount', discountLabel, counted),
  refunds: byName('refund', 'fields.reason', refundLabel, counted),
  tax: byName('tax', 'print.taxRate', rateLabel, taxes),
  margin: byName('margin', 'print.item', productLabel, margins),
  debts,
  cod,
  recurring,
} satisfies Record<string, Build>;

export type ReportName = keyof typeof REPORTS;
