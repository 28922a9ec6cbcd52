import { Indicator, UnstyledButton } from '@mantine/core';
import { useNetwork } from '@mantine/hooks';
import { IconRefresh, IconWifiOff } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { countSync } from '../../books/queries/online';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useOutbox } from '../../controls/useOutbox';
import { useQuery } from '../../controls/useQuery';
import { useHubStatus } from '../tills/hubStatus';

/** Shows how many jobs are waiting to be sent, and how many items need someone's attention. */
export function SyncIndicator({ isCurrent }: { isCurrent: boolean }): ReactElement | null {
  const { t } = useTranslation();
  const { shop } = useSession();
  const { connections, lastFailures } = useOutbox();
  const { online } = useNetwork();
  const { waiting = 0, toSee = 0 } = useQuery(countSync, shop.mode) ?? {};
  const hub = useHubStatus()?.state;
  const isCutOff =
    (hub === 'unreachable' && !shop.isDemo) ||
    Object.values(lastFailures).some(({ code }) => code === 'offline') ||
    (!online && connections.length === 0);
  if (!isCutOff && connections.length + waiting + toSee === 0) return null;

  return (
    <UnstyledButton
      className="rail-link"
      aria-current={isCurrent ? 'page' : undefined}
      title={isCutOff ? t('shell.offlineHint') : undefined}
      onClick={() => go('sync')}
    >
      <Indicator
        label={toSee || waiting}
        color={toSee > 0 ? 'red.9' : 'gray.7'}
        size={16}
        zIndex={1}
        disabled={toSee + waiting === 0}
      >
        {isCutOff ? <IconWifiOff size={22} stroke={1.7} /> : <IconRefresh size={22} stroke={1.7} />}
      </Indicator>
      {t(isCutOff ? 'shell.offline' : 'screens.sync')}
    </UnstyledButton>
  );
}
