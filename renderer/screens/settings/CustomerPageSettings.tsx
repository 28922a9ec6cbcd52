import { Code, Text } from '@mantine/core';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import { serveLinks } from '../../books/customerLinks';
import { TextField } from '../../controls/Fields';
import { Section, Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useHostValue } from '../../controls/useHostValue';
import { SettingsForm } from './ShopSettings';

export function CustomerPageSettings(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const { value } = useHostValue(useCallback(() => serveLinks(books), [books]));
  const { port, isMoved } = value ?? {};
  return (
    <SettingsForm>
      {({ bind }) => (
        <Section title={t('customerPage.title')} hint={t('customerPage.settingsHint')}>
          <Text size="sm">
            {t(port ? 'customerPage.servedAt' : 'customerPage.isOff')}{' '}
            {port && <Code>{`http://127.0.0.1:${port}`}</Code>}
          </Text>
          {isMoved && <Warning>{t('customerPage.portTaken')}</Warning>}
          <TextField
            label={t('fields.customerPageAddress')}
            placeholder="https://"
            {...bind('customerPageAddress')}
          />
        </Section>
      )}
    </SettingsForm>
  );
}
