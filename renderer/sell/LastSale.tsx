import { Button, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import { IconCheck, IconPrinter } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { go } from '../app/navigation';
import { useSession } from '../app/session';
import type { SaleResult } from '../commands/sales';
import { Shortcut, useShortcuts } from '../controls/keys';
import { useNotifyingAction } from '../controls/useAction';
import { showInvoice } from '../orders/invoice';

/** Stands where the lines were, so that the next scan needs no key to dismiss it. */
export function LastSale({ sale }: { sale: SaleResult }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const attempt = useNotifyingAction();
  const print = (): void => attempt(() => showInvoice(books, sale.orderId));
  useShortcuts({ 'Ctrl+P': print });
  const headline =
    sale.change > 0
      ? { label: t('pay.change'), amount: sale.change }
      : sale.balance > 0
        ? { label: t('orders.collect'), amount: sale.balance }
        : { label: t('totals.paid'), amount: sale.total };
  return (
    <Stack role="status" aria-label={t('sell.lastSale')} h="100%" align="center" justify="center" gap={2}>
      <ThemeIcon size={44} radius="xl" variant="light">
        <IconCheck />
      </ThemeIcon>
      <Text fw={600} mt={6}>
        {sale.invoiceNumber
          ? t('sell.invoiced', { number: sale.invoiceNumber })
          : t('sell.ordered', { number: sale.orderNumber })}
      </Text>
      <Text size="sm" c="dimmed" mt={6}>
        {headline.label}
      </Text>
      <Text fz={34} fw={700} lh={1.1} className="amount">
        {formats.money(headline.amount)}
      </Text>
      <Group gap="xs" mt="md">
        <Button
          variant="light"
          leftSection={<IconPrinter size={17} />}
          rightSection={<Shortcut keys="Ctrl+P" />}
          onClick={print}
        >
          {t(sale.invoiceNumber ? 'orders.invoice' : 'orders.issueInvoice')}
        </Button>
        <Button variant="default" onClick={() => go('orders', sale.orderId)}>
          {t('orders.open')}
        </Button>
      </Group>
    </Stack>
  );
}
