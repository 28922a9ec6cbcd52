import { Alert, Button, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import type { AutomaticBackup } from '@shared/host/backups';
import type { HostFailure } from '@shared/host/contract';
import { Refusal } from '@shared/refusal';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { RowsTable } from '../../controls/ListTable';
import { Hint, Section } from '../../controls/Page';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ErrorNote, useAction } from '../../controls/useAction';
import { useHostValue } from '../../controls/useHostValue';
import { HostError, host, isDesktop } from '../../host/host';
import { RestoreButtons } from './RestoreButtons';
import { RestoreDialog } from './RestoreDialog';
import { VerifySection } from './VerifySection';
import { exportBackup, readBackups } from './files';

function ExportDialog({ onDone }: { onDone: () => void }): ReactElement {
  const { t } = useTranslation();
  const [typed, setTyped] = useState({ passphrase: '', again: '' });
  const save = async (): Promise<void> => {
    if (typed.passphrase !== typed.again) throw new Refusal('wrongPin', { context: 'differs' });
    if (await exportBackup(typed.passphrase)) onDone();
  };
  return (
    <FormDialog title={t('backups.export')} submitLabel={t('backups.export')} onSubmit={save}>
      <Text size="sm">{t('backups.exportText')}</Text>
      <SimpleGrid cols={2} spacing="sm">
        {(['passphrase', 'again'] as const).map((name) => (
          <TextField
            key={name}
            data-autofocus={name === 'passphrase' || undefined}
            type="password"
            autoComplete="off"
            label={t(`backups.${name}`)}
            value={typed[name]}
            onChange={(text) => setTyped({ ...typed, [name]: text })}
          />
        ))}
      </SimpleGrid>
    </FormDialog>
  );
}

function SecondFolder({ saved, onSaved }: { saved: string; onSaved: () => void }): ReactElement {
  const { t } = useTranslation();
  const [path, setPath] = useState(saved);
  const action = useAction();
  const save = (next: string | null): Promise<void> | null =>
    next === null ? null : host('setSecondFolder', { path: next.trim() }).then(onSaved);
  return (
    <>
      <Group align="flex-end" gap="xs">
        <TextField
          flex={1}
          label={t('backups.secondFolder')}
          description={t('backups.secondFolderHint')}
          value={path}
          onChange={setPath}
        />
        {isDesktop && (
          <Button
            variant="default"
            onClick={() => action.run(async () => save(await host('chooseFolder', {})))}
          >
            {t('paste.choose')}
          </Button>
        )}
        <Button
          variant="default"
          disabled={path === saved}
          loading={action.busy}
          onClick={() => action.run(() => save(path))}
        >
          {t('common.save')}
        </Button>
      </Group>
      <ErrorNote error={action.error} />
    </>
  );
}

function Backups(): ReactElement | null {
  const { t } = useTranslation();
  const { formats } = useSession();
  const { value: status, reload } = useHostValue(readBackups);
  const action = useAction();
  if (!status) return null;

  const { automatic, secondFolder, outsideAt, failure } = status;
  const restore = ({ name }: AutomaticBackup): void => openDialog(<RestoreDialog source={name} />);
  const undoing = automatic.find(({ reason }) => reason === 'restore');
  return (
    <Section title={t('settings.tabs.backups')}>
      <Hint>{t('backups.hint')}</Hint>
      <SecondFolder key={secondFolder} saved={secondFolder} onSaved={reload} />
      <Text size="sm" role="status">
        {outsideAt
          ? t('backups.outsideAt', { time: formats.dateTime(outsideAt) })
          : t('backups.neverOutside')}
      </Text>
      <ErrorNote error={action.error ?? (failure && new HostError(failure as HostFailure))} />
      <Group gap="xs">
        <Button
          loading={action.busy}
          onClick={() => action.run(() => host('backUp', { reason: 'manual' }).finally(reload))}
        >
          {t('backups.now')}
        </Button>
        <Button variant="default" onClick={() => openDialog(<ExportDialog onDone={reload} />)}>
          {t('backups.export')}
        </Button>
        <RestoreButtons />
      </Group>
      {automatic.length > 0 && (
        <RowsTable
          rows={automatic}
          keyOf={({ name }) => name}
          columns={[
            { heading: t('common.date'), cell: ({ at }) => formats.dateTime(at) },
            { heading: t('fields.reason'), cell: ({ reason }) => t(`backups.reasons.${reason}`) },
            {
              heading: t('backups.size'),
              isAmount: true,
              cell: ({ bytes }) => `${formats.number(String(Math.ceil(bytes / 1024)))} kB`,
            },
            {
              heading: '',
              isAmount: true,
              cell: (backup) => (
                <Button size="compact-sm" variant="default" onClick={() => restore(backup)}>
                  {t(backup === undoing ? 'backups.undo' : 'backups.restore')}
                </Button>
              ),
            },
          ]}
        />
      )}
    </Section>
  );
}

export function BackupSettings(): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  return (
    <Stack gap="sm">
      <VerifySection />
      {shop.isDemo ? <Alert p="xs">{t('backups.notInDemo')}</Alert> : <Backups />}
    </Stack>
  );
}
