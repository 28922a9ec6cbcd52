import { Stack, Text } from '@mantine/core';
import { validate } from '@shared/input';
import type { Minor } from '@shared/money/money';
import { balanceOf } from '@shared/orders/balance';
import { goodsComingBack } from '@shared/orders/comingBack';
import { type OrderFile, type Pieces, awaitsCheckIn } from '@shared/orders/order';
import { piecesSchema } from '@shared/refunds/request';
import { unlessRefused } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import * as door from '@shared/shipping/door';
import {
  codHeld,
  doorMoneyHeld,
  liveShipment,
  packedItems,
  piecesIn,
  sentShipment,
} from '@shared/shipping/shipment';
import { previewMoment } from '@shared/shop/moment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { deliverPart, loseParcel, refuseParcel } from '../../books/commands/cod';
import { Choice } from '../../controls/Choice';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { Figure } from '../../controls/Figures';
import { AmountField } from '../../controls/NumberFields';
import { openDialog } from '../../controls/dialogs';
import { useSession } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { PiecesTable } from './PiecesTable';

type Outcome = 'partial' | 'refused' | 'lost';

/** The outcomes that staff can still record for a parcel. "Delivered" can be corrected until the carrier remits the cash. */
export function doorOutcomesOf(file: OrderFile): Outcome[] {
  const shipment = liveShipment(file);
  if (!shipment || shipment.stage === 'ready') return [];
  const { stage, cod } = shipment;
  if (stage === 'lost') return ['lost'];
  const isOut =
    stage === 'inTransit' || (stage === 'delivered' && doorMoneyHeld(shipment) > 0 && !cod.remittedAt);
  const isBack = (stage === 'returning' || stage === 'returned') && !cod.remittedAt;
  const offered: (Outcome | false)[] = [
    isOut &&
      (piecesIn(packedItems(file.items)) > 1 || file.items.some(({ unit }) => unit !== 'piece')) &&
      'partial',
    (isOut || isBack) && 'refused',
    (stage === 'inTransit' || awaitsCheckIn(file.order) || door.isKnownLost(file.order)) && 'lost',
  ];
  return offered.filter((outcome) => outcome !== false);
}

/** The button's label, which is more specific when a loss is the only outcome left to record. */
export function doorTitle(file: OrderFile): string {
  if (doorOutcomesOf(file).some((outcome) => outcome !== 'lost')) return i18n.t('door.title');
  return i18n.t(awaitsCheckIn(file.order) ? 'door.lostComingBack' : 'door.changeCompensation');
}

function DoorDialog({ file, first }: { file: OrderFile; first?: Outcome }): ReactElement {
  const { t } = useTranslation();
  const { books, shop, formats } = useSession();
  const outcomes = doorOutcomesOf(file);
  const { id: orderId, number, updatedAt } = file.order;
  const { stage, cod } = sentShipment(file);
  const [outcome, setOutcome] = useState(first ?? outcomes[0] ?? 'refused');
  const [lines, setLines] = useState<Pieces[]>([]);
  const [amounts, setAmounts] = useState<Record<Outcome, Minor | null>>({
    partial: null,
    refused: ((stage === 'returning' || stage === 'returned') && cod.collected) || null,
    lost: cod.compensationDue || null,
  });
  const [reason, setReason] = useState('');
  const amount = amounts[outcome];
  const moment = previewMoment(shop, updatedAt);
  const { preview, save } = {
    partial: {
      preview: () => door.deliverPart(file, validate(piecesSchema, lines), amount, moment),
      save: (once: { id: string }) => books.run(deliverPart, { orderId, lines, collected: amount }, once),
    },
    refused: {
      preview: () => door.refuseParcel(file, amount ?? 0, '', moment),
      save: (once: { id: string }) => books.run(refuseParcel, { orderId, fee: amount ?? 0, reason }, once),
    },
    lost: {
      preview: () => door.loseParcel(file, amount ?? 0, moment),
      save: (once: { id: string }) => books.run(loseParcel, { orderId, compensation: amount ?? 0 }, once),
    },
  }[outcome];
  // Null while the form does not describe a valid outcome.
  const after = Number.isNaN(amount) ? null : unlessRefused(preview);
  const held = after ? codHeld(sentShipment(after)) : 0;
  const balance = after ? balanceOf(after.order) : 0;

  return (
    <FormDialog title={`${doorTitle(file)}: ${number}`} size={620} onSubmit={save}>
      {outcomes.length > 1 && (
        <Choice
          hideLabel
          label={t('door.title')}
          options={outcomes}
          labelOf={(option) => t(`door.outcomes.${option}`)}
          value={outcome}
          onChange={setOutcome}
        />
      )}
      <Text size="sm">{t(`door.effects.${outcome}`)}</Text>
      {outcome === 'lost' && awaitsCheckIn(file.order) && (
        <Text size="sm" fw={600}>
          {goodsComingBack(file)
            .map((item) => `${formats.number(item.quantity)} × ${goodsName(item)}`)
            .join('; ')}
        </Text>
      )}
      {outcome === 'partial' && (
        <PiecesTable
          goods={packedItems(file.items)}
          counts={[{ heading: t('refunds.comingBack'), value: lines, onChange: setLines }]}
        />
      )}
      <AmountField
        key={outcome}
        data-autofocus
        label={t(`door.amounts.${outcome}`)}
        placeholder={formats.amount(outcome === 'partial' ? held : 0)}
        value={amount}
        onChange={(typed) => setAmounts({ ...amounts, [outcome]: typed })}
      />
      {outcome === 'refused' && stage === 'inTransit' && (
        <TextField label={t('fields.reason')} value={reason} onChange={setReason} />
      )}
      {after && (
        <Stack className="panel" p="xs" gap={2}>
          <Figure label={t('door.carrierOwes')} amount={held} />
          <Figure label={t(balance < 0 ? 'door.owedToBuyer' : 'door.buyerOwes')} amount={Math.abs(balance)} />
        </Stack>
      )}
    </FormDialog>
  );
}

export function showDoorOutcome(file: OrderFile, first?: Outcome): void {
  openDialog(<DoorDialog file={file} first={first} />);
}
