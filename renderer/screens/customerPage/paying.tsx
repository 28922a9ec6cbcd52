import type { ApiAnswer } from '@shared/api/relay';
import type { Minor } from '@shared/money/money';
import { GATEWAYS, type GatewayName, takesCurrency } from '@shared/online/connection';
import { type GatewayPayment, isUnsettled } from '@shared/payments/gatewayPayment';
import { BANKS, memoFor, transferMemo, vietQrAccount, vietQrPayload } from '@shared/payments/vietqr';
import { found } from '@shared/refusal';
import type { Mode } from '@shared/shop/shop';
import { requestLink } from '../../books/commands/gateways';
import type { RunOptions } from '../../books/db/books';
import { payableOn } from '../../books/queries/customerPage';
import { paymentsOf } from '../../books/queries/online';
import { QrCode } from '../../controls/QrCode';
import { BackLink, PostButton, Row, type Visit, messageAnswer, pageAnswer, redirect } from './parts';

interface Bill {
  label: string;
  amount: Minor;
  /** Null for the whole balance, which only a transfer can pay. */
  subject: { type: 'order' | 'dueInvoice'; id: string; mode: Mode } | null;
}

function billOf({ orders, dues, customer, payable, t }: Visit, id: string): Bill {
  if (id === customer.id) return { label: t('print.amountDue'), amount: payable, subject: null };
  const due = dues.find((one) => one.id === id);
  if (due)
    return { label: due.number, amount: due.owed, subject: { type: 'dueInvoice', id, mode: due.mode } };
  const order = found(orders.find((one) => one.id === id));
  return {
    label: order.number,
    amount: payableOn(order, { payable }),
    subject: { type: 'order', id, mode: order.mode },
  };
}

async function gatewaysFor({ books, shop }: Visit, { subject }: Bill): Promise<GatewayName[]> {
  const { connections } = await books.host('listConnections', { book: books.book });
  return GATEWAYS.filter(
    (name) =>
      takesCurrency(name, shop.currency) &&
      connections.some(({ provider, mode }) => provider === name && mode === subject?.mode),
  );
}

async function latestLink(
  { books }: Visit,
  id: string,
  { amount }: Bill,
): Promise<GatewayPayment | undefined> {
  return (await paymentsOf(books.db, id)).findLast(
    (payment) => isUnsettled(payment) && payment.isWanted && !payment.cardId && payment.amount === amount,
  );
}

export async function payPage(visit: Visit, id: string): Promise<ApiAnswer> {
  const { t, money, shop } = visit;
  const bill = billOf(visit, id);
  if (bill.amount <= 0) return messageAnswer(visit, 200, t('customerPage.nothingToPay'));
  const [account, gateways] = [vietQrAccount(shop), await gatewaysFor(visit, bill)];
  const link = bill.subject ? await latestLink(visit, id, bill) : undefined;
  const payWith = (provider: GatewayName): string =>
    t('customerPage.payWith', { name: t(`providers.${provider}`) });
  const content = (
    <>
      <div className="card">
        <Row label={bill.label}>
          <b className="big">{money(bill.amount)}</b>
        </Row>
        {link?.state === 'waiting' && <p role="status">{t('customerPage.makingLink')}</p>}
        {link && /^https?:/.test(link.url) && (
          <a className="button" href={link.url}>
            {t('customerPage.goOn', { name: t(`providers.${link.provider}`) })}
          </a>
        )}
        {gateways
          .filter((provider) => provider !== link?.provider)
          .map((provider) => (
            <PostButton
              key={provider}
              isMinor={Boolean(link)}
              action="pay"
              id={id}
              provider={provider}
              label={payWith(provider)}
            />
          ))}
        {!account && !link && gateways.length === 0 && <p>{t('customerPage.askTheShop')}</p>}
      </div>
      {account && (
        <div className="card">
          <p>{t('customerPage.scan')}</p>
          <div className="qr">
            <QrCode size={240} label="VietQR" text={vietQrPayload(account, bill.amount, transferMemo(id))} />
          </div>
          <Row label={BANKS[account.bin] ?? account.bin}>
            <span className="copy">{account.accountNumber}</span>
          </Row>
          <small>{account.holder}</small>
          <Row label={t('pay.memo')}>
            <span className="copy">{memoFor(account, transferMemo(id))}</span>
          </Row>
        </div>
      )}
      <div className="card">
        <BackLink visit={visit} />
      </div>
    </>
  );
  return pageAnswer(visit, content, { refreshes: link?.state === 'waiting' });
}

/** A link that is open already is used again, so pressing twice makes only one. */
export async function askForLink(
  visit: Visit,
  id: string,
  name: string,
  options: RunOptions,
): Promise<ApiAnswer> {
  const bill = billOf(visit, id);
  const provider = found((await gatewaysFor(visit, bill)).find((gateway) => gateway === name));
  if (bill.amount > 0 && (await latestLink(visit, id, bill))?.provider !== provider)
    await visit.books.run(requestLink, { subject: found(bill.subject), provider }, options);
  return redirect(`?pay=${encodeURIComponent(id)}`);
}
