import { Stack, Text } from '@mantine/core';
import { type RefundChoice, afterRefund, lineRefunds } from '@shared/billing/refunded';
import { sumBy } from '@shared/money/money';
import type { OrderFile } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { readBillingStates } from '../../books/queries/billing';
import { CheckField } from '../../controls/Fields';
import { Warning } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useQuery } from '../../controls/useQuery';

/**
 * Says what a refund or a cancellation does to the subscriptions that an order paid for, and lets staff choose.
 * `after` is the order as it would be, or null while the form is not complete.
 */
export function useSubscriptionChoice(
  before: OrderFile,
  after: OrderFile | null,
): { field: ReactElement | null; stopsSubscription: boolean | null } {
  const { t } = useTranslation();
  const { formats } = useSession();
  const [chosen, setChosen] = useState<{ effect: RefundChoice['effect']; stops: boolean } | null>(null);
  const states = useQuery(readBillingStates, before);

  const effects = (after ? lineRefunds(before, after) : []).flatMap((refund) => {
    const stored = states?.get(refund.subscriptionId);
    if (!stored) return [];
    const state = stored.paidBy?.order.id === before.order.id ? { ...stored, paidBy: after } : stored;
    const outcome = (stops: boolean): ReturnType<typeof afterRefund> =>
      afterRefund(state, refund, { stops, reason: '', at: before.order.updatedAt });
    const { subscription } = state;
    const creditLost = subscription.credit - outcome(false).subscription.credit;
    const { subscription: followed, choice } = outcome(true);
    return [{ subscription, followed, choice, creditLost }];
  });
  const first = effects.find(({ choice }) => choice)?.choice;
  const stops = first ? (chosen?.effect === first.effect ? chosen.stops : first.isDefault) : null;
  const labels = effects.flatMap(({ choice, subscription, followed: { goods, renewsAt } }) => {
    if (!choice) return [];
    const name = goodsName(goods);
    if (choice.effect === 'stop' || choice.effect === 'stopAtRenewal')
      return [t(`refunds.subscription.${choice.effect}`, { name })];
    return renewsAt && renewsAt !== subscription.renewsAt
      ? [t('refunds.subscription.shorten', { name, time: formats.dateTime(renewsAt) })]
      : [t('refunds.subscription.shrink', { name, quantity: formats.number(goods.quantity) })];
  });
  const endsChange = effects.some(({ subscription }) => subscription.changedTo !== null);
  const creditLost = sumBy(effects, (effect) => effect.creditLost);

  const field =
    first || creditLost > 0 || endsChange ? (
      <Stack gap={4}>
        {first && (
          <CheckField
            label={labels.join('; ')}
            description={t(`refunds.subscription.otherwise.${first.effect}`)}
            value={stops ?? false}
            onChange={(stops) => setChosen({ effect: first.effect, stops })}
          />
        )}
        {endsChange && <Warning>{t('refunds.subscription.endsChange')}</Warning>}
        {creditLost > 0 && (
          <Text size="sm">
            {t('refunds.subscription.creditFalls', { amount: formats.money(creditLost) })}
          </Text>
        )}
      </Stack>
    ) : null;
  return { field, stopsSubscription: stops };
}
