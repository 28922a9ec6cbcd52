import { Alert, Anchor, Button, Group, Text } from '@mantine/core';
import { goodsComingBack } from '@shared/orders/comingBack';
import { type Item, type OrderFile, awaitsCheckIn, isWholeParcelOut } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import { trackingLinkOf } from '@shared/shipping/carrier';
import { outdatedLabel } from '@shared/shipping/label';
import { type Shipment, codHeld, liveShipment } from '@shared/shipping/shipment';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { labelsOf } from '../../../books/queries/shipping';
import { Badge } from '../../../controls/Badge';
import { Detail, Figure, Labelled } from '../../../controls/Figures';
import { LinkTo } from '../../../controls/LinkTo';
import { Section } from '../../../controls/Page';
import { useSession } from '../../../controls/session';
import { useNotifyingAction } from '../../../controls/useAction';
import { useQuery, useRow } from '../../../controls/useQuery';
import { showCheckIn } from '../../shipping/CheckInDialog';
import { doorOutcomesOf, doorTitle, showDoorOutcome } from '../../shipping/DoorDialog';
import { showPrepareDialog, showShipmentDialog } from '../../shipping/ParcelDialogs';
import { showPaper } from '../../shipping/papers';

function Details({ shipment }: { shipment: Shipment }): ReactElement {
  const { t } = useTranslation();
  const { carrierId, carrierName, trackingNumber, weightGrams, feePayer, inspection, cod, stage } = shipment;
  const carrier = useRow('carriers', carrierId);
  const link = carrier && trackingLinkOf(carrier, trackingNumber);
  const figures = [
    [t('shipping.collect'), stage === 'ready' || stage === 'inTransit' ? cod.amount : 0],
    [t('cod.columns.collected'), cod.collected],
    [t('cod.columns.compensation'), cod.compensation],
    [t('cod.carrierFee'), cod.fee],
    [t(cod.remitted < 0 ? 'cod.takenFromPayout' : 'cod.columns.net'), Math.abs(cod.remitted)],
    [t('door.carrierOwes'), codHeld(shipment)],
  ] as const;
  return (
    <>
      <Text size="sm" fw={550}>
        {carrierName || t('shipping.noCarrier')}{' '}
        {link ? (
          <Anchor inherit href={link} target="_blank" rel="noreferrer">
            {trackingNumber}
          </Anchor>
        ) : (
          trackingNumber
        )}
      </Text>
      <Detail>
        {[
          weightGrams > 0 && `${weightGrams} g`,
          t(`shipping.feePayers.${feePayer}`),
          t(`shipping.inspections.${inspection}`),
        ]
          .filter(Boolean)
          .join(' · ')}
      </Detail>
      {figures.map(([label, amount]) => amount !== 0 && <Figure key={label} label={label} amount={amount} />)}
    </>
  );
}

/** An order's parcel, and whatever is coming back from it. */
export function ParcelSection({ file }: { file: OrderFile }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { formats } = session;
  const attempt = useNotifyingAction();
  const { order } = file;
  const labels = useQuery(labelsOf, order.id);
  const shipment = liveShipment(file);
  const canPrepare =
    !shipment && order.delivery !== null && ['confirmed', 'processing'].includes(order.status);
  if (!shipment && !canPrepare && !awaitsCheckIn(order)) return null;

  const stage = shipment?.stage;
  const outdated = outdatedLabel(file, labels ?? []);
  const listed = (goods: readonly Pick<Item, 'name' | 'quantity'>[]): string =>
    goods.map(({ name, quantity }) => `${formats.number(quantity)} × ${name}`).join('; ');
  const buttons: [label: string, isOffered: boolean, run: () => unknown][] = [
    [t('shipping.prepare'), canPrepare, () => showPrepareDialog(session, [order])],
    [
      t('shipping.printLabel'),
      stage === 'ready' || stage === 'inTransit',
      () => showPaper(session, 'labels', [order.id]),
    ],
    [t('shipping.change'), stage === 'ready' || stage === 'inTransit', () => showShipmentDialog(file)],
    [doorTitle(file), doorOutcomesOf(file).length > 0, () => showDoorOutcome(file)],
    [t('door.turnedUp'), stage === 'lost' && isWholeParcelOut(order), () => showCheckIn(file)],
  ];
  return (
    <Section
      title={t('shipping.parcel')}
      action={
        stage && (
          <Badge color={stage === 'lost' ? 'red' : 'gray'}>{t(`shipping.parcelStages.${stage}`)}</Badge>
        )
      }
    >
      {shipment && <Details shipment={shipment} />}
      {order.bringBack && (
        <Text size="sm">
          {t('shipping.bringBack', { goods: listed(order.bringBack.goods) })} (
          <LinkTo screen="orders" id={order.bringBack.orderId}>
            {order.bringBack.orderNumber}
          </LinkTo>
          )
        </Text>
      )}
      {awaitsCheckIn(order) && (
        <Labelled label={t('shipping.lists.comingBack')}>
          {listed(goodsComingBack(file).map((item) => ({ ...item, name: goodsName(item) })))}
        </Labelled>
      )}
      {outdated && (
        <Alert color="red" p="xs">
          {t(`refusals.labelOutdated_${outdated}`, { number: order.number })}
        </Alert>
      )}
      <Group gap={6}>
        {buttons.map(
          ([label, isOffered, run]) =>
            isOffered && (
              <Button key={label} size="xs" variant="default" onClick={() => attempt(run)}>
                {label}
              </Button>
            ),
        )}
      </Group>
    </Section>
  );
}
