import { Group, Text } from '@mantine/core';
import type { HistoryEntry } from '@shared/orders/history';
import type { OrderFile } from '@shared/orders/order';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Section } from '../../../controls/Page';
import { useSession } from '../../../controls/session';
import { actorText, sentenceOf } from '../../../language/history';

/** An order passes through every status even when nothing is shipped. Status changes made at one instant are shown as one. */
function withoutPassingMoves(history: readonly HistoryEntry[]): HistoryEntry[] {
  const moves = history.filter((entry) => entry.action === 'status_changed');
  return history.flatMap((entry): HistoryEntry[] => {
    if (entry.action !== 'status_changed') return [entry];
    const together = moves.filter(({ at }) => at === entry.at);
    return entry === together.at(-1) ? [{ ...entry, from: together[0]?.from ?? entry.from }] : [];
  });
}

export function Timeline({ file: { order, history } }: { file: OrderFile }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  return (
    <Section title={t('orders.timeline')}>
      {(order.delivery ? history : withoutPassingMoves(history)).toReversed().map((entry) => (
        <Group key={entry.id} gap="sm" wrap="nowrap" align="baseline" px={10}>
          <Text size="xs" c="dimmed" w={128} flex="none">
            {session.formats.dateTime(entry.at)}
          </Text>
          <Text size="sm" flex={1}>
            {sentenceOf(entry, t, session)}
          </Text>
          <Text size="xs" c="dimmed" flex="none">
            {actorText(entry.actor)}
          </Text>
        </Group>
      ))}
    </Section>
  );
}
