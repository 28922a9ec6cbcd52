import { Alert, Button, Code, Group, Text } from '@mantine/core';
import { API_SCOPES, type ApiToken } from '@shared/api/relay';
import { hostRequests } from '@shared/host/contract';
import { validate } from '@shared/input';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { RowsTable } from '../../controls/ListTable';
import { AddButton, Section, Warning } from '../../controls/Page';
import { copyText } from '../../controls/clipboard';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useHostValue } from '../../controls/useHostValue';

function MakeTokenDialog({ onMade }: { onMade: (secret: string) => void }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [name, setName] = useState('');
  const [scope, setScope] = useState<ApiToken['scope']>('website');
  const make = async (): Promise<void> =>
    onMade(await books.host('makeApiToken', validate(hostRequests.makeApiToken, { name, scope })));
  return (
    <FormDialog title={t('api.add')} onSubmit={make}>
      <TextField data-autofocus label={t('fields.name')} value={name} onChange={setName} />
      <Choice
        label={t('api.may')}
        options={API_SCOPES}
        labelOf={(option) => t(`api.scopes.${option}`)}
        value={scope}
        onChange={setScope}
      />
    </FormDialog>
  );
}

export function ApiSettings(): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const { value, reload } = useHostValue(useCallback(() => books.host('readApi', {}), [books]));
  const [secret, setSecret] = useState('');
  const made = (next: string): void => {
    setSecret(next);
    reload();
  };
  const revoke = ({ id, name }: ApiToken): void =>
    ask({
      title: name,
      text: t('api.revokeText'),
      yes: t('api.revoke'),
      danger: true,
      onYes: () => books.host('revokeApiToken', { id }).then(() => made('')),
    });

  return (
    <Section
      title={t('api.title')}
      action={
        <AddButton minor label={t('api.add')} onClick={() => openDialog(<MakeTokenDialog onMade={made} />)} />
      }
      hint={t('api.hint')}
    >
      {value?.isOn && value.port !== null && (
        <Text size="sm">
          {t('api.address')} <Code>{`http://127.0.0.1:${value.port}/api/openapi.json`}</Code>
        </Text>
      )}
      {value?.isOn && value.port === null && (
        <Alert color="red" p="xs">
          {t('api.portTaken')}
        </Alert>
      )}
      {secret && (
        <Warning title={t('api.shownOnce')}>
          <Group gap="xs">
            <Code>{secret}</Code>
            <ActionButton size="compact-xs" action={() => copyText(secret)}>
              {t('common.copy')}
            </ActionButton>
          </Group>
        </Warning>
      )}
      {value && value.tokens.length > 0 && (
        <RowsTable
          rows={value.tokens}
          columns={[
            { heading: t('fields.name'), cell: ({ name }) => name },
            { heading: t('api.may'), cell: ({ scope }) => t(`api.scopes.${scope}`) },
            {
              heading: '',
              isAmount: true,
              cell: (token) => (
                <Button size="compact-sm" variant="default" onClick={() => revoke(token)}>
                  {t('api.revoke')}
                </Button>
              ),
            },
          ]}
        />
      )}
    </Section>
  );
}
