import { Anchor, Group, Stack, Text, Textarea } from '@mantine/core';
import type { Order } from '@shared/orders/order';
import { isBeforeShipping } from '@shared/orders/status';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { saveStaffNote } from '../../../books/commands/orders';
import { readOrderFile } from '../../../books/queries/orderFile';
import { Badge } from '../../../controls/Badge';
import { FormDialog } from '../../../controls/Dialog';
import { Detail } from '../../../controls/Figures';
import { Empty, Page, Section, Warning } from '../../../controls/Page';
import { openDialog } from '../../../controls/dialogs';
import { useSession } from '../../../controls/session';
import { useNotifyingAction } from '../../../controls/useAction';
import { useQuery } from '../../../controls/useQuery';
import { rateText } from '../../../language/history';
import { OrderEInvoices } from '../../eInvoices/OrderEInvoices';
import { SyncNotes } from '../../sync/SyncNotes';
import { CopyForChat } from '../CopyForChat';
import { Parties } from '../Parties';
import { PaymentBadge, StatusBadge } from '../badges';
import { showAddressDialog } from './AddressDialog';
import { Balance } from './Balance';
import { BillingAddress } from './BillingAddress';
import { Items } from './Items';
import { LineageLinks } from './Lineage';
import { OrderActions } from './OrderActions';
import { ParcelSection } from './ParcelSection';
import { Documents, Refunds, Transactions } from './Records';
import { Timeline } from './Timeline';

function StaffNoteDialog({ order }: { order: Order }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const [staffNote, setStaffNote] = useState(order.staffNote);
  return (
    <FormDialog
      title={t('sell.notes')}
      onSubmit={(once) => books.run(saveStaffNote, { orderId: order.id, staffNote }, once)}
    >
      <Textarea
        data-autofocus
        rows={4}
        label={t('fields.staffNote')}
        value={staffNote}
        onChange={(event) => setStaffNote(event.target.value)}
      />
    </FormDialog>
  );
}

function Notes({ order }: { order: Order }): ReactElement {
  const { t } = useTranslation();
  const edit = (
    <Anchor component="button" size="sm" onClick={() => openDialog(<StaffNoteDialog order={order} />)}>
      {t('orders.writeNote')}
    </Anchor>
  );
  return (
    <Section title={t('sell.notes')} action={edit}>
      {(['cancelReason', 'customerNote', 'staffNote'] as const)
        .filter((field) => order[field] !== '')
        .map((field) => (
          <div key={field} style={{ whiteSpace: 'pre-line' }}>
            <Detail>
              {t(
                field === 'cancelReason' && order.status !== 'cancelled'
                  ? 'orders.failureReason'
                  : `fields.${field}`,
              )}
            </Detail>
            {order[field]}
          </div>
        ))}
    </Section>
  );
}

export function OrderPage({ orderId }: { orderId: string }): ReactElement | null {
  const { t } = useTranslation();
  const { formats } = useSession();
  const attempt = useNotifyingAction();
  const file = useQuery(readOrderFile, orderId);
  if (file === undefined) return null;
  if (file === null) return <Empty title={t('refusals.notFound')} />;
  const { order } = file;
  const taxChange = file.history.findLast((entry) => entry.action === 'tax_updated');
  const correct = order.delivery && (isBeforeShipping(order.status) || order.status === 'shipping') && (
    <Anchor component="button" size="sm" onClick={() => attempt(() => showAddressDialog(file))}>
      {t('orders.correctAddress')}
    </Anchor>
  );
  return (
    <Page hasBack title={order.number} actions={<OrderActions file={file} />}>
      <Group gap={6} mt={-4} role="status">
        <StatusBadge status={order.status} />
        {order.status !== 'refunded' && <PaymentBadge order={order} />}
        {order.shippingStatus !== 'unshippable' && !order.checkedInAt && (
          <Badge color="gray">{t(`orders.shippingStatus.${order.shippingStatus}`)}</Badge>
        )}
        <Text size="sm" c="dimmed" ml={6}>
          {t(`channels.${order.channel}`)} · {formats.dateTime(order.createdAt)}
        </Text>
      </Group>
      <Group align="flex-start" wrap="nowrap" gap="sm">
        <Stack flex={1} miw={0} gap="sm">
          <SyncNotes subjectId={order.id} mode={order.mode} />
          {taxChange && (
            <Warning>
              {t('orders.taxChanged', {
                from: rateText(taxChange.from, t, formats),
                to: rateText(taxChange.to, t, formats),
              })}
            </Warning>
          )}
          {order.upgradedFrom &&
            order.status === 'cancelled' &&
            order.cancelReason === '' &&
            !order.paidAt && <Warning>{t('orders.changeLapsed')}</Warning>}
          <Items file={file} />
          <ParcelSection file={file} />
          <Transactions file={file} />
          <Refunds file={file} />
          <Timeline file={file} />
        </Stack>
        <Stack w={330} flex="none" gap="sm">
          <Balance file={file} />
          <Section title={t('common.customer')} action={correct}>
            <Parties order={order} />
            <BillingAddress order={order} />
            <CopyForChat order={order} />
          </Section>
          <LineageLinks file={file} />
          <Documents file={file} />
          <OrderEInvoices order={order} />
          <Notes order={order} />
        </Stack>
      </Group>
    </Page>
  );
}
