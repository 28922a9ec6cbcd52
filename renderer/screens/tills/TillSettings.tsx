import { Alert, Button, Code, Group, Stack, Text, TextInput } from '@mantine/core';
import type { HubState, HubTill } from '@shared/host/hub';
import { SECOND } from '@shared/online/timing';
import { type Till, activeTills, tillName } from '@shared/shop/shop';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { permit } from '../../books/commands/staff';
import { nameTill, releaseTill } from '../../books/commands/tills';
import { Badge } from '../../controls/Badge';
import { FormDialog } from '../../controls/Dialog';
import { Detail } from '../../controls/Figures';
import { RowsTable } from '../../controls/ListTable';
import { Section } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog, useClose } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { host } from '../../host/host';
import { ConnectDialog } from './ConnectDialog';
import { Overuse } from './Overuse';
import { useHubStatus } from './hubStatus';

const STATE_COLORS: Record<HubState, string> = {
  none: 'gray',
  connecting: 'gray',
  online: 'jade',
  unreachable: 'yellow',
  locked: 'yellow',
  tooOld: 'red',
  forked: 'red',
  released: 'red',
};

function TillDialog({ till, isOnHub }: { till: Till; isOnHub: boolean }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const close = useClose();
  const [name, setName] = useState(till.name ?? '');
  const release = (): void =>
    ask({
      title: `${t('tills.release')}: ${tillName(till)}`,
      text: t('tills.releaseText'),
      yes: t('tills.release'),
      danger: true,
      onYes: async (once) => {
        const actor = await books.run(permit, 'owner');
        if (isOnHub) await host('closeTill', { till: till.id });
        await books.catchUp();
        await books.run(releaseTill, { tillId: till.id }, { ...once, actor });
        close();
      },
    });
  return (
    <FormDialog
      title={tillName(till)}
      onSubmit={(once) => books.run(nameTill, { tillId: till.id, name }, once)}
      aside={
        till.id !== books.till && (
          <Button variant="subtle" color="red" onClick={release}>
            {t('tills.release')}
          </Button>
        )
      }
    >
      <TextInput
        data-autofocus
        label={t('tills.name')}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
    </FormDialog>
  );
}

export function TillSettings(): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, till: own, tills, formats } = useSession();
  const status = useHubStatus(SECOND);
  if (shop.isDemo) return <Alert p="xs">{t('tills.notInDemo')}</Alert>;
  if (!status) return null;

  const { state, address, detail, unsent } = status;
  const isOnHub = state !== 'none';
  const heard = ({ id }: Till): HubTill | undefined => status.tills.find(({ till }) => till === id);
  const connect = (): void =>
    openDialog(
      <ConnectDialog
        title={t('tills.connect')}
        onConnected={() => host('reservePrefix', { prefix: own.prefix })}
      />,
    );
  const leave = (): void =>
    ask({
      title: t('connections.disconnect'),
      text: t('tills.leaveText'),
      yes: t('connections.disconnect'),
      danger: true,
      onYes: () => host('leaveHub', {}),
    });

  return (
    <Stack gap="sm">
      <Section title={t('tills.hub')}>
        <Text size="sm" c="dimmed">
          {t('tills.hint')}
        </Text>
        {isOnHub && (
          <Group gap="sm" role="status">
            <Badge color={STATE_COLORS[state]}>{t(`tills.states.${state}`)}</Badge>
            {address && <Code>{address}</Code>}
            {unsent > 0 && <Text size="sm">{t('tills.unsent', { unsent })}</Text>}
            <Detail>{detail}</Detail>
          </Group>
        )}
        <Group gap="xs">
          <Button variant={isOnHub && state !== 'locked' ? 'default' : undefined} onClick={connect}>
            {t(state === 'locked' ? 'tills.enterAgain' : isOnHub ? 'tills.changeAddress' : 'tills.connect')}
          </Button>
          {isOnHub && state !== 'forked' && state !== 'released' && (
            <Button variant="default" onClick={leave}>
              {t('connections.disconnect')}
            </Button>
          )}
        </Group>
      </Section>
      <Overuse />
      <Section title={t('settings.tabs.tills')}>
        <RowsTable
          rows={activeTills(tills)}
          keyOf={({ id }) => id}
          onOpen={(till) => openDialog(<TillDialog till={till} isOnHub={isOnHub} />)}
          columns={[
            {
              heading: t('fields.name'),
              cell: (till) => (
                <>
                  {tillName(till)}{' '}
                  {till.id === books.till && <Badge color="gray">{t('settings.tabs.computer')}</Badge>}
                </>
              ),
            },
            {
              heading: t('tills.lastContact'),
              cell: (till) => {
                const at = heard(till)?.lastContact;
                return at && formats.exactTime(at);
              },
            },
            { heading: t('tills.backlog'), isAmount: true, cell: (till) => heard(till)?.backlog },
          ]}
        />
      </Section>
    </Stack>
  );
}
