import { ActionIcon, Group } from '@mantine/core';
import type { Cycle } from '@shared/billing/plan';
import { SERVICE_STATUSES, SUBSCRIPTION_STATUSES } from '@shared/billing/status';
import { type Subscription, isOver, isRunning } from '@shared/billing/subscription';
import { billingTallyIds } from '@shared/billing/tallies';
import { formatPhone } from '@shared/customers/phone';
import { dec } from '@shared/money/money';
import { found } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import { IconChevronDown } from '@tabler/icons-react';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { findSubscriptions } from '../../books/queries/billing';
import type { Paging } from '../../books/queries/lists';
import { readCounts } from '../../books/queries/tallies';
import { ExportButton } from '../../controls/ExportButton';
import { Detail } from '../../controls/Figures';
import { type ListColumn, ListTable } from '../../controls/ListTable';
import { Empty } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { SummaryCard } from '../../controls/SummaryCard';
import { useSession } from '../../controls/session';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { cycleText } from '../../documents/planWording';
import { productTypeName } from '../orders/badges';
import { SubscriptionDetails } from './SubscriptionDetails';
import { SERVICE_COLORS, SUBSCRIPTION_COLORS, ServiceBadge, SubscriptionBadge } from './badges';

interface Card {
  facet: string;
  label: string;
  color?: string;
}

/** The subscriptions, or only those that are services, under cards that count and filter them. */
export function SubscriptionList({ isServices }: { isServices: boolean }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [query, setQuery] = useState('');
  const [status, setStatus] = useState<string | null>(null);
  const [plan, setPlan] = useState<string | null>(null);
  const [openId, setOpenId] = useState<string | null>(null);
  const whole = isServices ? 'service' : 'all';
  const counts = useQuery(readCounts, billingTallyIds.subscriptions(shop.mode)) ?? {};
  const paged = usePaged(
    useCallback(
      (paging: Paging) =>
        findSubscriptions(
          books,
          shop,
          { query, facets: [plan, status, whole].filter((facet) => facet !== null) },
          paging,
        ),
      [books, shop, query, plan, status, whole],
    ),
  );

  const statuses: Card[] = isServices
    ? SERVICE_STATUSES.map((name) => ({
        facet: `service:${name}`,
        label: t(`billing.service.${name}`),
        color: SERVICE_COLORS[name],
      }))
    : SUBSCRIPTION_STATUSES.map((name) => ({
        facet: `status:${name}`,
        label: t(`billing.status.${name}`),
        color: SUBSCRIPTION_COLORS[name],
      }));
  const plans = Object.keys(counts).flatMap((facet) => {
    const [, count, interval, name] = /^plan:(\d+)\|(\w+)\|(.*)$/s.exec(facet) ?? [];
    if (!name) return [];
    const cycle = { interval: interval as Cycle['interval'], count: Number(count) };
    return [{ facet, label: `${name} · ${cycleText(cycle, t)}` }];
  });
  plans.sort((a, b) => a.label.localeCompare(b.label));
  /** A click on the chosen card clears the filter. */
  const cardsFor = (
    cards: Card[],
    chosen: string | null,
    choose: (facet: string | null) => void,
  ): ReactElement[] =>
    cards.map(({ facet, ...card }) => (
      <SummaryCard
        key={facet}
        {...card}
        count={counts[facet]}
        isChosen={chosen === facet}
        onClick={() => choose(chosen === facet ? null : facet)}
      />
    ));
  const toggle = ({ id }: Subscription): void => setOpenId(id === openId ? null : id);

  const billingColumns: ListColumn<Subscription>[] = [
    { heading: t('orders.columns.type'), cell: ({ goods }) => productTypeName(goods.productType) },
    { heading: t('billing.cycle'), cell: ({ terms }) => cycleText(terms, t) },
    {
      heading: t('fields.price'),
      isAmount: true,
      cell: ({ terms, goods }) => formats.price(dec(terms.price).times(goods.quantity).toFixed()),
    },
    { heading: t('orders.columns.status'), cell: (row) => <SubscriptionBadge subscription={row} /> },
    {
      heading: t('billing.renewsAt'),
      cell: (row) =>
        isRunning(row) &&
        row.renewsAt && (
          <>
            {formats.exactTime(row.renewsAt)}
            {row.endsAtRenewal && <Detail>{t('billing.endsThen')}</Detail>}
          </>
        ),
    },
    {
      heading: t('billing.autoRenew'),
      cell: (row) => !isOver(row) && t(row.autoRenew ? 'common.yes' : 'common.no'),
    },
  ];
  const serviceColumns: ListColumn<Subscription>[] = [
    { heading: t('orders.columns.status'), cell: (row) => <ServiceBadge subscription={row} /> },
    { heading: t('fields.reference'), cell: ({ service }) => service?.reference },
    {
      heading: t('billing.endDate'),
      cell: ({ endedAt, billedTo }) => formats.dateTime(found(endedAt ?? billedTo)),
    },
  ];

  return (
    <>
      <div className="status-cards" role="group" aria-label={t('orders.columns.status')}>
        <SummaryCard
          label={t('common.all')}
          count={counts[whole]}
          isChosen={status === null}
          onClick={() => setStatus(null)}
        />
        {cardsFor(statuses, status, setStatus)}
      </div>
      <Group gap={6} align="flex-start" wrap="nowrap">
        <div className="type-cards" role="group" aria-label={t('billing.plan')}>
          {!isServices && cardsFor(plans, plan, setPlan)}
        </div>
        <SearchBox
          style={{ flex: '0 0 320px' }}
          placeholder={t('billing.search')}
          value={query}
          onChange={setQuery}
        />
        <ExportButton read={paged.read} layout={(layouts, session) => layouts.subscriptions(session)} />
      </Group>
      <ListTable
        paged={paged}
        onOpen={toggle}
        detailsOf={(row) => row.id === openId && <SubscriptionDetails subscription={row} />}
        isFiltered={Boolean(counts[whole])}
        empty={
          <Empty
            title={t(isServices ? 'billing.noServices' : 'billing.empty')}
            hint={t(isServices ? 'billing.noServicesHint' : 'billing.emptyHint')}
          />
        }
        columns={[
          {
            heading: t('common.customer'),
            cell: ({ customer }) => (
              <>
                <b>{customer?.name ?? t('common.walkIn')}</b>
                <Detail>{customer?.email}</Detail>
              </>
            ),
          },
          {
            heading: t('fields.phone'),
            cell: ({ customer }) => (
              <span style={{ whiteSpace: 'nowrap' }}>{formatPhone(customer?.phone ?? '', shop.country)}</span>
            ),
          },
          { heading: t('billing.plan'), cell: ({ goods }) => goodsName(goods) },
          ...(isServices ? serviceColumns : billingColumns),
          {
            heading: '',
            width: 44,
            cell: (row) => (
              <ActionIcon
                variant="subtle"
                color="gray"
                aria-label={t('billing.showDetails')}
                aria-expanded={row.id === openId}
                onClick={() => toggle(row)}
              >
                <IconChevronDown size={16} />
              </ActionIcon>
            ),
          },
        ]}
      />
    </>
  );
}
