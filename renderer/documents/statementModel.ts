import { type Customer, buyerOf } from '@shared/customers/customer';
import type { Statement } from '@shared/customers/statement';
import { sellerOf } from '@shared/documents/document';
import { transferMemo, vietQrAccount } from '@shared/payments/vietqr';
import type { Shop } from '@shared/shop/shop';
import type { Day } from '@shared/time/days';
import { transferOf } from './invoiceModel';
import { listModel } from './listModel';
import type { PrintModel } from './pdf/model';
import { buyerParty, wordingFor } from './wording';

export interface StatementRequest {
  shop: Shop;
  customer: Customer;
  range: { from: Day | null; to: Day };
}

export function statementModel(
  { shop, customer, range }: StatementRequest,
  statement: Statement,
  logo: string | null,
): PrintModel {
  const wording = wordingFor(shop);
  const { t, amount, money, day, dateTime } = wording;
  const seller = sellerOf(shop);
  const { opening, closing, owed } = statement;
  const account = owed > 0 ? vietQrAccount(shop) : null;
  return listModel(
    shop,
    wording,
    {
      logo,
      title: t('print.titles.statement'),
      number: range.from ? `${day(range.from)} – ${day(range.to)}` : t('print.upTo', { date: day(range.to) }),

      parties: [buyerParty(buyerOf(customer), seller, wording)],
      columns: [
        { heading: t('common.date'), share: 0.2, align: 'left' },
        { heading: t('print.entry'), align: 'left' },
        { heading: t('print.charged'), share: 0.15, align: 'right' },
        { heading: t('print.settled'), share: 0.15, align: 'right' },
        { heading: t('print.balance'), share: 0.15, align: 'right' },
      ],
      rows: statement.entries.map((entry) => {
        const name = [
          t(`print.entries.${entry.kind}`),
          entry.method ? t(`methods.${entry.method}`) : entry.number,
        ]
          .filter(Boolean)
          .join(' · ');
        const [charged, settled] =
          entry.amount < 0 ? ['', amount(-entry.amount)] : [amount(entry.amount), ''];
        return {
          cells: [dateTime(entry.at), name, charged, settled, amount(entry.balance)],
          details: [entry.orderNumber],
          brief: { name, working: dateTime(entry.at), amount: amount(entry.amount) },
        };
      }),
      sums: [
        { label: t('print.opening'), value: amount(opening) },
        { label: t('print.closing'), value: amount(closing) },
        ...(['billed', 'deposits', 'uninvoiced', 'storeCredit'] as const)
          .filter((name) => statement[name] !== 0)
          .map((name) => ({ label: t(`print.${name}`), value: amount(statement[name]) })),
      ],
      transfer: transferOf(
        { transfer: account && { account, memo: transferMemo(customer.id) }, amountDue: owed },
        wording,
      ),
      total: { label: t(owed < 0 ? 'print.weOwe' : 'print.amountDue'), value: money(Math.abs(owed)) },
    },
    [],
  );
}
