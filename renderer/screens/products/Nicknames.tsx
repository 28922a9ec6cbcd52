import { Group, Pill } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { forgetNickname } from '../../books/commands/nicknames';
import { Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useAll } from '../../controls/useQuery';

/** The nicknames for a product that staff saved from pasted orders. Renders nothing if there are none. */
export function Nicknames({ productId }: { productId: string }): ReactElement | null {
  const { t } = useTranslation();
  const { books } = useSession();
  const attempt = useNotifyingAction();
  const own = useAll('nicknames')?.filter((row) => row.productId === productId);
  if (!own?.length) return null;
  return (
    <Section title={t('paste.nicknames')}>
      <Group gap="xs">
        {own.map(({ id, nickname }) => (
          <Pill
            key={id}
            size="md"
            withRemoveButton
            removeButtonProps={{
              'aria-label': t('paste.forget', { nickname }),
              'aria-hidden': false,
              tabIndex: 0,
            }}
            onRemove={() => attempt(() => books.run(forgetNickname, { id }))}
          >
            {nickname}
          </Pill>
        ))}
      </Group>
    </Section>
  );
}
