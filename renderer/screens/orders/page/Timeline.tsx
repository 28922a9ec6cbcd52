import { Group, Text } from '@mantine/core';
import type { HistoryEntry } from '@shared/orders/history';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Section } from '../../../controls/Page';
import { useSession } from '../../../controls/session';
import { actorText, sentenceOf } from '../../../language/history';

export function Timeline({ history }: { history: readonly HistoryEntry[] }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  return (
    <Section title={t('orders.timeline')}>
      {history.toReversed().map((entry) => (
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
