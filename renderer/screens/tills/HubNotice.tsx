import { Alert, Button, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { create } from 'zustand';
import { LinkTo } from '../../controls/LinkTo';
import { Warning } from '../../controls/Page';
import { notifyError } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useAction } from '../../controls/useAction';
import { host } from '../../host/host';
import { useHubStatus } from './hubStatus';

export function RejoinButton(): ReactElement {
  const { t } = useTranslation();
  const action = useAction(notifyError);
  return (
    <Button
      size="xs"
      variant="default"
      loading={action.busy}
      onClick={() => action.run(() => host('rejoinHub', {}).then(() => location.reload()))}
    >
      {t('tills.rejoin')}
    </Button>
  );
}

/** Warns when this till can no longer sync with the others. It shows nothing while the hub is only unreachable. */
export function HubNotice(): ReactElement | null {
  const { t } = useTranslation();
  const { shop } = useSession();
  const state = useHubStatus()?.state;
  const cannotRead = useIsTooOld();
  const problem =
    state === 'forked' || state === 'released' ? state : state === 'tooOld' || cannotRead ? 'tooOld' : null;
  if (state === 'locked' && !shop.isDemo)
    return (
      <Warning radius={0} flex="none">
        {t('tills.problems.locked')}{' '}
        <LinkTo screen="settings" id="tills">
          {t('tills.enterAgain')}
        </LinkTo>
      </Warning>
    );
  if (shop.isDemo || !problem) return null;
  return (
    <Alert color={problem === 'tooOld' ? 'yellow' : 'red'} radius={0} p="xs" flex="none">
      <Group gap="sm">
        {t(`tills.problems.${problem}`)} {problem !== 'tooOld' && <RejoinButton />}
      </Group>
    </Alert>
  );
}

/** Set when another till's entry is of a kind that this Tillbook does not know. */
export const useIsTooOld = create<boolean>(() => false);
