import { Button, Checkbox, Group, SimpleGrid, Stack } from '@mantine/core';
import {
  type Connection,
  type Credentials,
  PROVIDERS,
  type Provider,
  SECRET_FIELDS,
  checkedCredentials,
  connectionSchemas,
  takesCurrency,
} from '@shared/online/connection';
import { MAIL_EVENTS, type Shop } from '@shared/shop/shop';
import { isInVietnam } from '@shared/tax/taxpayer';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { retryJob } from '../../books/commands/outbox';
import { jobsIn } from '../../books/queries/online';
import { Badge } from '../../controls/Badge';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { RowsTable } from '../../controls/ListTable';
import { Hint, Section, Warning } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { WardField } from '../../controls/WardField';
import { ask } from '../../controls/confirm';
import { openDialog, useClose } from '../../controls/dialogs';
import { notify, warn } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useAction } from '../../controls/useAction';
import { useOutbox } from '../../controls/useOutbox';
import { onlineFor } from '../../host/online';
import { errorText } from '../../language/errors';
import { ReadAgainDialog } from './ReadAgainDialog';
import { SettingsForm } from './ShopSettings';

type FieldName = { [Name in Provider]: keyof Credentials<Name> }[Provider];

const STATE_COLORS = { connected: 'jade', locked: 'yellow', notConnected: 'gray' };

function startingValues(provider: Provider, shop: Shop): Record<string, string> {
  if (provider === 'smtp') return { port: '587', email: shop.email };
  if (provider === 'viettel') return { taxCode: shop.taxCode, user: shop.taxCode };
  if (provider === 'sepay') return { accountNumber: shop.bankAccount?.accountNumber ?? '' };
  return { sender: shop.name, phone: shop.phone };
}

export function ConnectionDialog({
  provider,
  saved,
}: {
  provider: Provider;
  saved?: Connection;
}): ReactElement {
  const { t } = useTranslation();
  const { books, shop, outbox } = useSession();
  const close = useClose();
  const [values, bind] = useDraft(saved && !saved.isLocked ? saved.values : startingValues(provider, shop));
  const fields = Object.keys(connectionSchemas[provider].shape) as FieldName[];

  const store = async (next: Record<string, string> | null): Promise<void> => {
    await books.host('saveConnection', { book: books.book, mode: shop.mode, provider, values: next });
    await outbox.refresh();
    outbox.checkNow();
  };
  const save = async (): Promise<void> => {
    await store(
      checkedCredentials(
        provider,
        shop.mode,
        Object.fromEntries(fields.map((field) => [field, values[field] ?? ''])),
      ),
    );
    for (const { id: jobId, task, failure } of await jobsIn(books.db, 'failed'))
      if (task.provider === provider && failure?.code !== 'refused') await books.run(retryJob, { jobId });
  };
  const label = t('connections.disconnect');
  const disconnect = (): void =>
    ask({
      title: label,
      text: t('connections.disconnectText'),
      danger: true,
      onYes: () => store(null).then(close),
    });

  return (
    <FormDialog
      title={t(`providers.${provider}`)}
      size={620}
      onSubmit={save}
      aside={
        saved && (
          <Button variant="subtle" color="red" onClick={disconnect}>
            {label}
          </Button>
        )
      }
    >
      <Hint>{t(`connections.hints.${provider}`)}</Hint>
      <SimpleGrid cols={fields.length > 1 ? 2 : 1} spacing="sm">
        {fields.map((field, index) =>
          field === 'ward' ? (
            <WardField
              key={field}
              province={values.province ?? ''}
              value={values.ward ?? ''}
              onChange={bind(field).onChange}
              onPick={({ ward }) => {
                bind('ward').onChange(ward.name);
                bind('province').onChange(ward.province);
              }}
            />
          ) : (
            <TextField
              key={field}
              data-autofocus={index === 0 || undefined}
              type={SECRET_FIELDS.includes(field) ? 'password' : 'text'}
              autoComplete="off"
              label={t(`fields.${field}`)}
              placeholder={
                saved && !saved.isLocked && SECRET_FIELDS.includes(field)
                  ? t('connections.typeAgain')
                  : undefined
              }
              {...bind(field)}
            />
          ),
        )}
      </SimpleGrid>
    </FormDialog>
  );
}

