import { Alert, Button, List, Text } from '@mantine/core';
import { unseal } from '@shared/journal/entry';
import type { Order } from '@shared/orders/order';
import { type ReactElement, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useSession } from '../controls/session';
import { useNotifyingAction } from '../controls/useAction';

/** Shows work that was interrupted before it reached the disk, and so is not in the books. */
export function SetAsideNotice(): ReactElement | null {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const { host, book } = books;
  const [lines, setLines] = useState<string[]>([]);
  const attempt = useNotifyingAction();
  useEffect(() => {
    host('listSetAside', { book }).then(setLines, () => setLines([]));
  }, [host, book]);
  if (lines.length === 0) return null;

  const describe = (line: string): string => {
    const entry = unseal(line)?.entry;
    if (!entry) return t('setAside.torn');
    const time = formats.dateTime(entry.at);
    const order = entry.writes.find(({ table }) => table === 'orders')?.put.at(-1) as Order | undefined;
    if (!order) return t('setAside.other', { time });
    return t(order.id === entry.commandId ? 'setAside.sale' : 'setAside.orderChange', {
      time,
      number: order.number,
      total: formats.money(order.totals.total),
    });
  };
  const dismiss = async (): Promise<void> => {
    await host('dismissSetAside', { book });
    setLines([]);
  };
  return (
    <Alert color="yellow" radius={0} flex="none" title={t('setAside.title')}>
      <Text size="sm">{t('setAside.explanation')}</Text>
      <List size="sm" my="xs" mah={120} style={{ overflow: 'auto' }}>
        {lines.map((line) => (
          <List.Item key={line.slice(0, 80)}>{describe(line)}</List.Item>
        ))}
      </List>
      <Button size="xs" variant="default" onClick={() => attempt(dismiss)}>
        {t('setAside.dismiss')}
      </Button>
    </Alert>
  );
}
