import type { OrderFile } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readRows } from '../../../books/queries/rows';
import { Labelled } from '../../../controls/Figures';
import { LinkTo } from '../../../controls/LinkTo';
import { Section } from '../../../controls/Page';
import { useSession } from '../../../controls/session';
import { useLiveQuery } from '../../../controls/useLiveQuery';
import { useRow } from '../../../controls/useQuery';
import { SubscriptionBadge } from '../../billing/badges';

/** Links to the due invoice, subscriptions and other orders that are related to an order. */
export function LineageLinks({ file: { order, items } }: { file: OrderFile }): ReactElement | null {
  const { t } = useTranslation();
  const { db } = useSession().books;
  const { id, parentId, dueNumber, upgradedFrom, upgradedTo, subscriptionId } = order;
  const parent = useRow('orders', parentId);
  const subscriptions = useLiveQuery(
    () =>
      readRows(db, 'subscriptions', [
        subscriptionId ?? '',
        ...items.filter(({ plan }) => plan).map((item) => item.id),
      ]),
    [db, subscriptionId, items],
  );
  const orders = [
    [t('billing.parent'), parent],
    [t('billing.upgradedFrom'), upgradedFrom],
    [t('billing.upgradedTo'), upgradedTo],
  ] as const;
  if (order.type === 'payment' && !dueNumber) return null;

  return (
    <Section title={t('screens.billing')}>
      {dueNumber && (
        <Labelled label={t('billing.dueInvoice')}>
          <LinkTo screen="billing" id={id}>
            {dueNumber}
          </LinkTo>
        </Labelled>
      )}
      {[...new Map(subscriptions?.map((row) => [row.id, row])).values()].map((row) => (
        <Labelled key={row.id} label={t('billing.subscription')}>
          <LinkTo screen="billing" id={`subscription:${row.id}`}>
            {goodsName(row.goods)}
          </LinkTo>{' '}
          <SubscriptionBadge subscription={row} />
        </Labelled>
      ))}
      {orders.map(
        ([label, other]) =>
          other && (
            <Labelled key={label} label={label}>
              <LinkTo screen="orders" id={other.id}>
                {other.number}
              </LinkTo>
            </Labelled>
          ),
      )}
    </Section>
  );
}
