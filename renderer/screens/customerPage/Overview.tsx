import { type Subscription, isOver } from '@shared/billing/subscription';
import { type Minor, sumBy } from '@shared/money/money';
import { balanceOf, isDueAtDoor } from '@shared/orders/balance';
import { canOpen } from '@shared/orders/fulfil';
import type { Item, Order } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { vietQrAccount } from '@shared/payments/vietqr';
import { goodsName } from '@shared/selling/goods';
import { liveShipment } from '@shared/shipping/shipment';
import type { ReactElement } from 'react';
import { type Overview as Contents, ownDocuments, payableOn } from '../../books/queries/customerPage';
import { PostButton, Row, type Visit } from './parts';

function PayLink({
  visit: { t, money },
  id,
  amount,
}: {
  visit: Visit;
  id: string;
  amount: Minor;
}): ReactElement {
  return (
    <a className="button" href={`?pay=${encodeURIComponent(id)}`}>
      {t('customerPage.pay', { amount: money(amount) })}
    </a>
  );
}

function Download({ visit, order, item }: { visit: Visit; order: Order; item: Item }): ReactElement | null {
  const { t, day, today } = visit;
  const { expiresOn } = item.access ?? {};
  const until =
    expiresOn &&
    canOpen(order, item, expiresOn) &&
    t(expiresOn < today ? 'orders.accessExpired' : 'orders.accessExpires', { date: day(expiresOn) });
  return (
    <>
      {canOpen(order, item, today) && (
        <PostButton
          action="open"
          id={`${order.id} ${item.id}`}
          label={t('customerPage.open', { name: goodsName(item) })}
        />
      )}
      {until && <small>{`${goodsName(item)}: ${until}`}</small>}
    </>
  );
}

/** The steps from an order's total to what is left to pay, or to pay back. */
function Settlement({ visit: { t, money }, order }: { visit: Visit; order: Order }): ReactElement[] {
  const balance = balanceOf(order);
  const steps: [label: string, amount: Minor][] = [
    [t('customerPage.credited'), -order.credited - order.writtenOff],
    [t('totals.paid'), -order.paid],
    [t('totals.refunded'), order.refunded],
    [t('print.weOwe'), Math.max(0, -balance)],
    [t(isDueAtDoor(order) ? 'print.collectOnDelivery' : 'print.amountDue'), Math.max(0, balance)],
  ];
  return steps
    .filter(([, amount]) => amount !== 0)
    .map(([label, amount]) => (
      <Row key={label} label={label}>
        {money(amount)}
      </Row>
    ));
}

function OrderCard({ visit, file }: { visit: Visit; file: Contents['orders'][number] }): ReactElement {
  const { t, money, number, day } = visit;
  const { order, items, trackingLink } = file;
  const shipment = liveShipment(file);
  const toPay = payableOn(order, visit);
  const others = order.totals.total - sumBy(items, ({ amounts }) => amounts.total);
  return (
    <article className="card">
      <Row label={<h3>{order.number}</h3>}>{t(`status.${order.status}`)}</Row>
      <small>
        {[day(order.day), !isClosed(order.status) && t(`paymentStatus.${order.paymentStatus}`)]
          .filter(Boolean)
          .join(' · ')}
      </small>
      {items.map((item) => (
        <Row key={item.id} label={`${number(item.quantity)} × ${goodsName(item)}`}>
          {money(item.amounts.total)}
        </Row>
      ))}
      {others !== 0 && (
        <Row label={t(order.delivery ? 'totals.shipping' : 'totals.rounding')}>{money(others)}</Row>
      )}
      <Row label={<b>{t('totals.total')}</b>}>
        <b>{money(order.totals.total)}</b>
      </Row>
      <Settlement visit={visit} order={order} />
      {shipment && (
        <p>
          {`${t('shipping.parcel')}: `}
          {[t(`shipping.parcelStages.${shipment.stage}`), shipment.carrierName]
            .filter(Boolean)
            .join(' · ')}{' '}
          {/^https?:/.test(trackingLink) ? (
            <a href={trackingLink}>{shipment.trackingNumber}</a>
          ) : (
            shipment.trackingNumber
          )}
        </p>
      )}
      {shipment?.estimatedDelivery && shipment.stage === 'inTransit' && (
        <Row label={t('fields.estimatedDelivery')}>{day(shipment.estimatedDelivery)}</Row>
      )}
      {ownDocuments(file, visit.customer).map(({ id, kind, number: documentNumber }) => (
        <a
          key={id}
          className="button minor"
          href={`?order=${encodeURIComponent(order.id)}&document=${encodeURIComponent(id)}`}
        >
          {`${t(`print.titles.${kind}`)} ${documentNumber}`}
          {kind === 'invoice' && id !== order.invoice?.id && ` (${t('customerPage.replaced')})`}
        </a>
      ))}
      {items.map((item) => (
        <Download key={item.id} visit={visit} order={order} item={item} />
      ))}
      {toPay > 0 && <PayLink visit={visit} id={order.id} amount={toPay} />}
    </article>
  );
}

