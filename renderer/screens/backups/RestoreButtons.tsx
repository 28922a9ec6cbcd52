import { Button, FileButton } from '@mantine/core';
import { BACKUP_EXTENSION } from '@shared/host/backups';
import { type ReactElement, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { host, isDesktop } from '../../host/host';
import { type BackupSource, RestoreDialog } from './RestoreDialog';

/** A page cannot learn the path of a folder that is picked in it, so in browser mode the path is typed. */
function FolderDialog({
  onPick,
  onClose,
}: {
  onPick: (folder: string) => void;
  onClose: () => void;
}): ReactElement {
  const { t } = useTranslation();
  const [path, setPath] = useState('');
  return (
    <FormDialog
      title={t('backups.fromFolder')}
      submitLabel={t('backups.open')}
      disabled={path.trim() === ''}
      onSubmit={() => onPick(path.trim())}
      onClose={onClose}
    >
      <TextField
        data-autofocus
        label={t('backups.secondFolder')}
        description={t('backups.fromFolderHint')}
        value={path}
        onChange={setPath}
      />
    </FormDialog>
  );
}

/** Restores an exported backup, or the newest automatic one in a second folder. */
export function RestoreButtons(): ReactElement {
  const { t } = useTranslation();
  const [source, setSource] = useState<BackupSource | null>(null);
  const [isTyping, setTyping] = useState(false);
  const reset = useRef<() => void>(null);
  const close = (): void => {
    reset.current?.();
    setSource(null);
  };
  const pick = (folder: string | null): void => setSource(folder === null ? null : { folder });
  return (
    <>
      <FileButton
        resetRef={reset}
        accept={`.${BACKUP_EXTENSION}`}
        inputProps={{ 'aria-label': t('backups.fromFile') }}
        onChange={setSource}
      >
        {(props) => (
          <Button {...props} variant="default">
            {t('backups.fromFile')}
          </Button>
        )}
      </FileButton>
      <Button
        variant="default"
        onClick={() => (isDesktop ? void host('chooseFolder', {}).then(pick) : setTyping(true))}
      >
        {t('backups.fromFolder')}
      </Button>
      {isTyping && <FolderDialog onPick={pick} onClose={() => setTyping(false)} />}
      {source && <RestoreDialog source={source} onClose={close} />}
    </>
  );
}
