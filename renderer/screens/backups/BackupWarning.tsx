import { DAY } from '@shared/online/timing';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { LinkTo } from '../../controls/LinkTo';
import { Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useHostValue } from '../../controls/useHostValue';
import { readBackups } from './files';

const OLD_AFTER = 7 * DAY;

export function BackupWarning(): ReactElement | null {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const status = useHostValue(readBackups).value;
  const [now] = useState(Date.now);
  if (
    shop.isDemo ||
    !status ||
    (status.outsideAt && now - Date.parse(status.outsideAt) < OLD_AFTER && !status.failure)
  )
    return null;
  return (
    <Warning>
      {status.failure
        ? t('backups.failed')
        : status.outsideAt
          ? t('backups.old', { time: formats.dateTime(status.outsideAt) })
          : t('backups.neverOutside')}{' '}
      <LinkTo screen="settings" id="backups">
        {t('settings.tabs.backups')}
      </LinkTo>
    </Warning>
  );
}
