import { Button, Text } from '@mantine/core';
import { goodsComingBack } from '@shared/orders/comingBack';
import type { OrderFile, Pieces } from '@shared/orders/order';
import { piecesIn } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { checkInParcel } from '../../books/commands/orders';
import { FormDialog } from '../../controls/Dialog';
import { openDialog, useClose } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { showDoorOutcome } from './DoorDialog';
import { PiecesTable } from './PiecesTable';

interface CheckInProps {
  file: OrderFile;
  /** The exchange order whose label was scanned. The parcel that came back may be its own, if the buyer refused it. */
  exchange?: OrderFile;
}

function CheckInDialog({ file, exchange }: CheckInProps): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const close = useClose();
  const { order } = file;
  const [kept, setKept] = useState<Pieces[]>([]);
  const [damaged, setDamaged] = useState<Pieces[]>([]);
  const isUnannounced = order.status === 'shipping' && order.comingBack.length === 0;
  const goods = goodsComingBack(file, isUnannounced || undefined);
  const mayBePart = isUnannounced && order.delivery !== null && piecesIn(goods) > 1;
  const title = t(order.delivery ? 'orders.checkIn' : 'orders.checkInGoods');
  const checkIn = async (once: { id: string }): Promise<void> => {
    await books.run(checkInParcel, { orderId: order.id, hasFailed: true, kept, damaged }, once);
    notify(t('shipping.checkedIn', { number: order.number }));
  };
  const instead = (): void => {
    close();
    if (exchange) showCheckIn(exchange);
    else showDoorOutcome(file, 'lost');
  };
  return (
    <FormDialog
      title={`${title}: ${order.number}`}
      size={680}
      submitLabel={title}
      onSubmit={checkIn}
      aside={
        (exchange ?? (file.shipments.length > 0 && order.status !== 'shipping' && order.lostAt === null)) && (
          <Button variant="light" onClick={instead}>
            {t(exchange ? 'door.exchangeRefused' : 'door.outcomes.lost')}
          </Button>
        )
      }
    >
      <Text size="sm">{t(mayBePart ? 'door.checkInPartText' : 'door.checkInText')}</Text>
      <PiecesTable
        goods={goods}
        counts={[
          ...(mayBePart ? [{ heading: t('door.kept'), value: kept, onChange: setKept }] : []),
          { heading: t('door.damaged'), value: damaged, onChange: setDamaged },
        ]}
      />
    </FormDialog>
  );
}

export function showCheckIn(file: OrderFile, exchange?: OrderFile): void {
  openDialog(<CheckInDialog file={file} exchange={exchange} />);
}
