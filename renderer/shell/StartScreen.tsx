import { Button, Center, Group, Progress, Stack, Text, Title } from '@mantine/core';
import icon from '@resources/icons/icon.svg';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { switchBook } from '../controls/restart';
import type { Stage } from '../controls/startUpStage';
import { ErrorNote } from '../controls/useAction';
import { usePreferences } from '../host/preferences';
import { RestoreButtons } from '../screens/backups/RestoreButtons';
import { LatestBackupButton } from '../screens/backups/RestoreDialog';
import { ReportButton } from '../screens/settings/About';

export function StartScreen({ state }: { state: Exclude<Stage, { stage: 'open' }> }): ReactElement {
  const { t } = useTranslation();
  const book = usePreferences((preferences) => preferences.book);
  return (
    <Center h="100vh" component="main">
      <Stack w={460} align="center" ta="center">
        <img src={icon} width={64} height={64} alt="Tillbook" />
        {state.stage !== 'starting' && <Title order={1}>{t(`start.${state.stage}`)}</Title>}
        {state.stage === 'elsewhere' && <Text c="dimmed">{t('start.elsewhereHint')}</Text>}
        {'done' in state && (
          <Progress
            w="100%"
            value={(state.done / state.total) * 100}
            aria-label={t(`start.${state.stage}`)}
          />
        )}
        {state.stage === 'failed' && (
          <>
            <ErrorNote error={state.error} />
            <Button onClick={() => location.reload()}>{t('common.tryAgain')}</Button>
            {book === 'shop' && (
              <Group gap="xs" justify="center">
                <LatestBackupButton />
                <RestoreButtons />
              </Group>
            )}
            <ReportButton />
            {book === 'demo' && (
              <Button variant="default" onClick={() => void switchBook('shop')}>
                {t('shell.leaveDemo')}
              </Button>
            )}
          </>
        )}
      </Stack>
    </Center>
  );
}
