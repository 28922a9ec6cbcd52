import { Alert } from '@mantine/core';
import { MINUTE } from '@shared/online/timing';
import type { Instant } from '@shared/time/days';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../controls/session';

const TOLERANCE = 10 * MINUTE;

/**
 * Warns that the computer's clock has gone back, as after a flat battery. Sales still work, but would get wrong
 * dates.
 */
export function ClockNotice(): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [latest, setLatest] = useState<Instant | null>(null);
  useEffect(() => {
    let highest = '';
    const check = (): void => {
      const { lastAt } = books.state.getState();
      if (lastAt > highest) highest = lastAt;
      setLatest(Date.parse(highest) - Date.now() > TOLERANCE ? highest : null);
    };
    check();
    const timer = setInterval(check, MINUTE);
    return () => clearInterval(timer);
  }, [books]);
  return latest === null ? null : (
    <Alert color="yellow" radius={0} p="xs" flex="none">
      {t('shell.clockBehind', { time: formats.dateTime(latest) })}
    </Alert>
  );
}
