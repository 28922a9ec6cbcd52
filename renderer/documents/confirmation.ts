import { withUnit } from '@shared/catalogue/units';
import type { Minor } from '@shared/money/money';
import { balanceOf } from '@shared/orders/balance';
import type { OrderFile } from '@shared/orders/order';
import { BANKS, type BankAccount, memoFor, transferMemo, vietQrAccount } from '@shared/payments/vietqr';
import { discountTotal, quoted } from '@shared/pricing/price';
import { goodsName } from '@shared/selling/goods';
import type { Shop } from '@shared/shop/shop';
import type { TFunction } from 'i18next';
import { contactLines, wordingFor } from './wording';

/** The order in a few lines of the shop's language, for a chat or a letter. */
export function confirmationText({ order, items }: Pick<OrderFile, 'order' | 'items'>, shop: Shop): string {
  const { t, money, number } = wordingFor(shop);
  const { delivery, totals, expectedMethod } = order;
  const due = balanceOf(order);
  const account = due > 0 && expectedMethod !== 'cod' ? vietQrAccount(shop) : null;
  const figure = (label: string, amount: Minor): string | false =>
    amount !== 0 && `${label}: ${money(amount)}`;
  return [
    t('paste.confirmation', { shop: shop.name, number: order.number }),
    ...items.map(
      (item) =>
        `• ${item.pack ? number(item.quantity) : withUnit(number(item.quantity), item)} × ${goodsName(item)}: ${money(item.amounts.subtotal)}`,
    ),
    figure(t('totals.discount'), 0 - discountTotal(totals)),
    figure(t('totals.shipping'), quoted(totals.shipping, order.pricesIncludeTax)),
    figure(t('totals.tax'), order.pricesIncludeTax ? 0 : totals.tax),
    figure(t('totals.rounding'), totals.rounding),
    `${t('totals.total')}: ${money(totals.total)}`,
    figure(t('totals.paid'), order.paid - order.refunded),
    figure(t(expectedMethod === 'cod' ? 'print.collectOnDelivery' : 'print.amountDue'), Math.max(0, due)),
    account && `${t('methods.bank_transfer')}: ${transferLines(account, order.id, t).join(' · ')}`,
    delivery &&
      `${t('print.deliverTo')}: ${[delivery.recipient, ...contactLines(delivery, shop).toReversed()].join(', ')}`,
  ]
    .filter(Boolean)
    .join('\n');
}

export function transferLines(account: BankAccount, subjectId: string, t: TFunction): string[] {
  const { bin, accountNumber, holder } = account;
  return [
    `${BANKS[bin] ?? bin} ${accountNumber}`,
    holder,
    `${t('pay.memo')}: ${memoFor(account, transferMemo(subjectId))}`,
  ].filter(Boolean);
}
