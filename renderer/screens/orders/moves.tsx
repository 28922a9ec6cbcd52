import { Button, Menu, SimpleGrid, Text } from '@mantine/core';
import { expectedAtDoor } from '@shared/cod/doorMoney';
import type { Minor } from '@shared/money/money';
import { balanceOf, refundableOf } from '@shared/orders/balance';
import { moveOrder as moveRule, moveProblem } from '@shared/orders/move';
import type { Order, OrderFile } from '@shared/orders/order';
import { ORDER_MOVES, type OrderStatus } from '@shared/orders/status';
import { found, unlessRefused } from '@shared/refusal';
import { outdatedLabel } from '@shared/shipping/label';
import { type Parcel, codDue, liveShipment } from '@shared/shipping/shipment';
import { previewMoment } from '@shared/shop/moment';
import { IconChevronDown } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { moveOrder } from '../../books/commands/orders';
import { readOrderFile } from '../../books/queries/orderFile';
import { labelsOf } from '../../books/queries/shipping';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { AmountField } from '../../controls/NumberFields';
import { Warning } from '../../controls/Page';
import { ReasonField } from '../../controls/ReasonField';
import { openDialog } from '../../controls/dialogs';
import { type Session, useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { showRefundDialog } from '../refunds/RefundDialog';
import { useSubscriptionChoice } from '../refunds/SubscriptionChoice';
import { CarrierSelect } from '../shipping/TermsFields';
import { showOutdatedLabel } from '../shipping/papers';
import { showAccessDialog } from './AccessDialog';

export type MoveTarget = Exclude<OrderStatus, 'pending'>;

export function needsReason(to: OrderStatus): boolean {
  return to === 'cancelled' || to === 'failed';
}

export function CancelReasonField({
  value,
  onChange,
}: {
  value: string;
  onChange: (reason: string) => void;
}): ReactElement {
  const { t } = useTranslation();
  return (
    <ReasonField
      data-autofocus
      data={t('orders.cancelReasons').split('; ')}
      value={value}
      onChange={onChange}
    />
  );
}

function MoveDialog({ file, to }: { file: OrderFile; to: MoveTarget }): ReactElement {
  const { order } = file;
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const [collected, setCollected] = useState<Minor | null>(null);
  const [reason, setReason] = useState('');
  const [parcel, setParcel] = useState<Pick<Parcel, 'carrierId' | 'trackingNumber'>>({
    carrierId: null,
    trackingNumber: '',
  });
  const shipment = liveShipment(file);
  const isParcel = to === 'shipping' && order.delivery !== null && !shipment;
  const isCollected = to === 'completed' && shipment !== undefined && codDue(shipment) > 0;
  const ended = needsReason(to)
    ? unlessRefused(() => moveRule(file, to, previewMoment(shop, order.updatedAt)))
    : null;
  const { field, stopsSubscription } = useSubscriptionChoice(file, ended);
  return (
    <FormDialog
      title={t('orders.moveTitle', { number: order.number, status: t(`status.${to}`) })}
      submitLabel={t(`orders.moves.${to}`)}
      danger={needsReason(to)}
      isQuestion={!needsReason(to) && !isParcel}
      onSubmit={(once) =>
        books.run(moveOrder, { orderId: order.id, to, reason, stopsSubscription, collected, ...parcel }, once)
      }
    >
      <Text size="sm">{t(`orders.effects.${to}`)}</Text>
      {needsReason(to) && refundableOf(order) > 0 && (
        <Warning>{t('orders.willOwe', { amount: formats.money(refundableOf(order)) })}</Warning>
      )}
      {ended && order.type === 'renewal' && balanceOf(order) > 0 && (
        <Text size="sm">{t('orders.billedAgain')}</Text>
      )}
      {needsReason(to) && <CancelReasonField value={reason} onChange={setReason} />}
      {field}
      {isCollected && (
        <AmountField
          label={t('orders.collectedAtDoor')}
          description={t('orders.collectedAtDoorHint')}
          placeholder={formats.amount(expectedAtDoor(file))}
          value={collected}
          onChange={setCollected}
        />
      )}
      {isParcel && (
        <SimpleGrid cols={2} spacing="sm">
          <CarrierSelect
            value={parcel.carrierId}
            onChange={(carrierId) => setParcel({ ...parcel, carrierId })}
          />
          <TextField
            label={t('fields.trackingNumber')}
            value={parcel.trackingNumber}
            onChange={(trackingNumber) => setParcel({ ...parcel, trackingNumber })}
          />
        </SimpleGrid>
      )}
    </FormDialog>
  );
}

/** Confirms a status change. If the order first needs a refund or a licence key, that dialog opens instead. */
export async function startMove({ books }: Session, orderId: string, to: MoveTarget): Promise<void> {
  const file = found(await readOrderFile(books.db, orderId));
  const problem = moveProblem(file, to);
  if (problem?.code === 'digitalNotGiven') return showAccessDialog(file);
  if (problem?.code === 'refundFirst' && (file.order.status === 'completed' || refundableOf(file.order) > 0))
    return showRefundDialog(file);
  if (problem) throw problem;
  const outdated = to === 'shipping' && outdatedLabel(file, await labelsOf(books.db, orderId));
  if (outdated) return showOutdatedLabel(file, outdated);
  openDialog(<MoveDialog file={file} to={to} />);
}

export function StatusMenu({ order, size }: { order: Order; size?: 'xs' }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const attempt = useNotifyingAction();
  const moves = ORDER_MOVES[order.status].filter((to) => to !== 'pending');
  if (moves.length === 0) return null;
  return (
    <Menu position="bottom-end" shadow="md" returnFocus={false} transitionProps={{ duration: 0 }}>
      <Menu.Target>
        <Button variant="default" size={size} rightSection={<IconChevronDown size={15} />}>
          {t('orders.changeStatus')}
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {moves.map((to) => (
          <Menu.Item
            key={to}
            c={needsReason(to) ? 'var(--mantine-color-error)' : undefined}
            onClick={() => attempt(() => startMove(session, order.id, to))}
          >
            {t(`orders.moves.${to}`)}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
