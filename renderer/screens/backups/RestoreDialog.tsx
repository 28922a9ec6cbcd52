import { Button, Group, Loader, Stack, Text } from '@mantine/core';
import type { BackupContents } from '@shared/host/backups';
import type { Language } from '@shared/shop/shop';
import { timeFormats } from '@shared/time/format';
import { type ReactElement, useContext, useEffect, useEffectEvent, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { Labelled } from '../../controls/Figures';
import { restartAfterRestore } from '../../controls/restart';
import { SessionContext } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useHostValue } from '../../controls/useHostValue';
import { HostError, host } from '../../host/host';
import { readBackups, uploadBackup } from './files';

/** An automatic backup by its name, the newest one in a second folder, or a file that the user has chosen. */
export type BackupSource = string | { folder: string } | File;

/** Reads and checks the whole backup, says what it holds, and only then offers to restore it. It needs no open books. */
export function RestoreDialog({
  source,
  onClose,
}: {
  source: BackupSource;
  onClose?: () => void;
}): ReactElement {
  const { t, i18n } = useTranslation();
  const [passphrase, setPassphrase] = useState('');
  const [contents, setContents] = useState<BackupContents | null>(null);
  const reading = useAction();
  const name = typeof source === 'string' ? source : null;
  const folder = typeof source === 'object' && 'folder' in source ? source.folder : undefined;

  const inspect = async (): Promise<void> =>
    setContents(await host('inspectBackup', { name, folder, passphrase }));
  const begin = useEffectEvent(() =>
    reading.run(() => (source instanceof File ? uploadBackup(source).then(inspect) : inspect())),
  );
  useEffect(() => begin(), []);
  const isLocked =
    !contents && reading.error instanceof HostError && reading.error.code === 'needsPassphrase';
  const restore = async (): Promise<void> => {
    await host('restoreBackup', {});
    await restartAfterRestore();
  };
  // Before a shop exists, the computer's own time zone is used.
  const { dateTime: when } =
    useContext(SessionContext)?.formats ??
    timeFormats(new Intl.DateTimeFormat().resolvedOptions().timeZone, i18n.language as Language);

  if (isLocked)
    return (
      <FormDialog
        title={t('backups.restore')}
        submitLabel={t('backups.open')}
        onSubmit={inspect}
        onClose={onClose}
        staysOpen
      >
        <TextField
          autoFocus
          type="password"
          autoComplete="off"
          label={t('backups.passphrase')}
          value={passphrase}
          onChange={setPassphrase}
        />
      </FormDialog>
    );
  return (
    <FormDialog
      danger
      title={t('backups.restore')}
      size={520}
      submitLabel={t('backups.restore')}
      disabled={!contents}
      onSubmit={restore}
      onClose={onClose}
    >
      {reading.busy && (
        <Group gap="sm">
          <Loader size="sm" />
          <Text size="sm">{t('backups.checking')}</Text>
        </Group>
      )}
      {!contents && <ErrorNote error={reading.error} />}
      {contents && (
        <>
          <Stack className="panel" p="xs" gap={2}>
            <Labelled label={t('setup.shopName')}>{contents.shopName}</Labelled>
            <Labelled label={t('backups.lastEntry')}>{when(contents.lastEntryAt)}</Labelled>
            <Labelled label={t('backups.lastInvoice')}>{contents.lastInvoice || t('common.none')}</Labelled>
            {(['orders', 'products', 'customers'] as const).map((list) => (
              <Labelled key={list} label={t(`screens.${list}`)}>
                {contents[list]}
              </Labelled>
            ))}
          </Stack>
          <Text size="sm">
            {t('backups.restoreText')}{' '}
            {t(contents.continuesSeries ? 'backups.continues' : 'backups.newSeries')}
          </Text>
        </>
      )}
    </FormDialog>
  );
}

/** For books that cannot be opened: the newest automatic backup, if there is one. */
export function LatestBackupButton(): ReactElement | null {
  const { t } = useTranslation();
  const latest = useHostValue(readBackups).value?.automatic[0];
  const [isOpen, setOpen] = useState(false);
  if (!latest) return null;
  return (
    <>
      <Button variant="default" onClick={() => setOpen(true)}>
        {t('backups.fromLatest')}
      </Button>
      {isOpen && <RestoreDialog source={latest.name} onClose={() => setOpen(false)} />}
    </>
  );
}