function SubscriptionCard({
  visit,
  subscription,
  nextBill,
}: {
  visit: Visit;
  subscription: Subscription;
  nextBill: Minor | undefined;
}): ReactElement {
  const { t, money, dateTime } = visit;
  const { id, goods, status, renewsAt, autoRenew, endsAtRenewal, changedTo } = subscription;
  const canChange = !isOver(subscription) && !endsAtRenewal && !changedTo;
  return (
    <article className="card">
      <Row label={<h3>{goodsName(goods)}</h3>}>{t(`billing.status.${status}`)}</Row>
      {renewsAt && status !== 'paused' && (
        <Row label={t(endsAtRenewal ? 'billing.endDate' : 'billing.renewsAt')}>{dateTime(renewsAt)}</Row>
      )}
      {nextBill !== undefined && <Row label={t('customerPage.nextBill')}>{money(nextBill)}</Row>}
      {canChange && <small>{t(autoRenew ? 'customerPage.renewalIsOn' : 'customerPage.renewalIsOff')}</small>}
      {canChange && autoRenew && (
        <PostButton isMinor action="renewalOff" id={id} label={t('customerPage.renewalOff')} />
      )}
      {canChange && (
        <details>
          <summary>{t('customerPage.cancel')}</summary>
          <PostButton isMinor action="cancel" id={id} label={t('customerPage.cancelYes')} />
        </details>
      )}
    </article>
  );
}

export function Overview({
  visit,
  contents,
  page,
}: {
  visit: Visit;
  contents: Contents;
  page: number;
}): ReactElement {
  const { t, money, dateTime, shop, customer, owes, payable, credit, dues, subscriptions } = visit;
  return (
    <>
      <div className="card">
        <Row label={t(owes < 0 ? 'print.weOwe' : 'customerPage.owes')}>
          <b className="big">{money(Math.abs(owes))}</b>
        </Row>
        {owes > payable && <Row label={t('print.collectOnDelivery')}>{money(owes - payable)}</Row>}
        {credit > 0 && <Row label={t('methods.store_credit')}>{money(credit)}</Row>}
        {payable > 0 && vietQrAccount(shop) && <PayLink visit={visit} id={customer.id} amount={payable} />}
      </div>
      {dues.length > 0 && <h2>{t('billing.unpaid')}</h2>}
      {dues.map(({ id, number, dueAt, owed, quote }) => (
        <article key={id} className="card">
          <Row label={<h3>{number}</h3>}>{money(owed)}</Row>
          <p>{quote.lines.map(goodsName).join(', ')}</p>
          <small>{`${t('billing.dueAt')} ${dateTime(dueAt)}`}</small>
          <a className="button minor" href={`?due=${encodeURIComponent(id)}`}>
            {`${t('print.titles.dueInvoice')} ${number}`}
          </a>
          {owed > 0 && <PayLink visit={visit} id={id} amount={owed} />}
        </article>
      ))}
      {subscriptions.length > 0 && <h2>{t('billing.tabs.subscriptions')}</h2>}
      {subscriptions.map((one) => (
        <SubscriptionCard
          key={one.id}
          visit={visit}
          subscription={one}
          nextBill={contents.nextBills.get(one.id)}
        />
      ))}
      <h2>{t('screens.orders')}</h2>
      {contents.orders.length === 0 && <p>{t('orders.empty')}</p>}
      {contents.orders.map((file) => (
        <OrderCard key={file.order.id} visit={visit} file={file} />
      ))}
      {contents.hasOlder && (
        <div className="card">
          <a href={`?page=${page + 1}`}>{t('customerPage.older')}</a>
        </div>
      )}
    </>
  );
}
