import { Button, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { type Subscription, isOver, isRunning, usedOf } from '@shared/billing/subscription';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { editSubscription, pauseSubscription, resumeSubscription } from '../../books/commands/subscriptions';
import { dueInvoicesOf, readComingCharges } from '../../books/queries/billing';
import { Detail, Figure, Labelled } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { CustomFieldList } from './CustomFields';
import {
  CancelDialog,
  ChangePlanDialog,
  EditDialog,
  InstallDialog,
  UsageDialog,
} from './SubscriptionDialogs';
import { DueBadge, ServiceBadge } from './badges';

const CHARGES_SHOWN = 4;
const INVOICES_SHOWN = 12;

function Actions({ subscription }: { subscription: Subscription }): ReactElement | null {
  const { t } = useTranslation();
  const { books } = useSession();
  const { id: subscriptionId, status, service, terms, changedTo, endsAtRenewal } = subscription;
  if (isOver(subscription) || status === 'cart' || changedTo) return null;

  const opens = (View: typeof CancelDialog) => (): void => openDialog(<View subscription={subscription} />);
  const asks =
    (name: 'pause' | 'resume' | 'keep', onYes: (once: { id: string }) => Promise<void>) => (): void =>
      ask({ title: t(`billing.${name}`), text: t(`billing.${name}Text`), onYes });
  const isPaidUp = status === 'active' || status === 'trialing';
  const actions: [label: string, isOffered: boolean, act: () => void][] = [
    [
      t(service?.status === 'paid' ? 'billing.install' : 'fields.reference'),
      service !== null,
      opens(InstallDialog),
    ],
    [t('billing.recordUsage'), terms.limits.length > 0 && isRunning(subscription), opens(UsageDialog)],
    [t('billing.changePlan'), isPaidUp, opens(ChangePlanDialog)],
    [t('common.edit'), true, opens(EditDialog)],
    [
      t('billing.pause'),
      isPaidUp,
      asks('pause', (once) => books.run(pauseSubscription, { subscriptionId }, once)),
    ],
    [
      t('billing.resume'),
      status === 'paused',
      asks('resume', (once) => books.run(resumeSubscription, { subscriptionId }, once)),
    ],
    [
      t('billing.keep'),
      endsAtRenewal,
      asks('keep', (once) => books.run(editSubscription, { subscriptionId, goesOn: true }, once)),
    ],
    [t('billing.cancel'), true, opens(CancelDialog)],
  ];
  return (
    <Group gap={6}>
      {actions.map(
        ([label, isOffered, act]) =>
          isOffered && (
            <Button key={label} size="xs" variant="default" onClick={act}>
              {label}
            </Button>
          ),
      )}
    </Group>
  );
}

function Column({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <Stack gap={3}>
      <Text size="sm" fw={600}>
        {title}
      </Text>
      {children}
    </Stack>
  );
}

function Invoices({ subscription }: { subscription: Subscription }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const { dues = [], charges = [] } =
    useLiveQuery(
      async () => ({
        dues: await dueInvoicesOf(books.db, subscription.id),
        charges: await readComingCharges(books.db, shop, subscription, CHARGES_SHOWN),
      }),
      [books, shop, subscription],
    ) ?? {};
  const shown = dues
    .filter(({ status }, index) => status === 'due' || index >= dues.length - INVOICES_SHOWN)
    .toReversed();
  return (
    <>
      <Column title={t('billing.invoices')}>
        {shown.map((due) => (
          <Group key={due.id} gap={6} justify="space-between" wrap="nowrap">
            <span>
              <LinkTo screen="billing" id={due.id}>
                {due.number}
              </LinkTo>{' '}
              <DueBadge due={due} />
            </span>
            <span className="amount">{formats.money(due.quote.totals.total)}</span>
          </Group>
        ))}
        <div>
          <LinkTo screen="orders" id={subscription.firstOrder.id}>
            {subscription.firstOrder.number}
          </LinkTo>{' '}
          <Text span size="xs" c="dimmed">
            {t('billing.firstOrder')}
          </Text>
        </div>
      </Column>
      <Column title={t('billing.coming')}>
        {charges.map(({ at, amount }) => (
          <Figure key={at} label={formats.dateTime(at)} amount={amount} />
        ))}
        {charges.length === 0 && <Detail>{t('common.none')}</Detail>}
      </Column>
    </>
  );
}

export function SubscriptionDetails({ subscription }: { subscription: Subscription }): ReactElement {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const {
    terms,
    customer,
    delivery,
    service,
    billCount,
    credit,
    changedFrom,
    changedTo,
    cancelReason,
    endsAtRenewal,
  } = subscription;
  const time = (name: 'startedAt' | 'renewsAt' | 'billedTo' | 'pausedAt' | 'endedAt'): ReactNode =>
    subscription[name] && (
      <Labelled label={t(`billing.${name}`)}>{formats.exactTime(subscription[name])}</Labelled>
    );
  const other = (label: string, id: string | null): ReactNode =>
    id && (
      <LinkTo screen="billing" id={`subscription:${id}`}>
        {label}
      </LinkTo>
    );

  return (
    <Stack gap="sm" py={4}>
      <SimpleGrid cols={4} spacing="xl">
        <Column title={goodsName(subscription.goods)}>
          {customer && (
            <Labelled label={t('common.customer')}>
              <LinkTo screen="customers" id={customer.id}>
                {customer.name}
              </LinkTo>
            </Labelled>
          )}
          {delivery && (
            <Labelled label={t('print.deliverTo')}>{addressLine(delivery.address, shop.country)}</Labelled>
          )}
          {terms.features.length > 0 && (
            <Labelled label={t('fields.features')}>{terms.features.join(', ')}</Labelled>
          )}
          {terms.limits.map(({ name, limit }) => (
            <Labelled key={name} label={name}>
              <Text
                span
                inherit
                c={usedOf(subscription, name) > limit ? 'var(--mantine-color-error)' : undefined}
              >
                {usedOf(subscription, name)} / {limit}
              </Text>
            </Labelled>
          ))}
          {service && (
            <Labelled label={t('billing.serviceTitle')}>
              <ServiceBadge subscription={subscription} /> {service.reference}
            </Labelled>
          )}
          <CustomFieldList fields={subscription.fields} />
        </Column>
        <Stack gap={3}>
          {time('startedAt')}
          {time('billedTo')}
          {subscription.status === 'paused' ? time('pausedAt') : time('renewsAt')}
          {time('endedAt')}
          <Labelled label={t('billing.billsPaid')}>
            {billCount}
            {terms.bills && ` / ${terms.bills}`}
          </Labelled>
          {credit > 0 && <Labelled label={t('billing.credit')}>{formats.money(credit)}</Labelled>}
          {cancelReason && (
            <Labelled
              label={t(endsAtRenewal && !isOver(subscription) ? 'billing.when.periodEnd' : 'fields.reason')}
            >
              {cancelReason}
            </Labelled>
          )}
          {other(t('billing.earlierPlan'), changedFrom)}
          {other(t(isOver(subscription) ? 'billing.laterPlan' : 'billing.changeUnpaid'), changedTo)}
        </Stack>
        <Invoices subscription={subscription} />
      </SimpleGrid>
      <Actions subscription={subscription} />
    </Stack>
  );
}
