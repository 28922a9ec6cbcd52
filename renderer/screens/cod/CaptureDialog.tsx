import { SimpleGrid, Text } from '@mantine/core';
import { type Minor, sumBy } from '@shared/money/money';
import { type Shipment, codDue, codHeld } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { collectCod, remitCod } from '../../books/commands/cod';
import { FormDialog } from '../../controls/Dialog';
import { CheckField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { useSession } from '../../controls/session';
import { startBulk } from '../orders/bulk/ProgressDialog';

interface CaptureDialogProps {
  shipments: readonly Shipment[];
  state: 'due' | 'held';
  isDriver: boolean;
}

/**
 * Marks cash on delivery as collected, or collected cash as remitted. For a single parcel, a smaller amount can be
 * entered.
 */
export function CaptureDialog({ shipments, state, isDriver }: CaptureDialogProps): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [amount, setAmount] = useState<Minor | null>(null);
  const [fee, setFee] = useState<Minor | null>(null);
  const [inCash, setInCash] = useState(isDriver);
  const [customerOwesRest, setCustomerOwesRest] = useState(false);
  const only = shipments.length === 1 ? shipments[0] : undefined;
  const whole = sumBy(shipments, state === 'due' ? codDue : codHeld);
  const rest = amount === null ? 0 : whole - amount - (fee ?? 0);
  const net = whole - (fee || 0) * shipments.length;
  const title = `${t(`cod.capture.${state}`)}: ${only?.orderNumber ?? t('bulk.orders', { count: shipments.length })}`;
  const each = ({ id: orderId }: { id: string }): Promise<unknown> =>
    state === 'due'
      ? books.run(collectCod, { orderId, amount })
      : books.run(remitCod, {
          orderId,
          received: amount,
          fee: fee ?? 0,
          inCash,
          customerOwesRest: customerOwesRest && rest > 0,
        });
  const targets = shipments.map(({ orderId, orderNumber }) => ({ id: orderId, number: orderNumber }));
  return (
    <FormDialog
      title={title}
      isQuestion
      onSubmit={() => (only ? each({ id: only.orderId }) : startBulk(title, targets, { each }))}
    >
      <Text size="sm">{t(`cod.captureText.${state}`, { amount: formats.money(whole) })}</Text>
      <SimpleGrid cols={2} spacing="sm">
        {only && (
          <AmountField
            data-autofocus
            label={t('fields.amount')}
            placeholder={formats.amount(whole - (fee || 0))}
            value={amount}
            onChange={setAmount}
          />
        )}
        {state === 'held' && (
          <AmountField label={t('cod.feeEach')} placeholder="0" value={fee} onChange={setFee} />
        )}
      </SimpleGrid>
      {state === 'held' && net < 0 && <Figure strong label={t('cod.shopOwes')} amount={-net} />}
      {state === 'held' && rest > 0 && (
        <CheckField
          label={t('cod.customerOwesRest', { amount: formats.money(rest) })}
          value={customerOwesRest}
          onChange={setCustomerOwesRest}
        />
      )}
      {state === 'held' && <CheckField label={t('cod.inCash')} value={inCash} onChange={setInCash} />}
    </FormDialog>
  );
}
