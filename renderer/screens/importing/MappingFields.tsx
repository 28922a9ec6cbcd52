import { SimpleGrid } from '@mantine/core';
import { type Field, HEADINGS } from '@shared/importing/fields';
import type { Mapping } from '@shared/importing/mapping';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { PickOne } from '../../controls/Choice';
import { useSession } from '../../controls/session';
import { type OpenImport, remap } from './importState';

/** Fields that few exports have, such as Tillbook's own. They are shown only when the sheet has them. */
const RARE: readonly Field[] = [
  'parent',
  'unitName',
  'tracksStock',
  'length',
  'width',
  'height',
  'productType',
  'shippingClass',
  'archived',
  'plan',
  'id',
  'moreAddresses',
  'saleStarts',
  'saleEnds',
  'weightUnit',
  'taxable',
  'otherStatus',
  'cancelledAt',
];

/** The fields that a marketplace's orders are built from. */
const OF_LINES: readonly Field[] = [
  'number',
  'date',
  'status',
  'item',
  'sku',
  'quantity',
  'unitPrice',
  'returned',
];

export function MappingFields({ mapping, headings, marketplace }: OpenImport): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const { kind, columns, decimalMark, isDayFirst } = mapping;
  const options = headings.map((heading, index) => ({
    value: String(index),
    label: heading || String(index + 1),
  }));
  const fields = (
    Object.keys({ ...HEADINGS[kind], ...(marketplace && HEADINGS.marketplace) }) as Field[]
  ).filter((field) => field in columns || (marketplace ? OF_LINES.includes(field) : !RARE.includes(field)));
  const change = (changes: Partial<Mapping>): void => void remap(shop, changes);

  return (
    <SimpleGrid cols={6} spacing="xs" verticalSpacing={4}>
      {fields.map((field) => (
        <PickOne
          key={field}
          size="xs"
          label={t(`columns.${field}`)}
          none="—"
          options={options}
          value={columns[field]?.toString()}
          onChange={(index) =>
            change({ columns: { ...columns, [field]: index === null ? undefined : Number(index) } })
          }
        />
      ))}
      {kind !== 'customers' && (
        <PickOne
          size="xs"
          label={t('importing.numbers')}
          none={t('importing.byTheFile')}
          options={[
            { value: '.', label: '1,234.50' },
            { value: ',', label: '1.234,50' },
          ]}
          value={decimalMark}
          onChange={(mark) => change({ decimalMark: mark })}
        />
      )}
      {kind === 'orders' && (
        <PickOne
          size="xs"
          label={t('importing.dates')}
          none={t('importing.byTheFile')}
          options={[
            { value: 'day', label: '31/12/2026' },
            { value: 'month', label: '12/31/2026' },
          ]}
          value={isDayFirst === null ? null : isDayFirst ? 'day' : 'month'}
          onChange={(first) => change({ isDayFirst: first && first === 'day' })}
        />
      )}
    </SimpleGrid>
  );
}
