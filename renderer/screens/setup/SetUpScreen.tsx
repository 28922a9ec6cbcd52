import { Button, Center, Group, Stack, Title } from '@mantine/core';
import icon from '@resources/icons/icon.svg';
import { USUAL_PREFIX } from '@shared/documents/series';
import { LANGUAGES } from '@shared/shop/shop';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type SettingsInput, setUpShop } from '../../books/commands/shop';
import type { Books } from '../../books/db/books';
import { Choice } from '../../controls/Choice';
import { Form } from '../../controls/Fields';
import { Hint } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { setPreferences } from '../../controls/preferences';
import { switchBook } from '../../controls/restart';
import { ErrorNote, useAction } from '../../controls/useAction';
import { languageOf, usePreferences } from '../../host/preferences';
import { LANGUAGE_NAMES } from '../../language/i18n';
import { startingCarriers } from '../../seed/startingCarriers';
import { vatClasses } from '../../seed/vatClasses';
import { RestoreButtons } from '../backups/RestoreButtons';
import { ConnectDialog } from '../tills/ConnectDialog';
import { ShopFields } from './ShopFields';

export function SetUpScreen({ books }: { books: Books }): ReactElement {
  const { t } = useTranslation();
  const language = usePreferences(languageOf);
  const [typed, , change] = useDraft<Partial<SettingsInput>>({});
  const settings: SettingsInput = {
    name: '',
    country: 'VN',
    currency: 'VND',
    timeZone: 'Asia/Ho_Chi_Minh',
    language,
    pricesIncludeTax: true,
    prefix: USUAL_PREFIX,
    ...typed,
  };
  const action = useAction();
  const [isJoining, setJoining] = useState(false);
  const setUp = (): Promise<void> =>
    books.run(setUpShop, {
      ...settings,
      carriers: startingCarriers(settings.language, settings.country === 'VN'),
      taxClasses: settings.country === 'VN' ? Object.values(vatClasses(settings.language)) : [],
    });
  return (
    <Center component="main" mih="100vh" p="md">
      <Stack w={800} gap="md">
        <Group wrap="nowrap">
          <img src={icon} width={52} height={52} alt="" />
          <div style={{ flex: 1 }}>
            <Title order={1}>{t('setup.welcome')}</Title>
            <Hint>{t('setup.intro')}</Hint>
          </div>
          <Choice
            hideLabel
            label={t('settings.language')}
            options={LANGUAGES}
            labelOf={(option) => LANGUAGE_NAMES[option]}
            value={language}
            onChange={(next) => setPreferences({ language: next })}
          />
        </Group>
        <Form onSubmit={() => action.run(setUp)}>
          <Stack className="panel" p="lg">
            <ShopFields books={books} value={settings} onChange={change} />
            <ErrorNote error={action.error} />
            <Group justify="space-between">
              <Button variant="default" size="md" onClick={() => void switchBook('demo')}>
                {t('setup.tryDemo')}
              </Button>
              <Button type="submit" size="md">
                {t('setup.start')}
              </Button>
            </Group>
          </Stack>
        </Form>
        <Center>
          <Hint>{t('setup.haveShop')}</Hint>
        </Center>
        <Group justify="center" gap="xs">
          <RestoreButtons />
          <Button variant="default" onClick={() => setJoining(true)}>
            {t('tills.join')}
          </Button>
        </Group>
        {isJoining && <ConnectDialog title={t('tills.join')} onClose={() => setJoining(false)} />}
      </Stack>
    </Center>
  );
}
