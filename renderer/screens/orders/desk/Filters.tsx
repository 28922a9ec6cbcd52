import { Button, Group } from '@mantine/core';
import { PAYMENT_STATUSES } from '@shared/orders/status';
import { PAYMENT_METHODS } from '@shared/payments/tender';
import { CHANNELS } from '@shared/selling/basket';
import { type ReactElement, memo } from 'react';
import { useTranslation } from 'react-i18next';
import { type FacetName, type OrderFilter, facetsIn } from '../../../books/queries/orders';
import { DayField } from '../../../controls/DayField';
import { SearchBox } from '../../../controls/SearchBox';
import { useSession } from '../../../controls/session';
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

function Query(): ReactElement {
  const { t } = useTranslation();
  return (
    <SearchBox
      autoFocus
      placeholder={t('orders.search')}
      value={useDeskFilter(({ query = '' }) => query)}
      onChange={(query) => useDeskFilter.setState({ query })}
    />
  );
}

interface SelectProps {
  label: string;
  /** The label of the empty option. */
  none?: string;
  options: readonly { value: string; label: string }[];
  value: string | null | undefined;
  onChange: (value: string | null) => void;
}

/** A plain `<select>`, because the order list opens with several and Mantine's Select renders slowly. */
function Select({ label, none = label, options, value, onChange }: SelectProps): ReactElement {
  return (
    <select
      className="desk-select"
      aria-label={label}
      value={value ?? ''}
      onChange={({ target }) => onChange(target.value || null)}
    >
      {[{ value: '', label: none }, ...options].map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

function Facet({
  name,
  ...choices
}: { name: FacetName } & Pick<SelectProps, 'label' | 'options'>): ReactElement {
  return (
    <Select
      {...choices}
      value={useDeskFilter(({ facets }) => facets?.[name])}
      onChange={(value) => setFacet(name, value)}
    />
  );
}

function OtherMode(): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const other = shop.mode === 'live' ? 'test' : 'live';
  return (
    <Select
      label={t('orders.mode')}
      none={t(`orders.modes.${shop.mode}`)}
      options={[{ value: other, label: t(`orders.modes.${other}`) }]}
      value={useDeskFilter(({ mode }) => (mode === other ? other : null))}
      onChange={(mode) => useDeskFilter.setState({ mode: mode ? other : undefined })}
    />
  );
}

function Bound({ end }: { end: 'from' | 'to' }): ReactElement {
  const { t } = useTranslation();
  return (
    <DayField
      w={112}
      aria-label={t(`fields.${end}`)}
      placeholder={t(`fields.${end}`)}
      value={useDeskFilter((filter) => filter[end])}
      onChange={(next) => useDeskFilter.setState({ [end]: next ?? '' })}
    />
  );
}

/** Each field subscribes to its own part of the filter, so typing in one does not render the others. */
export const Filters = memo(function Filters(): ReactElement {
  const { t } = useTranslation();
  const { shop, tills } = useSession();
  const choices = tillChoices(tills);
  return (
    <Group gap={6}>
      <Query />
      <Facet
        name="payment"
        label={t('orders.columns.payment')}
        options={PAYMENT_STATUSES.map((value) => ({ value, label: t(`paymentStatus.${value}`) }))}
      />
      <Facet
        name="method"
        label={t('fields.method')}
        options={PAYMENT_METHODS.map((value) => ({ value, label: t(`methods.${value}`) }))}
      />
      <Facet
        name="channel"
        label={t('fields.channel')}
        options={CHANNELS.map((value) => ({ value, label: t(`channels.${value}`) }))}
      />
      {choices.length > 1 && <Facet name="till" label={t('tills.till')} options={choices} />}
      {!shop.isDemo && <OtherMode />}
      <Bound end="from" />
      <Bound end="to" />
    </Group>
  );
});
