import { Button, Code, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { PAPERS } from '@shared/host/preferences';
import { LANGUAGES } from '@shared/shop/shop';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { CheckField } from '../../controls/Fields';
import { Section } from '../../controls/Page';
import { bindTo } from '../../controls/bind';
import { ask } from '../../controls/confirm';
import { setPreferences } from '../../controls/preferences';
import { PrinterSelect } from '../../controls/printing/PrinterSelect';
import { discardDemo, switchBook } from '../../controls/restart';
import { useSession } from '../../controls/session';
import { useHostValue } from '../../controls/useHostValue';
import { usePreferences } from '../../host/preferences';
import { LANGUAGE_NAMES } from '../../language/i18n';
import { ReceiptPrinterSettings } from './ReceiptPrinterSettings';

export function ComputerSettings(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, language } = useSession();
  const bind = bindTo(usePreferences(), setPreferences);
  const about = useHostValue(useCallback(() => books.host('about', {}), [books])).value;
  const resetDemo = (): void =>
    ask({
      title: t('settings.resetDemo'),
      text: t('settings.resetDemoText'),
      danger: true,
      onYes: () => discardDemo(books).then(() => switchBook('demo')),
    });

  return (
    <Stack gap="sm">
      <Section title={t('settings.appearance')}>
        <SimpleGrid cols={2}>
          <Choice
            label={t('settings.language')}
            options={LANGUAGES}
            labelOf={(option) => LANGUAGE_NAMES[option]}
            value={language}
            onChange={bind('language').onChange}
          />
          <Choice
            label={t('settings.colours')}
            options={['auto', 'light', 'dark']}
            labelOf={(option) => t(`settings.schemes.${option}`)}
            {...bind('colorScheme')}
          />
        </SimpleGrid>
      </Section>
      <Section title={t('settings.printing')}>
        <SimpleGrid cols={2}>
          <Choice
            label={t('documents.paper')}
            options={PAPERS}
            labelOf={(option) => t(`documents.papers.${option}`)}
            {...bind('paper')}
          />
          <PrinterSelect />
        </SimpleGrid>
        <CheckField mt={6} label={t('settings.printAfterSale')} {...bind('printAfterSale')} />
        <ReceiptPrinterSettings />
      </Section>
      <Section title={t('settings.data')}>
        <Text size="sm">
          {t('settings.dataHint')} <Code>{about?.dataFolder}</Code>
        </Text>
        <Group gap="xs">
          <Button variant="default" onClick={() => void switchBook(shop.isDemo ? 'shop' : 'demo')}>
            {t(shop.isDemo ? 'shell.leaveDemo' : 'setup.tryDemo')}
          </Button>
          {shop.isDemo && (
            <Button variant="default" onClick={resetDemo}>
              {t('settings.resetDemo')}
            </Button>
          )}
        </Group>
      </Section>
    </Stack>
  );
}
