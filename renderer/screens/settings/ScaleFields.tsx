import { SimpleGrid, TagsInput } from '@mantine/core';
import { NO_SCALE, type Scale } from '@shared/catalogue/barcodes';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { AmountField, CountField } from '../../controls/NumberFields';
import { Section } from '../../controls/Page';
import { bindTo } from '../../controls/bind';

export function ScaleFields({
  value = NO_SCALE,
  onChange,
}: {
  value?: Scale;
  onChange: (scale: Scale) => void;
}): ReactElement {
  const { t } = useTranslation();
  const bind = bindTo(value, (changes) => onChange({ ...value, ...changes }));
  return (
    <Section title={t('catalogue.scale')} hint={t('catalogue.scaleHint')}>
      <SimpleGrid cols={2} spacing="sm">
        <TagsInput label={t('fields.weightPrefixes')} splitChars={[',', ' ']} {...bind('weightPrefixes')} />
        <TagsInput label={t('fields.pricePrefixes')} splitChars={[',', ' ']} {...bind('pricePrefixes')} />
        {value.weightPrefixes.length + value.pricePrefixes.length > 0 && (
          <CountField label={t('fields.codeDigits')} {...bind('codeDigits', 0)} />
        )}
        {value.pricePrefixes.length > 0 && (
          <AmountField label={t('fields.priceStep')} {...bind('priceStep', 0)} />
        )}
      </SimpleGrid>
    </Section>
  );
}