function TestButton({ provider }: { provider: Provider }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const name = t(`providers.${provider}`);
  const action = useAction((error) => warn(`${name}: ${errorText(error)}`));
  const test = (): Promise<void> =>
    onlineFor(books, shop.mode)('testConnection', { provider, payTo: shop.bankAccount }).then(() =>
      notify(t('connections.works', { name })),
    );
  return (
    <Button size="compact-sm" variant="default" loading={action.busy} onClick={() => action.run(test)}>
      {t('connections.test')}
    </Button>
  );
}

function MailEvents(): ReactElement | null {
  const { t } = useTranslation();
  const { mode } = useSession().shop;
  return (
    <SettingsForm>
      {({ value, onChange }) => (
        <Section title={t('connections.mailWhen')}>
          <Checkbox.Group
            value={value.mailEvents?.[mode] ?? []}
            onChange={(chosen) => onChange({ mailEvents: { ...value.mailEvents, [mode]: chosen } })}
          >
            <Group>
              {MAIL_EVENTS.map((event) => (
                <Checkbox key={event} value={event} label={t(`mail.events.${event}`)} />
              ))}
            </Group>
          </Checkbox.Group>
        </Section>
      )}
    </SettingsForm>
  );
}

export function ConnectionSettings(): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  const { connections, isEncrypted } = useOutbox();
  const savedFor = (provider: Provider): Connection | undefined =>
    connections.find((other) => other.provider === provider && other.mode === shop.mode);
  const edit = (provider: Provider): void =>
    openDialog(<ConnectionDialog provider={provider} saved={savedFor(provider)} />);
  const stateOf = (provider: Provider): keyof typeof STATE_COLORS =>
    savedFor(provider)?.isLocked ? 'locked' : savedFor(provider) ? 'connected' : 'notConnected';
  const readAgain = (): void => openDialog(<ReadAgainDialog />);

  return (
    <Stack gap="sm">
      <Section title={t('settings.tabs.connections')} hint={t(`connections.modes.${shop.mode}`)}>
        {PROVIDERS.some((provider) => stateOf(provider) === 'locked') && (
          <Warning>{t('connections.lockedHint')}</Warning>
        )}
        {!isEncrypted && <Warning>{t('connections.notEncrypted')}</Warning>}
        <RowsTable
          rows={PROVIDERS.filter((provider) =>
            provider === 'viettel' ? isInVietnam(shop) : takesCurrency(provider, shop.currency),
          )}
          keyOf={(provider) => provider}
          onOpen={edit}
          columns={[
            { heading: t('fields.name'), cell: (provider) => <b>{t(`providers.${provider}`)}</b> },
            { heading: t('connections.use'), cell: (provider) => t(`connections.uses.${provider}`) },
            {
              heading: t('orders.columns.status'),
              width: 130,
              cell: (provider) => (
                <Badge color={STATE_COLORS[stateOf(provider)]}>{t(`connections.${stateOf(provider)}`)}</Badge>
              ),
            },
            {
              heading: '',
              isAmount: true,
              width: 250,
              cell: (provider) =>
                stateOf(provider) === 'connected' ? (
                  <Group gap={4} wrap="nowrap" justify="flex-end">
                    {provider === 'sepay' && (
                      <Button size="compact-sm" variant="default" onClick={readAgain}>
                        {t('connections.readAgain')}
                      </Button>
                    )}
                    <TestButton provider={provider} />
                  </Group>
                ) : (
                  <Button size="compact-sm" variant="light" onClick={() => edit(provider)}>
                    {t(savedFor(provider) ? 'connections.enterAgain' : 'connections.connect')}
                  </Button>
                ),
            },
          ]}
        />
      </Section>
      {(savedFor('smtp') || Boolean(shop.mailEvents?.[shop.mode]?.length)) && <MailEvents />}
    </Stack>
  );
}
