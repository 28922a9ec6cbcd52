import { Alert, Button, Group, Loader, Stack, Text } from '@mantine/core';
import type { UpdateStatus } from '@shared/host/about';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../../books/commands/staff';
import { Dialog } from '../../controls/Dialog';
import { CheckField } from '../../controls/Fields';
import { LinkTo } from '../../controls/LinkTo';
import { Hint, Section, Warning } from '../../controls/Page';
import { useNavigation } from '../../controls/navigation';
import { preferencesSaved, setPreferences } from '../../controls/preferences';
import { useSession } from '../../controls/session';
import { ActionButton, ErrorNote, useAction } from '../../controls/useAction';
import { onHostEvent } from '../../host/events';
import { host, isDesktop } from '../../host/host';
import { usePreferences } from '../../host/preferences';
import { useCart } from '../sell/cart';

function useUpdate(): UpdateStatus {
  const [status, setStatus] = useState<UpdateStatus>({ state: 'noFeed' });
  useEffect(() => {
    if (isDesktop) host('readUpdate', {}).then(setStatus, () => undefined);
    return onHostEvent((event) => event.type === 'update' && setStatus(event.status));
  }, []);
  return status;
}

/** The notice is hidden on the sell screen, where it would shift the layout while the cashier is working. */
export function UpdateNotice(): ReactElement | null {
  const { t } = useTranslation();
  const update = useUpdate();
  const isOn = usePreferences(({ checksForUpdates }) => checksForUpdates);
  const isInTheWay = useNavigation(({ place }) => place.screen === 'sell' || place.id === 'about');
  if (update.state !== 'ready' || !isOn || isInTheWay) return null;
  return (
    <Alert radius={0} p="xs" flex="none">
      {t('settings.updates.states.ready', update)}{' '}
      <LinkTo screen="settings" id="about">
        {t('settings.updates.title')}
      </LinkTo>
    </Alert>
  );
}

function InstallButton(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const isSelling = useCart(({ cart }) => cart.basket.lines.length > 0);
  const [isInstalling, setInstalling] = useState(false);
  const action = useAction();
  const install = async (): Promise<void> => {
    await books.run(permit, 'settings');
    setInstalling(true);
    await host('installUpdate', {}).finally(() => setInstalling(false));
  };
  return (
    <>
      {isSelling && <Warning>{t('settings.updates.finishSale')}</Warning>}
      <ErrorNote error={action.error} />
      <Button w="fit-content" disabled={isSelling} onClick={() => action.run(install)}>
        {t('settings.updates.install')}
      </Button>
      {isInstalling && (
        <Dialog title={t('settings.updates.title')} hidesScreen>
          <Group gap="sm" role="status">
            <Loader size="sm" /> {t('settings.updates.installing')}
          </Group>
        </Dialog>
      )}
    </>
  );
}

export function Updates(): ReactElement | null {
  const { t } = useTranslation();
  const { books } = useSession();
  const update = useUpdate();
  const isOn = usePreferences(({ checksForUpdates }) => checksForUpdates);
  const action = useAction();
  if (update.state === 'noFeed') return null;

  const turn = async (checksForUpdates: boolean): Promise<void> => {
    await books.run(permit, 'owner');
    setPreferences({ checksForUpdates });
    await preferencesSaved();
    await host('checkForUpdate', {});
  };
  return (
    <Section title={t('settings.updates.title')}>
      <CheckField
        label={t('settings.updates.optIn')}
        value={isOn}
        onChange={(next) => action.run(() => turn(next))}
      />
      <Hint>{t('settings.updates.hint')}</Hint>
      <ErrorNote error={action.error} />
      {isOn && (
        <Stack gap={6}>
          {update.state !== 'idle' && (
            <Text size="sm" fw={600} role="status">
              {t(`settings.updates.states.${update.state}`, {
                version: '',
                percent: 0,
                detail: '',
                ...update,
              })}
            </Text>
          )}
          {update.state === 'ready' && <InstallButton />}
          {['idle', 'current', 'failed'].includes(update.state) && (
            <ActionButton w="fit-content" action={() => host('checkForUpdate', {})}>
              {t('sync.checkNow')}
            </ActionButton>
          )}
        </Stack>
      )}
    </Section>
  );
}
