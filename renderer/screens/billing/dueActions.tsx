import { dueSubject } from '@shared/billing/dueInvoice';
import { sumBy } from '@shared/money/money';
import { emptyCart } from '@shared/selling/cart';
import { payDueInvoices } from '../../books/commands/dueInvoices';
import { requestLink } from '../../books/commands/gateways';
import { newId } from '../../books/db/ids';
import type { OwedInvoice } from '../../books/queries/billing';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { showLinkDialog } from '../payments/LinkDialog';
import { PayDialog, type Paying } from '../payments/PayDialog';
import { afterTakingPayment } from '../payments/afterPayment';
import { useCart } from '../sell/cart';
import { startCart } from '../sell/parking';

/** Takes one payment for one or more due invoices, or claims them if they are free. */
export function showDuePayment({ books, shop, formats }: Session, dues: readonly OwedInvoice[]): void {
  const [first, second] = dues;
  if (!first) return;
  const id = newId();
  const dueIds = dues.map((due) => due.id);
  const owed = sumBy(dues, (due) => due.owed);
  if (owed === 0) {
    return ask({
      title: i18n.t('billing.claim'),
      text: i18n.t('billing.claimText'),
      onYes: (once) => books.run(payDueInvoices, { dueIds }, once),
    });
  }

  const pay = async ({ tenders, gateway }: Paying): Promise<void> => {
    if (gateway) {
      await books.run(requestLink, { subject: dueSubject(first), ...gateway }, { id });
      return showLinkDialog(first.id);
    }
    const { change } = await books.run(payDueInvoices, { dueIds, tenders }, { id });
    afterTakingPayment(tenders, change, formats);
    for (const { quote, number } of dues)
      if (!quote.delivery && quote.lines.some(({ kind }) => kind === 'physical'))
        notify(i18n.t('billing.toHandOver', { number }));
  };
  openDialog(
    <PayDialog
      orderId={second ? id : first.id}
      mode={first.mode}
      isForSeveral={second !== undefined}
      customerId={first.customerId}
      due={owed}
      cashStep={dues.some(({ isInvoiced }) => isInvoiced) ? 0 : shop.cashRounding}
      terms={[]}
      onPay={pay}
    />,
  );
}

/** Turns the cart into a draft due invoice. If the cart holds an edit or an exchange, it is parked and a new one starts. */
export async function startDueCart(session: Session, customerId?: string): Promise<void> {
  const { cart } = useCart.getState();
  const isPlain =
    cart.purpose.type === 'sale' && (customerId === undefined || cart.basket.lines.length === 0);
  const start = isPlain ? cart : emptyCart(newId());
  await startCart(session, {
    ...start,
    purpose: { type: 'due' },
    basket: { ...start.basket, customerId: customerId ?? start.basket.customerId },
  });
}
