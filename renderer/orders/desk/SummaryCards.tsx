import type { ProductType } from '@shared/catalogue/product';
import { ORDER_STATUSES } from '@shared/orders/status';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { SummaryCard } from '../../controls/SummaryCard';
import type { Counts } from '../../queries/tallies';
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

export function StatusCards({ counts }: { counts: Counts }): ReactElement {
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
}

export function TypeCards({ counts }: { counts: Counts }): ReactElement {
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
}
