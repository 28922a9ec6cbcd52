import { SimpleGrid, Text, TextInput, Textarea } from '@mantine/core';
import { formatPhone } from '@shared/customers/phone';
import { correctionProblem } from '@shared/orders/correctDelivery';
import type { Order, OrderFile } from '@shared/orders/order';
import { found } from '@shared/refusal';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { correctDelivery } from '../../../books/commands/orders';
import { AddressFields } from '../../../controls/AddressFields';
import { FormDialog } from '../../../controls/Dialog';
import { openDialog } from '../../../controls/dialogs';
import { useSession } from '../../../controls/session';

function AddressDialog({ order, onClose }: { order: Order; onClose: () => void }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const { recipient, phone, address } = found(order.delivery);
  const [typed, setTyped] = useState({
    recipient,
    phone: formatPhone(phone, shop.country),
    address,
    customerNote: order.customerNote,
  });
  const set = (changes: Partial<typeof typed>): void => setTyped({ ...typed, ...changes });
  return (
    <FormDialog
      title={`${t('orders.correctAddress')}: ${order.number}`}
      size={640}
      onSubmit={(once) => books.run(correctDelivery, { ...typed, orderId: order.id }, once)}
      onClose={onClose}
    >
      <SimpleGrid cols={2} spacing="sm">
        <TextInput
          label={t('fields.recipient')}
          value={typed.recipient}
          onChange={(event) => set({ recipient: event.target.value })}
        />
        <TextInput
          label={t('fields.phone')}
          value={typed.phone}
          onChange={(event) => set({ phone: event.target.value })}
        />
      </SimpleGrid>
      <AddressFields autoFocus value={typed.address} onChange={(corrected) => set({ address: corrected })} />
      <Textarea
        rows={2}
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
  openDialog((close) => <AddressDialog order={file.order} onClose={close} />);
}
