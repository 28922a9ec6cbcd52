import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import type { Books } from '../books/db/books';
import { Dialog } from '../controls/Dialog';
import { ErrorNote, useAction } from '../controls/useAction';
import { HostError } from '../host/host';
import { RejoinButton } from '../screens/tills/HubNotice';

/** Blocks the till while its last entry is not on disk. */
export function HaltDialog({ books }: { books: Books }): ReactElement | null {
  const { t } = useTranslation();
  const halt = useStore(books.state, (state) => state.halt);
  const action = useAction();
  if (!halt) return null;
  return (
    <Dialog title={t('halt.title')}>
      <Stack>
        <ErrorNote error={halt.error} />
        <Text size="sm">{t('halt.explanation')}</Text>
        <Group justify="flex-end">
          {halt.error instanceof HostError && halt.error.code === 'tillStopped' && <RejoinButton />}
          <Button variant="default" onClick={() => location.reload()}>
            {t('halt.reload')}
          </Button>
          <Button data-autofocus loading={action.busy} onClick={() => action.run(() => books.resume())}>
            {t('common.tryAgain')}
          </Button>
        </Group>
      </Stack>
    </Dialog>
  );
}
