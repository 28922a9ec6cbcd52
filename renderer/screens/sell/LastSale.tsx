import { Button, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import { balanceOf } from '@shared/orders/balance';
import { correctableCharges } from '@shared/payments/correct';
import { found } from '@shared/refusal';
import { IconCheck, IconPrinter } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import type { SaleResult } from '../../books/commands/sales';
import { readOrderFile } from '../../books/queries/orderFile';
import { readRow } from '../../books/queries/rows';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { showBuyerDialog } from '../eInvoices/dialogs';
import { CopyForChat } from '../orders/CopyForChat';
import { showInvoice } from '../orders/invoice';
import { showCorrectDialog } from '../payments/CorrectDialog';

/** Shown in place of the cart's lines, so that the next scan replaces it without a key press. */
export function LastSale({ sale }: { sale: SaleResult }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const attempt = useNotifyingAction();
  const print = (): void => attempt(() => showInvoice(books, sale.orderId));
  useShortcuts({ 'Ctrl+P': print });
  // Read live, so that it turns to "paid" when a transfer or a link comes through.
  const order = useLiveQuery(() => readRow(books.db, 'orders', sale.orderId), [books, sale.orderId]);
  const balance = order ? balanceOf(order) : sale.balance;
  const invoiceNumber = order?.invoice?.number ?? sale.invoiceNumber;
  const correct = async (): Promise<void> => {
    const file = found(await readOrderFile(books.db, sale.orderId));
    const [only, another] = correctableCharges(file);
    if (only && !another) showCorrectDialog(file, only);
    else go('orders', sale.orderId);
  };
  const headline =
    sale.change > 0
      ? { label: t('pay.change'), amount: sale.change }
      : balance > 0
        ? { label: t('orders.collect'), amount: balance }
        : { label: t('totals.paid'), amount: sale.total };
  return (
    <Stack role="status" aria-label={t('sell.lastSale')} h="100%" align="center" justify="center" gap={2}>
      <ThemeIcon size={44} radius="xl" variant="light">
        <IconCheck />
      </ThemeIcon>
      <Text fw={600} mt={6}>
        {invoiceNumber
          ? t('sell.invoiced', { number: invoiceNumber })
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
          {t(invoiceNumber ? 'orders.invoice' : 'orders.issueInvoice')}
        </Button>
        <Button variant="default" onClick={() => go('orders', sale.orderId)}>
          {t('orders.open')}
        </Button>
      </Group>
      {order && order.paid > 0 && (
        <Button variant="subtle" color="gray" size="xs" mt={6} onClick={() => attempt(correct)}>
          {`${order.paymentMethods.map((method) => t(`methods.${method}`)).join(', ')} · ${t('pay.correct')}`}
        </Button>
      )}
      {order?.shippedAt && shop.eInvoicing?.[order.mode] && (
        <Button
          variant="subtle"
          color="gray"
          size="xs"
          onClick={() => attempt(() => showBuyerDialog(books, order.id))}
        >
          {`${t('eInvoices.one')} · ${t('eInvoices.buyer')}`}
        </Button>
      )}
      {order && (order.channel !== 'counter' || balance > 0) && <CopyForChat order={order} />}
    </Stack>
  );
}
