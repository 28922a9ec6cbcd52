import { Button, Group, Text } from '@mantine/core';
import type { Job } from '@shared/online/job';
import type { Mode } from '@shared/shop/shop';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { cancelJob } from '../../books/commands/cancelJob';
import { closeAlert, retryJob } from '../../books/commands/outbox';
import { jobsOf, openAlerts } from '../../books/queries/online';
import { Badge } from '../../controls/Badge';
import { Detail } from '../../controls/Figures';
import { Section } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { useOutbox } from '../../controls/useOutbox';
import { failureText } from '../../language/errors';
import { alertText, jobText } from './wording';

export function JobStatus({ job }: { job: Job }): ReactElement {
  const { t } = useTranslation();
  const failure = useOutbox().lastFailures[job.id] ?? job.failure;
  const isOver = job.state === 'done' || job.state === 'cancelled';
  const color = { waiting: 'yellow', failed: 'red', done: 'jade', cancelled: 'gray' }[job.state];
  return (
    <>
      <Badge color={color}>
        {t(job.isCancelling && job.state === 'waiting' ? 'sync.cancelling' : `sync.states.${job.state}`)}
      </Badge>
      {failure && !isOver && <Detail>{failureText(failure)}</Detail>}
    </>
  );
}

export function JobActions({ job }: { job: Job }): ReactElement | null {
  const { t } = useTranslation();
  const { books, outbox } = useSession();
  if (job.state === 'done' || job.state === 'cancelled') return null;
  const jobId = job.id;
  const retry = (): Promise<void> => books.run(retryJob, { jobId }).then(() => outbox.checkNow(jobId));
  const cancel = (): void =>
    ask({
      title: jobText(job),
      text: t(job.task.kind === 'refund' ? 'sync.cancelRefundText' : 'sync.cancelText'),
      yes: t('sync.cancel'),
      danger: true,
      onYes: (once) => books.run(cancelJob, { jobId }, once).then(() => outbox.checkNow(jobId)),
    });
  return (
    <Group gap={4} wrap="nowrap" justify="flex-end">
      <ActionButton size="compact-xs" action={retry}>
        {t('common.tryAgain')}
      </ActionButton>
      <Button size="compact-xs" variant="default" onClick={cancel}>
        {t('sync.cancel')}
      </Button>
    </Group>
  );
}

export function SeenButton({ alertId }: { alertId: string }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  return (
    <ActionButton size="compact-xs" flex="none" action={() => books.run(closeAlert, { alertId })}>
      {t('sync.seen')}
    </ActionButton>
  );
}

/** The unsent jobs and open alerts of one order or due invoice. */
export function SyncNotes({ subjectId, mode }: { subjectId: string; mode: Mode }): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { jobs = [], alerts = [] } =
    useLiveQuery(
      async () => ({
        jobs: (await jobsOf(books.db, subjectId)).filter(
          ({ state }) => state === 'waiting' || state === 'failed',
        ),
        alerts: (await openAlerts(books.db, mode)).filter(({ subject }) => subject.id === subjectId),
      }),
      [books, subjectId, mode],
    ) ?? {};
  if (jobs.length + alerts.length === 0) return null;

  return (
    <Section title={t('screens.sync')}>
      {alerts.map((alert) => (
        <Group key={alert.id} justify="space-between" wrap="nowrap">
          <Text size="sm" c="var(--mantine-color-error)">
            {alertText(alert, formats)}
          </Text>
          <SeenButton alertId={alert.id} />
        </Group>
      ))}
      {jobs.map((job) => (
        <Group key={job.id} justify="space-between" wrap="nowrap">
          <div>
            {jobText(job)} <JobStatus job={job} />
          </div>
          <JobActions job={job} />
        </Group>
      ))}
    </Section>
  );
}
