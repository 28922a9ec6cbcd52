import type { DueInvoice } from '@shared/billing/dueInvoice';
import type { ServiceStatus, SubscriptionStatus } from '@shared/billing/status';
import type { Subscription } from '@shared/billing/subscription';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Badge } from '../../controls/Badge';

export const SUBSCRIPTION_COLORS: Record<SubscriptionStatus, string> = {
  cart: 'gray',
  trialing: 'blue',
  active: 'jade',
  awaiting_renewal: 'orange',
  paused: 'yellow',
  cancelled: 'gray',
  expired: 'gray',
};

export const SERVICE_COLORS: Record<ServiceStatus, string> = {
  paid: 'blue',
  installed: 'jade',
  suspended: 'red',
  expired: 'gray',
};

export function SubscriptionBadge({
  subscription: { status },
}: {
  subscription: Subscription;
}): ReactElement {
  const { t } = useTranslation();
  return <Badge color={SUBSCRIPTION_COLORS[status]}>{t(`billing.status.${status}`)}</Badge>;
}

export function ServiceBadge({
  subscription: { service },
}: {
  subscription: Subscription;
}): ReactElement | null {
  const { t } = useTranslation();
  return (
    service && <Badge color={SERVICE_COLORS[service.status]}>{t(`billing.service.${service.status}`)}</Badge>
  );
}

export function DueBadge({ due: { status, dueAt } }: { due: DueInvoice }): ReactElement {
  const { t } = useTranslation();
  const [now] = useState(() => new Date().toISOString());
  if (status === 'due' && dueAt < now) return <Badge color="red">{t('cod.overdue')}</Badge>;
  return (
    <Badge color={{ due: 'orange', paid: 'jade', cancelled: 'gray' }[status]}>
      {t(`billing.dueStatus.${status}`)}
    </Badge>
  );
}
