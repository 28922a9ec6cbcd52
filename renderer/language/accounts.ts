import type { Account } from '@shared/postings/accounts';
import { type Till, activeTills, tillName } from '@shared/shop/shop';
import type { TFunction } from 'i18next';
import type { NamedEntry } from '../books/queries/postings';
import type { Rows } from '../books/queries/rows';
import { i18n } from './i18n';

export type AccountNamer = (account: Account) => string;

/** Returns a function that names accounts. In a shop with one till, the drawer is just called "Cash". */
export function accountNamer(
  tills: readonly Till[],
  funds: readonly Rows['funds'][],
  t: TFunction = i18n.t,
): AccountNamer {
  return (account) => {
    const [kind = '', id = ''] = account.split(/:(.*)/s);
    if (kind === 'expense' || kind === 'income') return id;
    if (kind === 'drawer') {
      const till = tills.find((other) => other.id === id);
      const isOnly =
        activeTills(tills).length === 1 && (!till?.heir || tills.some(({ drawer }) => drawer === id));
      return till && !isOnly ? `${t('methods.cash')} · ${tillName(till)}` : t('methods.cash');
    }
    const own = kind === 'fund' ? funds.find((fund) => fund.id === id) : undefined;
    return own?.name ?? t(`money.accounts.${(id || kind) as 'bank'}`);
  };
}

/** What a slip was for: its category, the owner, or the two accounts of a transfer. */
export function slipPurposeText(
  { from, to }: Pick<Rows['slips'], 'from' | 'to'>,
  nameOf: AccountNamer,
): string {
  const others = [from, to].filter((account) => !/^(drawer|fund):/.test(account));
  return (others.length > 0 ? others : [from, to]).map(nameOf).join(' → ');
}

function partsOf(
  { source, orderNumber, party, postings }: NamedEntry,
  nameOf: AccountNamer,
  t: TFunction,
): [number: string, ...text: (string | false | null | undefined)[]] {
  const { table, row } = source;
  if (table === 'documents') return [row.number, t(`print.entries.${row.kind}`), row.buyer?.name];
  if (table === 'transactions' && row.meta.slip)
    return [row.meta.slip, t('debts.entries.payment'), party, orderNumber];
  if (table === 'transactions')
    return [
      orderNumber,
      t(row.meta.reverses ? 'history.tender_corrected' : `money.entries.${row.type}`),
      t(`methods.${row.method}`),
      party,
    ];
  if (table === 'orders') return [row.number, t('money.entries.restock')];
  if (table === 'shipments')
    return [
      row.orderNumber,
      t(
        postings.some(({ from, to }) => from === 'compensation' || to === 'compensation')
          ? 'history.compensation_set'
          : 'history.cod_remitted',
      ),
      row.carrierName,
    ];
  if (table === 'pastOrders')
    return [row.number, t(row.marketplace ? `channels.${row.marketplace.channel}` : 'importing.history')];
  if (table === 'stockDocuments')
    return [
      row.number,
      t(`purchases.kinds.${row.kind}`),
      row.supplier?.name,
      row.reason && t(`purchases.reasons.${row.reason}`),
    ];
  if (table === 'supplierPayments')
    return [
      row.document?.number ?? '',
      t(
        row.reverses
          ? 'purchases.entries.reversal'
          : row.type === 'openingDebt'
            ? 'fields.openingDebt'
            : `purchases.money.${row.type}`,
      ),
      party,
      row.note,
    ];
  if (table === 'movements') return [row.document?.number ?? '', t('money.entries.stock'), party, row.reason];
  if (table === 'shifts')
    return [
      t('shifts.number', { sequence: row.sequence }),
      ...new Set(
        postings
          .flatMap(({ from, to }) => [from, to])
          .filter((account) => !account.startsWith('drawer:'))
          .map(nameOf),
      ),
    ];
  if (table === 'slips')
    return [
      row.number,
      row.reverses && t('money.reverses', row.reverses),
      slipPurposeText(row, nameOf),
      row.party,
      row.note,
    ];
  if (table === 'customerEntries')
    return [
      row.slip?.number ?? row.order?.number ?? '',
      t(row.slip?.reverses ? 'purchases.entries.reversal' : `debts.entries.${row.kind}`),
      party,
      row.note,
    ];
  return ['', t('money.accounts.carrierFees')];
}

export function entryText(
  entry: NamedEntry,
  nameOf: AccountNamer,
  t: TFunction = i18n.t,
): { number: string; text: string } {
  const [number, ...text] = partsOf(entry, nameOf, t);
  return { number, text: text.filter(Boolean).join(' · ') };
}
