import { Progress, TextInput, Textarea } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { FormDialog } from '../../controls/Dialog';
import { host } from '../../host/host';
import { useHubStatus } from './hubStatus';

/** Connects a shop to its hub, or a new computer to a shop. `onConnected` runs once all has been fetched. */
export function ConnectDialog({
  title,
  onConnected,
  onClose,
}: {
  title: string;
  onConnected?: () => unknown;
  onClose?: () => void;
}): ReactElement {
  const { t } = useTranslation();
  const [address, setAddress] = useState({ url: '', certificate: '' });
  const progress = useHubStatus()?.progress;
  return (
    <FormDialog
      title={title}
      size={600}
      submitLabel={t('connections.connect')}
      onSubmit={() => host('connectHub', address).then(onConnected)}
      onClose={onClose}
    >
      <TextInput
        data-autofocus
        autoComplete="off"
        label={t('tills.address')}
        description={t('tills.addressHint')}
        placeholder="postgres://tillbook:…@192.168.1.10/tillbook"
        value={address.url}
        onChange={(event) => setAddress({ ...address, url: event.target.value })}
      />
      <Textarea
        rows={2}
        label={t('tills.certificate')}
        description={t('tills.certificateHint')}
        value={address.certificate}
        onChange={(event) => setAddress({ ...address, certificate: event.target.value })}
      />
      {progress && (
        <Progress value={(progress.done / progress.total) * 100} aria-label={t('start.rebuilding')} />
      )}
    </FormDialog>
  );
}
