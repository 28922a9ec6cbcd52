import { Button, Center, Progress, Stack, Text, TextInput, Title } from '@mantine/core';
import { formatNumber } from '@shared/documents/series';
import type { Succession } from '@shared/host/backups';
import { validate } from '@shared/input';
import { SECOND } from '@shared/online/timing';
import { Refusal } from '@shared/refusal';
import type { Till } from '@shared/shop/shop';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { enterTill } from '../../books/commands/tills';
import { BY_SYSTEM, Books } from '../../books/db/books';
import { Warning } from '../../controls/Page';
import { ErrorNote, useAction } from '../../controls/useAction';
import { host } from '../../host/host';
import { ConnectDialog } from './ConnectDialog';
import { useHubStatus } from './hubStatus';

/** B, C, D… for a joining till. After a restore, the old prefix plus the date, which lost entries are unlikely to have used. */
function suggestedPrefix(tills: readonly Till[], succession: Succession | null): string {
  const earlier = tills.find(({ id }) => id === succession?.of);
  const dated = earlier
    ? [
        `${earlier.prefix.replace(/\d{4}$/, '').slice(0, 4)}${new Date().toISOString().slice(5, 10).replace('-', '')}`,
      ]
    : [];
  return (
    [...dated, ...'BCDEFGHJKLMNPQRSTUVWXYZ'.split('')].find(
      (prefix) => !tills.some((till) => till.prefix === prefix),
    ) ?? ''
  );
}

/** Asks for a new number series when this computer has joined a hub, restored a backup or opened a copied data folder. */
export function EnterTillScreen({ books, tills }: { books: Books; tills: Till[] }): ReactElement {
  const { t } = useTranslation();
  const { succession } = books;
  const [changes, setChanges] = useState<{ prefix?: string; name?: string }>({});
  // The suggested prefix updates as other tills sync in, until the user types one.
  const typed = { prefix: suggestedPrefix(tills, succession), name: '', ...changes };
  const action = useAction();
  const done = useStore(books.state, ({ sequence }) => sequence);
  const hub = useHubStatus(SECOND);
  const total = hub?.entries ?? 0;
  const [isConnecting, setConnecting] = useState(false);
  const isBehind = done < total;

  const enter = async (): Promise<void> => {
    const { prefix } = validate(enterTill.input, { ...typed, succession });
    const isOnHub = (await host('readHub', {})).state !== 'none';
    await books.catchUp();
    if (isOnHub && !(await host('reservePrefix', { prefix })).isFree)
      throw new Refusal('prefixTaken', { prefix });
    await books.run(enterTill, { ...typed, succession }, BY_SYSTEM);
  };

  return (
    <Center component="main" mih="100vh" p="md">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          action.run(enter);
        }}
      >
        <Stack w={480} className="panel" p="lg">
          <Title order={1}>{t(succession ? 'tills.newSeries' : 'tills.newTill')}</Title>
          <Text size="sm">{t(succession ? 'tills.newSeriesText' : 'tills.newTillText')}</Text>
          {hub?.state === 'locked' && (
            <>
              <Warning>{t('faults.hubLocked')}</Warning>
              <Button variant="default" onClick={() => setConnecting(true)}>
                {t('tills.enterAgain')}
              </Button>
            </>
          )}
          {!succession && (
            <TextInput
              autoFocus
              label={t('tills.name')}
              value={typed.name}
              onChange={(event) => setChanges({ ...changes, name: event.target.value })}
            />
          )}
          <TextInput
            label={t('fields.prefix')}
            description={t('setup.prefixHint', {
              number: formatNumber({ prefix: typed.prefix.toUpperCase() }, 'invoice', 'live', 1),
            })}
            value={typed.prefix}
            onChange={(event) => setChanges({ ...changes, prefix: event.target.value })}
          />
          <ErrorNote error={action.error} />
          {isBehind && <Progress value={(done / total) * 100} aria-label={t('start.rebuilding')} />}
          <Button type="submit" size="md" loading={action.busy} disabled={isBehind}>
            {t('setup.start')}
          </Button>
        </Stack>
      </form>
      {isConnecting && <ConnectDialog title={t('tills.enterAgain')} onClose={() => setConnecting(false)} />}
    </Center>
  );
}
