import { Anchor, Group, Stack, Text } from '@mantine/core';
import { dueAtOf } from '@shared/eInvoices/due';
import type { Order } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { requestEInvoice } from '../../books/commands/eInvoices';
import { eInvoicesOf } from '../../books/queries/eInvoices';
import { Detail } from '../../controls/Figures';
import { Section } from '../../controls/Page';
import { useSession } from '../../controls/session';
import { ActionButton, useNotifyingAction } from '../../controls/useAction';
import { useQuery } from '../../controls/useQuery';
import { showBuyerDialog } from './dialogs';
import { EInvoiceActions, EInvoiceStatus } from './parts';

export function OrderEInvoices({ order }: { order: Order }): ReactElement | null {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const attempt = useNotifyingAction();
  const invoices = useQuery(eInvoicesOf, order.id);
  const settings = shop.eInvoicing?.[order.mode];
  if (!invoices || (invoices.length === 0 && (!settings || isClosed(order.status)))) return null;
  const isDue = settings !== undefined && (invoices.length > 0 || dueAtOf(order, settings) !== null);
  const buyer = settings && (
    <Anchor component="button" size="sm" onClick={() => attempt(() => showBuyerDialog(books, order.id))}>
      {t('eInvoices.buyer')}
    </Anchor>
  );
  return (
    <Section title={t('eInvoices.one')} action={buyer}>
      {invoices.map((invoice) => (
        <Stack key={invoice.id} gap={2}>
          <Group justify="space-between" wrap="nowrap">
            <Text size="sm" fw={550}>
              {[invoice.number, t(`eInvoices.kinds.${invoice.kind}`)].filter(Boolean).join(' · ')}
            </Text>
            <span className="amount">{formats.money(invoice.total)}</span>
          </Group>
          {invoice.buyer && <Detail>{`${invoice.buyer.name} · ${invoice.buyer.taxCode}`}</Detail>}
          <EInvoiceStatus invoice={invoice} />
          <EInvoiceActions invoice={invoice} />
        </Stack>
      ))}
      {invoices.length === 0 && order.invoiceBuyer && (
        <Detail>{`${order.invoiceBuyer.name} · ${order.invoiceBuyer.taxCode}`}</Detail>
      )}
      {invoices.length === 0 && (
        <Detail>{t(isDue ? 'eInvoices.earlierSale' : 'refusals.noEInvoice_notDue')}</Detail>
      )}
      {invoices.length === 0 && isDue && (
        <ActionButton size="xs" action={() => books.run(requestEInvoice, { orderId: order.id, buyer: null })}>
          {t('eInvoices.issue')}
        </ActionButton>
      )}
    </Section>
  );
}
