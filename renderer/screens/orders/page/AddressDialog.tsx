import { SimpleGrid, Text, Textarea } from '@mantine/core';
import { formatPhone } from '@shared/customers/phone';
import { correctionProblem } from '@shared/orders/correctDelivery';
import type { Order, OrderFile } from '@shared/orders/order';
import { found } from '@shared/refusal';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { correctDelivery } from '../../../books/commands/orders';
import { AddressFields } from '../../../controls/AddressFields';
import { FormDialog } from '../../../controls/Dialog';
import { TextField } from '../../../controls/Fields';
import { useDraft } from '../../../controls/bind';
import { openDialog } from '../../../controls/dialogs';
import { useSession } from '../../../controls/session';

function AddressDialog({ order }: { order: Order }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const { recipient, phone, address } = found(order.delivery);
  const [typed, bind, set] = useDraft({
    recipient,
    phone: formatPhone(phone, shop.country),
    address,
    customerNote: order.customerNote,
  });
  return (
    <FormDialog
      title={`${t('orders.correctAddress')}: ${order.number}`}
      size={640}
      onSubmit={(once) => books.run(correctDelivery, { ...typed, orderId: order.id }, once)}
    >
      <SimpleGrid cols={2} spacing="sm">
        <TextField label={t('fields.recipient')} {...bind('recipient')} />
        <TextField label={t('fields.phone')} {...bind('phone')} />
      </SimpleGrid>
      <AddressFields autoFocus {...bind('address')} />
      <Textarea
        rows={3}
        label={t('fields.customerNote')}
        value={typed.customerNote}
        onChange={(event) => set({ customerNote: event.target.value })}
      />
      <Text size="xs" c="dimmed">
        {t(order.shippedAt ? 'orders.correctAddressSent' : 'orders.correctAddressHint')}
      </Text>
    </FormDialog>
  );
}

export function showAddressDialog(file: OrderFile): void {
  const problem = correctionProblem(file);
  if (problem) throw problem;
  openDialog(<AddressDialog order={file.order} />);
}
