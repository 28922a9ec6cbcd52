import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { LinkTo } from '../../controls/LinkTo';
import { Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useOutbox } from '../../controls/useOutbox';

/** Names the providers whose keys are stored on this computer but cannot be read. */
export function LockedNotice(): ReactElement | null {
  const { t } = useTranslation();
  const { shop } = useSession();
  const names = useOutbox()
    .connections.filter(({ isLocked, mode }) => isLocked && mode === shop.mode)
    .map(({ provider }) => t(`providers.${provider}`));
  if (names.length === 0) return null;
  return (
    <Warning radius={0} flex="none">
      {t('connections.lockedNotice', { names: names.join(', ') })}{' '}
      <LinkTo screen="settings" id="connections">
        {t('connections.enterAgain')}
      </LinkTo>
    </Warning>
  );
}
