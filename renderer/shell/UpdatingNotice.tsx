import { Alert } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { useSession } from '../controls/session';

/** Says why reports and balances are blank while a backfill runs. */
export function UpdatingNotice(): ReactElement | null {
  const { t } = useTranslation();
  const isUpdating = useStore(useSession().books.backfill.state, ({ tasks }) => tasks.length > 0);
  return isUpdating ? (
    <Alert color="yellow" radius={0} p="xs" flex="none">
      {t('shell.updating')}
    </Alert>
  ) : null;
}
