import type { Job, SyncAlert } from '@shared/online/job';
import type { Formats } from '../../language/formats';
import { i18n, translateKey } from '../../language/i18n';

export function jobText({ task }: Job): string {
  const provider = i18n.t(`providers.${task.provider}`);
  return task.kind === 'mail'
    ? i18n.t('sync.tasks.mail', { what: i18n.t(`mail.events.${task.event}`), to: task.to })
    : i18n.t(`sync.tasks.${task.kind}`, { provider });
}

export function alertText({ kind, provider, amount, detail }: SyncAlert, { money }: Formats): string {
  const text = translateKey(`sync.alerts.${kind}`, {
    provider: i18n.t(`providers.${provider}`),
    amount: money(amount),
  });
  return detail ? `${text} (${detail})` : text;
}
