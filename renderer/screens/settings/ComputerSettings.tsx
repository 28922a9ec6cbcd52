import { Button, Checkbox, Code, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { PAPERS } from '@shared/host/preferences';
import { LANGUAGES } from '@shared/shop/shop';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { Section } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { notifyError } from '../../controls/notify';
import { setPreferences } from '../../controls/preferences';
import { PrinterSelect } from '../../controls/printing/PrinterSelect';
import { discardDemo, switchBook } from '../../controls/restart';
import { useSession } from '../../controls/session';
import { usePreferences } from '../../host/preferences';
import { LANGUAGE_NAMES } from '../../language/i18n';
import { ReceiptPrinterSettings } from './ReceiptPrinterSettings';

export function ComputerSettings(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, language } = useSession();
  const { colorScheme, paper, printAfterSale } = usePreferences();
  const [folder, setFolder] = useState('');
  useEffect(() => {
    books.host('about', {}).then(({ dataFolder }) => setFolder(dataFolder), notifyError);
  }, [books]);
  const resetDemo = (): void =>
    ask({
      title: t('settings.resetDemo'),
      text: t('settings.resetDemoText'),
      yes: t('settings.resetDemo'),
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
            onChange={(next) => setPreferences({ language: next })}
          />
          <Choice
            label={t('settings.colours')}
            options={['auto', 'light', 'dark']}
            labelOf={(option) => t(`settings.schemes.${option}`)}
            value={colorScheme}
            onChange={(next) => setPreferences({ colorScheme: next })}
          />
        </SimpleGrid>
      </Section>
      <Section title={t('settings.printing')}>
        <SimpleGrid cols={2}>
          <Choice
            label={t('documents.paper')}
            options={PAPERS}
            labelOf={(option) => t(`documents.papers.${option}`)}
            value={paper}
            onChange={(next) => setPreferences({ paper: next })}
          />
          <PrinterSelect />
        </SimpleGrid>
        <Checkbox
          mt={6}
          label={t('settings.printAfterSale')}
          checked={printAfterSale}
          onChange={(event) => setPreferences({ printAfterSale: event.target.checked })}
        />
        <ReceiptPrinterSettings />
      </Section>
      <Section title={t('settings.data')}>
        <Text size="sm">
          {t('settings.dataHint')} <Code>{folder}</Code>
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
