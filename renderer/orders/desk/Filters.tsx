import { Button, Group } from '@mantine/core';
import { PAYMENT_STATUSES } from '@shared/orders/status';
import { PAYMENT_METHODS } from '@shared/payments/tender';
import { CHANNELS } from '@shared/selling/basket';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../../app/session';
import { PickOne } from '../../controls/Choice';
import { DayField } from '../../controls/DayField';
import { SearchBox } from '../../controls/Page';
import { type FacetName, type OrderFilter, facetsIn } from '../../queries/orders';
import { tillChoices } from '../../tills/hubStatus';
import { clearFilters, setFacet, useDeskFilter } from './deskState';

export function isFiltered(filter: OrderFilter): boolean {
  return Boolean(filter.query || filter.from || filter.to) || facetsIn(filter).length > 0;
}

export function ClearFilters(): ReactElement {
  const { t } = useTranslation();
  return (
    <Button variant="light" size="xs" onClick={clearFilters}>
      {t('orders.clearFilters')}
    </Button>
  );
}

export function Filters({ filter }: { filter: OrderFilter }): ReactElement {
  const { t } = useTranslation();
  const { shop, tills } = useSession();
  const choices = tillChoices(tills);
  const facet = <Value extends string>(
    name: FacetName,
    label: string,
    values: readonly Value[],
    labelOf: (value: Value) => string,
  ): ReactElement => (
    <PickOne<string>
      w={132}
      aria-label={label}
      none={label}
      options={values.map((value) => ({ value, label: labelOf(value) }))}
      value={filter.facets?.[name]}
      onChange={(value) => setFacet(name, value)}
    />
  );
  const day = (end: 'from' | 'to'): ReactElement => (
    <DayField
      w={112}
      aria-label={t(`fields.${end}`)}
      placeholder={t(`fields.${end}`)}
      value={filter[end]}
      onChange={(next) => useDeskFilter.setState({ [end]: next ?? '' })}
    />
  );
  const otherMode = shop.mode === 'live' ? 'test' : 'live';
  return (
    <Group gap={6}>
      <SearchBox
        autoFocus
        flex={1}
        miw={170}
        placeholder={t('orders.search')}
        value={filter.query ?? ''}
        onChange={(query) => useDeskFilter.setState({ query })}
      />
      {facet('payment', t('orders.columns.payment'), PAYMENT_STATUSES, (status) =>
        t(`paymentStatus.${status}`),
      )}
      {facet('method', t('fields.method'), PAYMENT_METHODS, (method) => t(`methods.${method}`))}
      {facet('channel', t('fields.channel'), CHANNELS, (channel) => t(`channels.${channel}`))}
      {choices.length > 1 && (
        <PickOne
          w={110}
          aria-label={t('tills.till')}
          none={t('tills.till')}
          options={choices}
          value={filter.facets?.till}
          onChange={(value) => setFacet('till', value)}
        />
      )}
      {!shop.isDemo && (
        <PickOne
          aria-label={t('orders.mode')}
          none={t(`orders.modes.${shop.mode}`)}
          options={[{ value: otherMode, label: t(`orders.modes.${otherMode}`) }]}
          value={filter.mode === otherMode ? otherMode : null}
          onChange={(mode) => useDeskFilter.setState({ mode: mode ?? undefined })}
        />
      )}
      {day('from')}
      {day('to')}
    </Group>
  );
}
