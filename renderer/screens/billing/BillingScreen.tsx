import { Box, Button } from '@mantine/core';
import { goodsName } from '@shared/selling/goods';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Choice } from '../../controls/Choice';
import { AddButton, Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useRow } from '../../controls/useQuery';
import { DueList } from './DueList';
import { DuePage } from './DuePage';
import { SubscriptionDetails } from './SubscriptionDetails';
import { SubscriptionList } from './SubscriptionList';
import { SubscriptionBadge } from './badges';
import { startDueCart } from './dueActions';

const TABS = ['subscriptions', 'due', 'services'] as const;

function SubscriptionPage({ subscriptionId }: { subscriptionId: string }): ReactElement | null {
  const subscription = useRow('subscriptions', subscriptionId);
  if (!subscription) return null;
  return (
    <Page
      hasBack
      title={goodsName(subscription.goods)}
      beside={<SubscriptionBadge subscription={subscription} />}
    >
      <Box className="panel" p="sm">
        <SubscriptionDetails subscription={subscription} />
      </Box>
    </Page>
  );
}

/** `id` is a tab, a due invoice, or `subscription:` and a subscription. */
export default function BillingScreen({ id = 'subscriptions' }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const attempt = useNotifyingAction();
  const tab = TABS.find((name) => name === id);
  if (id.startsWith('subscription:'))
    return <SubscriptionPage subscriptionId={id.slice('subscription:'.length)} />;
  if (!tab) return <DuePage dueId={id} />;

  return (
    <Page
      title={t('screens.billing')}
      beside={
        <Choice
          hideLabel
          label={t('screens.billing')}
          options={TABS}
          labelOf={(name) => t(`billing.tabs.${name}`)}
          value={tab}
          onChange={(name) => go('billing', name)}
        />
      }
      actions={
        <>
          <Button variant="default" onClick={() => go('products', 'newPlan')}>
            {t('billing.addPlan')}
          </Button>
          <AddButton label={t('billing.addDue')} onClick={() => attempt(() => startDueCart(session))} />
        </>
      }
    >
      {tab === 'due' ? <DueList /> : <SubscriptionList key={tab} isServices={tab === 'services'} />}
    </Page>
  );
}
