import { Button, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import { balanceOf } from '@shared/orders/balance';
import { correctableCharges } from '@shared/payments/correct';
import type { Minor } from '@shared/money/money';
import { found } from '@shared/refusal';
import { IconCheck, IconPrinter } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { SaleResult } from '../../books/commands/sales';
import { documentNumbered, readOrderFile } from '../../books/queries/orderFile';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { go } from '../../controls/navigation';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useRow } from '../../controls/useQuery';
import { issuedDocument } from '../../documents/printables';
import { showBuyerDialog } from '../eInvoices/dialogs';
import { CopyForChat } from '../orders/CopyForChat';
import { showInvoice } from '../orders/invoice';
import { showCorrectDialog } from '../payments/CorrectDialog';
import type { Refunded } from './cart';

interface OutcomeProps {
  orderId: string;
  title: string;
  headline: { label: string; amount: Minor };
  paper: { label: string; show: () => Promise<void> } | null;
  children?: ReactNode;
}

/** Shown in place of the cart's lines, so that the next scan replaces it without a key press. */
function Outcome({ orderId, title, headline, paper, children }: OutcomeProps): ReactElement {
  const { t } = useTranslation();
  const { formats } = useSession();
  const attempt = useNotifyingAction();
  const print = (): void => attempt(() => paper?.show());
  useShortcuts({ 'Ctrl+P': print });
  return (
    <Stack role="status" aria-label={t('sell.lastSale')} h="100%" align="center" justify="center" gap={2}>
      <ThemeIcon size={44} radius="xl" variant="light">
        <IconCheck />
      </ThemeIcon>
      <Text fw={600} mt={6}>
        {title}
      </Text>
      <Text size="sm" c="dimmed" mt={6}>
        {headline.label}
      </Text>
      <Text fz={34} fw={700} lh={1.1} className="amount">
        {formats.money(headline.amount)}
      </Text>
      <Group gap="xs" mt="md">
        {paper && (
          <Button
            variant="light"
            leftSection={<IconPrinter size={17} />}
            rightSection={<Shortcut keys="Ctrl+P" />}
            onClick={print}
          >
            {paper.label}
          </Button>
        )}
        <Button variant="default" onClick={() => go('orders', orderId)}>
          {t('orders.open')}
        </Button>
      </Group>
      {children}
    </Stack>
  );
}

export function LastReturn({ orderId, amount, creditNoteNumber }: Refunded): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const show = async (): Promise<void> =>
    showDocument(issuedDocument(books, found(await documentNumbered(books.db, creditNoteNumber ?? ''))));
  return (
    <Outcome
      orderId={orderId}
      title={creditNoteNumber ? t('sell.returned', { number: creditNoteNumber }) : t('refunds.title')}
      headline={{ label: t('sell.refunded'), amount }}
      paper={creditNoteNumber ? { label: t('print.titles.creditNote'), show } : null}
    />
  );
}

export function LastSale({ sale }: { sale: SaleResult }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const attempt = useNotifyingAction();
  // Read live, so that it turns to "paid" when a transfer or a link comes through.
  const order = useRow('orders', sale.orderId);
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
    <Outcome
      orderId={sale.orderId}
      title={
        invoiceNumber
          ? t('sell.invoiced', { number: invoiceNumber })
          : t('sell.ordered', { number: sale.orderNumber })
      }
      headline={headline}
      paper={{
        label: t(invoiceNumber ? 'orders.invoice' : 'orders.issueInvoice'),
        show: () => showInvoice(books, sale.orderId),
      }}
    >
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
    </Outcome>
  );
}
