import { Button } from '@mantine/core';
import { canBecomeDue } from '@shared/billing/dueInvoice';
import { balanceOf } from '@shared/orders/balance';
import { basketOf, editProblem } from '@shared/orders/edit';
import { awaitsAccess } from '@shared/orders/move';
import { type OrderFile, awaitsCheckIn } from '@shared/orders/order';
import { isBeforeShipping, isClosed, isUnconfirmed } from '@shared/orders/status';
import { payBackLimit, takesReturns } from '@shared/refunds/refundOrder';
import { Refusal } from '@shared/refusal';
import { liveShipment } from '@shared/shipping/shipment';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { orderToDueInvoice } from '../../../books/commands/dueInvoices';
import { handOver } from '../../../books/commands/orders';
import { newId } from '../../../books/db/ids';
import { ask } from '../../../controls/confirm';
import { useShortcuts } from '../../../controls/keys';
import { go } from '../../../controls/navigation';
import { type Session, useSession } from '../../../controls/session';
import { useNotifyingAction } from '../../../controls/useAction';
import { i18n } from '../../../language/i18n';
import { showRefundDialog } from '../../refunds/RefundDialog';
import { startCart } from '../../sell/parking';
import { showCheckIn } from '../../shipping/CheckInDialog';
import { showAccessDialog } from '../AccessDialog';
import { showInvoice } from '../invoice';
import { type MoveTarget, StatusMenu, startMove } from '../moves';

interface Step {
  label: string;
  run: () => unknown;
}

/** The one thing that most likely happens to this order next. */
function nextStep(session: Session, file: OrderFile): Step | null {
  const { t } = i18n;
  const { order } = file;
  const move = (to: MoveTarget, label = t(`orders.moves.${to}`)): Step => ({
    label,
    run: () => startMove(session, order.id, to),
  });
  const confirmed = (label: string, text: string, command: typeof handOver): Step => ({
    label,
    run: () =>
      ask({
        title: label,
        text,
        yes: label,
        onYes: (once) => session.books.run(command, { orderId: order.id }, once),
      }),
  });
  if (awaitsCheckIn(order) && order.status !== 'shipping')
    return {
      label: t(order.delivery ? 'orders.checkIn' : 'orders.checkInGoods'),
      run: () => showCheckIn(file),
    };
  if (isUnconfirmed(order.status)) return move('confirmed');
  if (order.status === 'shipping')
    return move('completed', t(order.delivery ? 'orders.markDelivered' : 'orders.markReceived'));
  if (!isBeforeShipping(order.status)) return null;
  if (file.items.some(awaitsAccess))
    return { label: t('orders.giveAccess'), run: () => showAccessDialog(file) };
  if (!order.delivery) {
    const unpaid =
      balanceOf(order) > 0 && t('orders.stillUnpaid', { amount: session.formats.money(balanceOf(order)) });
    return confirmed(
      t('orders.handOver'),
      [t('orders.handOverText'), unpaid].filter(Boolean).join(' '),
      handOver,
    );
  }
  return move(order.status === 'confirmed' ? 'processing' : 'shipping');
}

export function OrderActions({ file }: { file: OrderFile }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books } = session;
  const { order } = file;
  const attempt = useNotifyingAction();
  const step = nextStep(session, file);
  const isOpen = !isClosed(order.status);

  const edit = async (): Promise<void> => {
    const problem = liveShipment(file)?.booking ? new Refusal('booked') : editProblem(file);
    if (problem) throw problem;
    const purpose = {
      type: 'edit',
      orderId: order.id,
      orderNumber: order.number,
      revision: order.revision,
    } as const;
    await startCart(session, { id: newId(), purpose, basket: basketOf(file) });
  };
  const show = (): Promise<void> => showInvoice(books, order.id);
  const invoice = (): void =>
    order.invoice
      ? attempt(show)
      : ask({
          title: t('orders.issueInvoice'),
          text: t('orders.issueInvoiceText'),
          yes: t('orders.issueInvoice'),
          onYes: show,
        });
  const makeDue = (): void =>
    ask({
      title: t('billing.toDue'),
      text: t('billing.toDueText'),
      yes: t('billing.toDue'),
      onYes: async (once) =>
        go('billing', (await books.run(orderToDueInvoice, { orderId: order.id }, once)).dueId),
    });
  const hasInvoiceButton = order.invoice !== null || isOpen;
  useShortcuts({ 'Ctrl+P': hasInvoiceButton ? invoice : undefined });
  const canRefund =
    (isOpen && order.invoice !== null) ||
    takesReturns(file) ||
    (payBackLimit(order) > 0 && balanceOf(order) >= 0);

  return (
    <>
      {hasInvoiceButton && (
        <Button variant="default" title="Ctrl+P" onClick={invoice}>
          {t(order.invoice ? 'orders.invoice' : 'orders.issueInvoice')}
        </Button>
      )}
      {isBeforeShipping(order.status) && order.type === 'payment' && (
        <Button variant="default" onClick={() => attempt(edit)}>
          {t('common.edit')}
        </Button>
      )}
      {canBecomeDue(order) && order.customer && (
        <Button variant="default" onClick={makeDue}>
          {t('billing.toDue')}
        </Button>
      )}
      {canRefund && (
        <Button variant="default" onClick={() => showRefundDialog(file)}>
          {t('refunds.open')}
        </Button>
      )}
      <StatusMenu order={order} />
      {step && <Button onClick={() => attempt(step.run)}>{step.label}</Button>}
    </>
  );
}
