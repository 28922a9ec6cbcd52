import type { ProductType } from '@shared/catalogue/product';
import { ORDER_STATUSES } from '@shared/orders/status';
import { tallyIds } from '@shared/orders/tallies';
import type { Mode } from '@shared/shop/shop';
import { type ReactElement, memo } from 'react';
import { useTranslation } from 'react-i18next';
import { type Counts, readCounts } from '../../../books/queries/tallies';
import { SummaryCard } from '../../../controls/SummaryCard';
import { useQuery } from '../../../controls/useQuery';
import { STATUS_COLORS, productTypeName } from '../badges';
import { setFacet, useDeskFilter } from './deskState';

interface CardProps {
  facet: 'status' | 'type';
  value: string | null;
  label: string;
  count: number | undefined;
  color?: string;
}

function Card({ facet, value, ...card }: CardProps): ReactElement {
  const isChosen = useDeskFilter(({ facets }) => (facets?.[facet] ?? null) === value);
  return (
    <SummaryCard {...card} isChosen={isChosen} onClick={() => setFacet(facet, isChosen ? null : value)} />
  );
}

function useCounts(mode: Mode): Counts {
  return useQuery(readCounts, tallyIds.orders(mode)) ?? {};
}

export const StatusCards = memo(function StatusCards({ mode }: { mode: Mode }): ReactElement {
  const counts = useCounts(mode);
  const { t } = useTranslation();
  return (
    <div className="status-cards" role="group" aria-label={t('orders.columns.status')}>
      <Card facet="status" value={null} label={t('common.all')} count={counts.all} />
      {ORDER_STATUSES.map((status) => (
        <Card
          key={status}
          facet="status"
          value={status}
          label={t(`status.${status}`)}
          count={counts[`status:${status}`]}
          color={STATUS_COLORS[status]}
        />
      ))}
    </div>
  );
});

export const TypeCards = memo(function TypeCards({ mode }: { mode: Mode }): ReactElement {
  const counts = useCounts(mode);
  const { t } = useTranslation();
  const types = Object.keys(counts).flatMap((name) =>
    name.startsWith('type:') ? [name.slice('type:'.length) as ProductType] : [],
  );
  return (
    <div className="type-cards" role="group" aria-label={t('orders.columns.type')}>
      {types.toSorted().map((type) => (
        <Card
          key={type}
          facet="type"
          value={type}
          label={productTypeName(type)}
          count={counts[`type:${type}`]}
        />
      ))}
    </div>
  );
});
