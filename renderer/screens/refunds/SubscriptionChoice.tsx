import { Checkbox, Stack, Text } from '@mantine/core';
import { type RefundChoice, afterRefund, choiceFor, lineRefunds, shrink } from '@shared/billing/refunded';
import { sumBy } from '@shared/money/money';
import type { OrderFile } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { readStandings } from '../../books/queries/billing';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';

/**
 * Says what a refund or a cancellation does to the subscriptions that an order paid for, and lets staff choose.
 * `after` is the order as it would be, or null while the form is not complete.
 */
export function useSubscriptionChoice(
  before: OrderFile,
  after: OrderFile | null,
): { field: ReactElement | null; stopsSubscription: boolean | null } {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [chosen, setChosen] = useState<{ effect: RefundChoice['effect']; stops: boolean } | null>(null);
  const standings = useLiveQuery(() => readStandings(books.db, before), [books, before]);

  const effects = (after ? lineRefunds(before, after) : []).flatMap((refund) => {
    const stored = standings?.get(refund.subscriptionId);
    if (!stored) return [];
    const standing = stored.paidBy?.order.id === before.order.id ? { ...stored, paidBy: after } : stored;
    const kept = afterRefund(standing, refund, { stops: false, reason: '', at: before.order.updatedAt });
    const creditLost = standing.subscription.credit - kept.subscription.credit;
    return [{ refund, subscription: standing.subscription, choice: choiceFor(standing, refund), creditLost }];
  });
  const first = effects.find(({ choice }) => choice)?.choice;
  const stops = first ? (chosen?.effect === first.effect ? chosen.stops : first.isDefault) : null;
  const labels = effects.flatMap(({ choice, subscription, refund }) => {
    if (!choice) return [];
    const name = goodsName(subscription.goods);
    if (choice.effect !== 'shrink') return [t(`refunds.subscription.${choice.effect}`, { name })];
    const { goods, renewsAt } = shrink(subscription, refund);
    return renewsAt && renewsAt !== subscription.renewsAt
      ? [t('refunds.subscription.shorten', { name, time: formats.dateTime(renewsAt) })]
      : [t('refunds.subscription.shrink', { name, quantity: formats.number(goods.quantity) })];
  });
  const creditLost = sumBy(effects, (effect) => effect.creditLost);

  const field =
    first || creditLost > 0 ? (
      <Stack gap={4}>
        {first && (
          <Checkbox
            label={labels.join('; ')}
            description={t(`refunds.subscription.otherwise.${first.effect}`)}
            checked={stops ?? false}
            onChange={(event) => setChosen({ effect: first.effect, stops: event.target.checked })}
          />
        )}
        {creditLost > 0 && (
          <Text size="sm">
            {t('refunds.subscription.creditFalls', { amount: formats.money(creditLost) })}
          </Text>
        )}
      </Stack>
    ) : null;
  return { field, stopsSubscription: stops };
}
