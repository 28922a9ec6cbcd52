import { Button, Stack, Text } from '@mantine/core';
import { orderSubject } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import { expiresAt } from '@shared/orders/expiry';
import type { OrderFile } from '@shared/orders/order';
import { cashStepFor } from '@shared/payments/pay';
import { payBackLimit } from '@shared/refunds/refundOrder';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { requestLink } from '../../../books/commands/gateways';
import { takePayment } from '../../../books/commands/payments';
import { newId } from '../../../books/db/ids';
import { Detail, Figure } from '../../../controls/Figures';
import { Hint } from '../../../controls/Page';
import { openDialog } from '../../../controls/dialogs';
import { Shortcut, useShortcuts } from '../../../controls/keys';
import { useSession } from '../../../controls/session';
import { GatewayActions } from '../../payments/GatewayActions';
import { showLinkDialog } from '../../payments/LinkDialog';
import { PayDialog, type Paying } from '../../payments/PayDialog';
import { afterTakingPayment } from '../../payments/afterPayment';
import { showRefundDialog } from '../../refunds/RefundDialog';
import { ExpectedMethod } from './ExpectedMethod';

export function Balance({ file }: { file: OrderFile }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const { order } = file;
  const balance = balanceOf(order);
  const deadline = expiresAt(order, shop);

  const collect = (): void => {
    const id = newId();
    const pay = async ({ tenders, gateway }: Paying): Promise<void> => {
      if (gateway) {
        await books.run(requestLink, { subject: orderSubject(order), ...gateway }, { id });
        return showLinkDialog(order.id);
      }
      const { change } = await books.run(takePayment, { orderId: order.id, tenders }, { id });
      afterTakingPayment(tenders, change, formats);
    };
    openDialog(
      <PayDialog
        orderId={order.id}
        due={balance}
        cashStep={cashStepFor(file, shop)}
        terms={[]}
        mode={order.mode}
        customerId={order.customer?.id ?? null}
        collectsCod={order.expectedMethod === 'cod' && order.shippedAt !== null}
        onPay={pay}
      />,
    );
  };
  useShortcuts({ F9: balance > 0 ? collect : undefined });

  const figures = [
    [t('totals.total'), order.totals.total],
    [t('totals.credited'), order.invoice ? order.credited : 0],
    [t('totals.paid'), order.paid],
    [t('debts.entries.writeOff'), order.writtenOff],
    [t('totals.unverified'), order.paymentPending],
    [t('totals.refunded'), order.refunded],
    [t('totals.refundPending'), order.refundPending],
  ] as const;
  return (
    <Stack component="section" aria-label={t('print.balance')} className="panel" p="sm" gap={2}>
      <Hint>{t(balance > 0 ? 'orders.collect' : balance < 0 ? 'orders.refundDue' : 'orders.settled')}</Hint>
      <Text fz={30} fw={700} lh={1.1} mb={8} c={balance < 0 ? 'var(--mantine-color-error)' : undefined}>
        {formats.money(Math.abs(balance))}
      </Text>
      {figures.map(
        ([label, amount], index) =>
          (amount > 0 || index === 0) && <Figure key={label} label={label} amount={amount} />,
      )}
      {balance > 0 && <ExpectedMethod file={file} />}
      {balance > 0 && (
        <Button mt={8} variant="light" rightSection={<Shortcut keys="F9" />} onClick={collect}>
          {t('orders.takePayment')}
        </Button>
      )}
      <GatewayActions subject={orderSubject(order)} customerId={order.customer?.id} due={balance} />
      {balance < 0 && payBackLimit(order) > 0 && (
        <Button mt={8} variant="light" onClick={() => showRefundDialog(file)}>
          {t('refunds.types.payBack')}
        </Button>
      )}
      {deadline && <Detail>{t('orders.cancelsAt', { time: formats.dateTime(deadline) })}</Detail>}
    </Stack>
  );
}
