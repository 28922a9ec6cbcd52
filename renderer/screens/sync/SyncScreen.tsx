import { Button, Group } from '@mantine/core';
import type { JobState, Subject } from '@shared/online/job';
import type { Transfer } from '@shared/payments/transfer';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { ignoreOtherAccounts } from '../../books/commands/transfers';
import type { Paging } from '../../books/queries/lists';
import { listUnmatchedTransfers, openAlerts, listJobs, countJobs } from '../../books/queries/online';
import { Choice } from '../../controls/Choice';
import { Detail } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { ListTable, RowsTable } from '../../controls/ListTable';
import { Empty, Page, Section, Warning } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useOutbox } from '../../controls/useOutbox';
import { usePaged } from '../../controls/usePaged';
import { useQuery } from '../../controls/useQuery';
import { failureText } from '../../language/errors';
import { UnsentWarning } from '../eInvoices/UnsentWarning';
import { useHubStatus } from '../tills/hubStatus';
import { AssignDialog } from './AssignDialog';
import { JobActions, JobStatus, SeenButton } from './SyncNotes';
import { alertText, jobText } from './wording';

const SCREEN_OF = { customer: 'customers', order: 'orders', dueInvoice: 'billing' } as const;

function linkToSubject({ subject }: { subject: Subject }): ReactElement {
  return (
    <LinkTo screen={SCREEN_OF[subject.type]} id={subject.id}>
      {subject.label}
    </LinkTo>
  );
}

function NeedsAttention(): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const alerts = useQuery(openAlerts, shop.mode) ?? [];
  const inbox = usePaged(
    useCallback((paging: Paging) => listUnmatchedTransfers(books.db, shop.mode, paging), [books, shop.mode]),
    20,
  );
  const assign = (transfer: Transfer): void => openDialog(<AssignDialog transfer={transfer} />);
  const ignoreOthers = (): void =>
    ask({
      title: t('sync.ignoreOthers'),
      text: t('sync.ignoreOthersText'),
      onYes: () => ignoreOtherAccounts(books, shop.mode),
    });

  return (
    <>
      {alerts.length > 0 && (
        <Section title={t('sync.differences')}>
          <RowsTable
            rows={alerts}
            columns={[
              { heading: t('common.date'), width: 150, cell: ({ at }) => formats.dateTime(at) },
              { heading: t('sync.about'), width: 170, cell: linkToSubject },
              { heading: t('sync.what'), cell: (alert) => alertText(alert, formats) },
              { heading: '', isAmount: true, cell: ({ id }) => <SeenButton alertId={id} /> },
            ]}
          />
        </Section>
      )}
      {inbox.rows && inbox.rows.length > 0 && (
        <Section
          title={t('sync.inbox')}
          action={
            inbox.rows.some(({ otherAccount }) => otherAccount) && (
              <Button size="compact-xs" variant="default" onClick={ignoreOthers}>
                {t('sync.ignoreOthers')}
              </Button>
            )
          }
        >
          <RowsTable
            rows={inbox.rows}
            onOpen={assign}
            columns={[
              {
                heading: t('common.date'),
                width: 150,
                cell: ({ receivedAt }) => formats.dateTime(receivedAt),
              },
              {
                heading: t('pay.memo'),
                cell: ({ content, otherAccount }) => (
                  <>
                    {content}
                    {otherAccount && <Detail>{t('sync.otherAccount', { account: otherAccount })}</Detail>}
                  </>
                ),
              },
              { heading: t('fields.amount'), isAmount: true, cell: ({ amount }) => formats.money(amount) },
              {
                heading: '',
                isAmount: true,
                width: 110,
                cell: (transfer) => (
                  <Button size="compact-xs" variant="default" onClick={() => assign(transfer)}>
                    {t('sync.assign')}
                  </Button>
                ),
              },
            ]}
          />
          {inbox.hasMore && (
            <Button variant="subtle" size="xs" onClick={inbox.loadMore}>
              {t('common.more')}
            </Button>
          )}
        </Section>
      )}
    </>
  );
}

export default function SyncScreen(): ReactElement {
  const { t } = useTranslation();
  const { books, outbox, formats } = useSession();
  const lastFailures = new Map(
    Object.values(useOutbox().lastFailures).map((lastFailure) => [lastFailure.provider, lastFailure]),
  );
  const isHubAway = useHubStatus()?.state === 'unreachable';
  const [chosen, setChosen] = useState<JobState | null>(null);
  const failed = useQuery(countJobs, 'failed') ?? 0;
  const state = chosen ?? (failed > 0 ? 'failed' : 'waiting');
  const paged = usePaged(useCallback((paging: Paging) => listJobs(books.db, state, paging), [books, state]));
  const actions = (
    <>
      <Button variant="default" onClick={() => go('settings', 'connections')}>
        {t('settings.tabs.connections')}
      </Button>
      <Button onClick={() => outbox.checkNow()}>{t('sync.checkNow')}</Button>
    </>
  );

  return (
    <Page title={t('screens.sync')} actions={actions}>
      {[...lastFailures].map(([provider, lastFailure]) => (
        <Warning key={provider} flex="none">
          {t(`providers.${provider}`)}: {failureText(lastFailure)}
        </Warning>
      ))}
      {isHubAway && <Warning flex="none">{t('tills.away')}</Warning>}
      <UnsentWarning />
      <NeedsAttention />
      <Group>
        <Choice
          hideLabel
          label={t('screens.sync')}
          options={['waiting', 'failed', 'done']}
          labelOf={(option) => t(`sync.states.${option}`)}
          value={state}
          onChange={setChosen}
        />
      </Group>
      <ListTable
        paged={paged}
        empty={<Empty title={t('sync.empty')} hint={t('sync.emptyHint')} />}
        columns={[
          { heading: t('common.date'), width: 150, cell: ({ at }) => formats.dateTime(at) },
          { heading: t('sync.about'), width: 170, cell: linkToSubject },
          { heading: t('sync.what'), cell: jobText },
          { heading: t('orders.columns.status'), cell: (job) => <JobStatus job={job} /> },
          { heading: '', cell: (job) => <JobActions job={job} /> },
        ]}
      />
    </Page>
  );
}
