import { Alert, Button, Group } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { useSession } from '../controls/session';
import { errorText } from '../language/errors';

/** Says why older orders and long lists may take a moment while the history loads from a checkpoint. */
export function LoadingNotice(): ReactElement | null {
  const { t } = useTranslation();
  const { state } = useSession().books.loader;
  const percent = useStore(state, ({ done, total }) =>
    done < total ? Math.floor((100 * done) / total) : null,
  );
  const error = useStore(state, (loader) => loader.error);
  if (percent === null) return null;
  return (
    <Alert color={error ? 'yellow' : 'gray'} role="status" radius={0} p="xs" flex="none">
      {error ? (
        <Group gap="sm">
          {t('shell.historyStopped')} {errorText(error)}
          <Button size="xs" variant="default" onClick={() => location.reload()}>
            {t('common.tryAgain')}
          </Button>
        </Group>
      ) : (
        t('shell.loadingHistory', { percent })
      )}
    </Alert>
  );
}
