import { Anchor, CloseButton, Group, Stack, Text } from '@mantine/core';
import { isInVietnam } from '@shared/tax/taxpayer';
import { IconCircle, IconCircleCheckFilled } from '@tabler/icons-react';
import { type ReactElement, useCallback } from 'react';
import { useTranslation } from 'react-i18next';
import { readFirstSteps } from '../../books/queries/firstSteps';
import { type Screen, go } from '../../controls/navigation';
import { setPreferences } from '../../controls/preferences';
import { useSession } from '../../controls/session';
import { useHostValue } from '../../controls/useHostValue';
import { usePreferences } from '../../host/preferences';

/** Shown in the empty cart of a new shop, so that it is gone as soon as a sale begins. */
export function FirstSteps(): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const hasPrinter = usePreferences(
    ({ printer, usbPrinter, networkPrinter }) => printer + usbPrinter + networkPrinter !== '',
  );
  const { value } = useHostValue(
    useCallback(async () => {
      const done = await readFirstSteps(books);
      return done && { ...done, hasBackup: (await books.host('readBackups', {})).secondFolder !== '' };
    }, [books]),
  );
  if (!value) return null;
  const steps: [
    name: 'products' | 'bank' | 'printer' | 'sale' | 'backup',
    isDone: boolean,
    Screen,
    string,
  ][] = [
    ['products', value.hasProducts, 'import', 'products'],
    ['bank', shop.bankAccount !== null, 'settings', 'selling'],
    ['printer', hasPrinter, 'settings', 'computer'],
    ['sale', value.hasOrders, 'guide', 'selling'],
    ['backup', value.hasBackup, 'settings', 'backups'],
  ];
  const shown = steps.filter(([name]) => name !== 'bank' || isInVietnam(shop));
  if (shown.every(([, isDone]) => isDone)) return null;
  return (
    <Stack
      component="section"
      aria-label={t('guide.firstSteps')}
      className="panel"
      gap={6}
      p="sm"
      m="sm"
      mt={0}
      flex="none"
    >
      <Group justify="space-between">
        <Text fw={600}>{t('guide.firstSteps')}</Text>
        <CloseButton
          aria-label={t('guide.hideSteps')}
          onClick={() => setPreferences({ hidesFirstSteps: true })}
        />
      </Group>
      {shown.map(([name, isDone, screen, id]) => (
        <Group key={name} gap={8} wrap="nowrap" c="var(--mantine-color-anchor)">
          {isDone ? (
            <IconCircleCheckFilled size={18} role="img" aria-label={t('common.done')} />
          ) : (
            <IconCircle size={18} />
          )}
          <Anchor
            component="button"
            size="sm"
            ta="left"
            c={isDone ? 'dimmed' : undefined}
            onClick={() => go(screen, id)}
          >
            {t(`guide.steps.${name}`)}
          </Anchor>
        </Group>
      ))}
    </Stack>
  );
}
