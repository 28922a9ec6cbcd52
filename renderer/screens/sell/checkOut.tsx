import { dec } from '@shared/money/money';
import type { RestTerm } from '@shared/orders/place';
import { Refusal, found } from '@shared/refusal';
import { agreed } from '@shared/selling/quote';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { handOver } from '../../books/commands/orders';
import { type SaleResult, editOrder, ringUpSale } from '../../books/commands/sales';
import { readRow } from '../../books/queries/rows';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { notifyError } from '../../controls/notify';
import { type Session, useSession } from '../../controls/session';
import { printPdfs } from '../../documents/print';
import { issuedDocument } from '../../documents/printables';
import { usePreferences } from '../../host/preferences';
import { i18n } from '../../language/i18n';
import { RaiseDialog } from '../billing/RaiseDialog';
import { showLinkDialog } from '../payments/LinkDialog';
import { PayDialog, type Paying } from '../payments/PayDialog';
import { openDrawerFor } from '../payments/afterPayment';
import { replaceCart, useCart } from './cart';
import { type CartQuote, quoteCart, useCartQuote } from './cartQuote';

async function printAtOnce({ books }: Session, { invoiceId, invoiceNumber }: SaleResult): Promise<void> {
  const { printAfterSale, paper, printer } = usePreferences.getState();
  if (!printAfterSale || !invoiceId || !invoiceNumber) return;
  const invoice = issuedDocument(books, { id: invoiceId, number: invoiceNumber });
  if (await printPdfs([await invoice.render(paper)], printer)) await invoice.onPrinted?.();
}

/** Finishes a sale whose payment link is paid while the customer waits: hands over counter goods, and prints. */
async function finishAtCounter(session: Session, sale: SaleResult, isAtCounter: boolean): Promise<void> {
  const { books } = session;
  const { status, kinds, invoice } = found(await readRow(books.db, 'orders', sale.orderId));
  if (isAtCounter && status === 'confirmed' && !kinds.includes('digital'))
    await books.run(handOver, { orderId: sale.orderId });
  await printAtOnce(session, {
    ...sale,
    invoiceId: invoice?.id ?? null,
    invoiceNumber: invoice?.number ?? null,
  });
}

function SaleDialog({ opening }: { opening: CartQuote }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const live = useCartQuote();
  const { cart, totals, delivery, customer, shortages } = live?.cart.id === opening.cart.id ? live : opening;
  const exchange = cart.purpose.type === 'exchange' ? cart.purpose : null;
  const terms: RestTerm[] = [
    ...(delivery ? (['cod'] as const) : []),
    'transfer',
    'later',
    ...(customer ? (['account'] as const) : []),
  ];

  const due = totals.total - (exchange?.credit ?? 0);
  const { books, shop } = session;

  const ringUp = async (paying: Paying): Promise<void> => {
    // Send the latest basket with the total on screen. If an item was scanned just now they differ, and the sale
    // is refused.
    const { basket } = useCart.getState().cart;
    const sale = await books.run(
      ringUpSale,
      { ...paying, basket, expectedTotal: totals.total, exchange },
      { id: cart.id },
    );
    replaceCart(undefined, sale);
    // The sale is already saved, so a printer failure only shows a message.
    openDrawerFor(paying.tenders);
    printAtOnce(session, sale).catch(notifyError);
    if (!paying.gateway) return;
    const isAtCounter = basket.channel === 'counter' && !basket.delivery;
    showLinkDialog(sale.orderId, () => finishAtCounter(session, sale, isAtCounter).catch(notifyError));
  };
  return (
    <PayDialog
      orderId={cart.id}
      due={due}
      cashStep={shop.cashRounding}
      terms={terms}
      mode={shop.mode}
      customerId={customer?.id ?? null}
      deposits={cart.deposits}
      isOnAccount={customer !== null && due > 0 && (exchange?.offDebt ?? 0) > 0}
      warnings={shortages.map(({ name, available }) =>
        t('sell.oversell', { name, quantity: session.formats.number(available) }),
      )}
      onPay={ringUp}
    />
  );
}

/** The cart's one main action: take payment, or save the order being edited. */
export async function checkOut(session: Session): Promise<void> {
  const quote = await quoteCart(session, useCart.getState().cart);
  agreed(quote, null);
  const isBilled = quote.cart.purpose.type === 'due' || quote.lines.some(({ plan }) => plan);
  if (isBilled && !quote.customer) throw new Refusal('needsCustomer');
  if (quote.cart.purpose.type === 'due') return openDialog(<RaiseDialog opening={quote} />);
  const [shortage] = quote.shortages;
  if (shortage && session.shop.overselling === 'block' && quote.cart.purpose.type !== 'exchange') {
    throw new Refusal('notEnoughStock', { name: shortage.name, quantity: dec(shortage.available).toFixed() });
  }
  const { id, purpose, basket } = quote.cart;
  if (purpose.type !== 'edit') return openDialog(<SaleDialog opening={quote} />);

  const invoice = (await readRow(session.books.db, 'orders', purpose.orderId))?.invoice;
  const total = session.formats.money(quote.totals.total);
  const isRetaxed = quote.context.editing?.items.some((item) =>
    quote.lines.some((line) => line.id === item.id && line.taxRate !== item.taxRate),
  );
  const text = invoice
    ? i18n.t('sell.saveEditInvoiced', { total, number: invoice.number })
    : i18n.t('sell.saveEditText', { total });
  ask({
    title: i18n.t('sell.saveEditTitle', { number: purpose.orderNumber }),
    text: isRetaxed ? `${text} ${i18n.t('sell.taxChanged')}` : text,
    yes: i18n.t('sell.saveEdit'),
    onYes: async () => {
      await session.books.run(
        editOrder,
        { orderId: purpose.orderId, revision: purpose.revision, basket, expectedTotal: quote.totals.total },
        { id },
      );
      replaceCart();
      go('orders', purpose.orderId);
    },
  });
}
