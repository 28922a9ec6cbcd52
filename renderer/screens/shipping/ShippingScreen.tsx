import { Button, Group, Text } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { balanceOf } from '@shared/orders/balance';
import { found } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import { amountToCollect } from '@shared/shipping/shipment';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Paging } from '../../books/queries/lists';
import { readOrderFile } from '../../books/queries/orderFile';
import { type ListedParcel, type ParcelList, listParcels } from '../../books/queries/shipping';
import { Badge } from '../../controls/Badge';
import { Choice } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { Detail } from '../../controls/Figures';
import { type ListColumn, ListTable } from '../../controls/ListTable';
import { Empty, Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useCheckedRows } from '../../controls/useCheckedRows';
import { usePaged } from '../../controls/usePaged';
import { BookingBadge } from './Booking';
import { showCheckIn } from './CheckInDialog';
import { HandOverList } from './HandOverList';
import { showPrepareDialog, showShipmentDialog } from './ParcelDialogs';
import { ScanBox } from './ScanBox';
import { Steps } from './Steps';
import { showHandOverSheet, showPaper } from './papers';

const TABS = ['toShip', 'onTheWay', 'comingBack', 'handOvers'] as const;
type Tab = (typeof TABS)[number];

function useColumns(list: ParcelList): ListColumn<ListedParcel>[] {
  const { t } = useTranslation();
  const { shop, formats } = useSession();
  const progressOf = ({ made, outdated }: ListedParcel): ReactElement | null => {
    if (outdated) return <Badge color="red">{t('shipping.outdated')}</Badge>;
    return made.length > 0 ? (
      <Detail>{t(`shipping.made.${made.includes('label') ? 'label' : 'upload'}`)}</Detail>
    ) : null;
  };
  return [
    {
      heading: t('common.order'),
      cell: ({ order }) => (
        <button
          type="button"
          className="plain order-number"
          style={{ whiteSpace: 'nowrap' }}
          onClick={() => go('orders', order.id)}
        >
          {order.number}
        </button>
      ),
    },
    {
      heading: t('fields.recipient'),
      cell: ({ order: { delivery, customer } }) => (
        <>
          {delivery?.recipient ?? customer?.name}
          {list !== 'comingBack' && (
            <Detail>{delivery && addressLine(delivery.address, shop.country)}</Detail>
          )}
        </>
      ),
    },
    {
      heading: t('fields.carrier'),
      cell: (row) =>
        row.shipment ? (
          <>
            {row.shipment.carrierName} {progressOf(row)}
          </>
        ) : (
          list === 'toShip' && <Detail>{t('shipping.notPrepared')}</Detail>
        ),
    },
    {
      heading: t('fields.trackingNumber'),
      cell: ({ shipment }) =>
        shipment && (
          <>
            {shipment.trackingNumber} <BookingBadge shipment={shipment} />
          </>
        ),
    },
    list === 'comingBack'
      ? {
          heading: t('shipping.contents'),
          cell: ({ comingBack }) =>
            comingBack.map((item) => (
              <div key={item.id}>{`${formats.number(item.quantity)} × ${goodsName(item)}`}</div>
            )),
        }
      : {
          heading: 'COD',
          isAmount: true,
          cell: ({ order, shipment }) => (
            <>
              {formats.money(shipment?.cod.amount ?? amountToCollect(order, balanceOf(order)))}
              {order.paymentPending > 0 && (
                <div>
                  <Badge color="yellow">{t('shipping.unseenDeposit')}</Badge>
                </div>
              )}
            </>
          ),
        },
  ];
}

export default function ShippingScreen(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop } = session;
  const [tab, setTab] = useState<Tab>('toShip');
  const list = tab === 'handOvers' ? 'toShip' : tab;
  const paged = usePaged(
    useCallback((paging: Paging) => listParcels(books.db, shop.mode, list, paging), [books, shop.mode, list]),
    200,
  );
  const { chosen, column } = useCheckedRows(
    (!paged.isStale && paged.rows) || [],
    ({ order }) => order.number,
  );
  const columns = useColumns(list);
  const attempt = useNotifyingAction();
  const isOutward = tab === 'toShip' || tab === 'onTheWay';
  const idsOf = (rows: readonly ListedParcel[]): string[] => rows.map(({ order }) => order.id);
  const open = async ({ order, shipment }: ListedParcel): Promise<void> => {
    if (isOutward && !shipment) return showPrepareDialog(session, [order]);
    const file = found(await readOrderFile(books.db, order.id));
    return isOutward ? showShipmentDialog(file) : showCheckIn(file);
  };

  const actions = (
    <>
      {isOutward &&
        (['pickList', 'packingSlips'] as const).map((kind) => (
          <Button
            key={kind}
            variant="default"
            disabled={chosen.length === 0}
            onClick={() => attempt(() => showPaper(session, kind, idsOf(chosen)))}
          >
            {t(`shipping.titles.${kind}`)}
          </Button>
        ))}
      {isOutward && (
        <Button
          variant="default"
          onClick={() =>
            attempt(() => showHandOverSheet(session, idsOf(chosen.filter(({ shipment }) => shipment))))
          }
        >
          {t('shipping.titles.handOverSheet')}
        </Button>
      )}
      {tab !== 'handOvers' && (
        <ExportButton read={paged.read} layout={(layouts) => layouts.parcels(session)} />
      )}
    </>
  );
  return (
    <Page title={t('screens.shipping')} actions={actions}>
      <Group gap="sm" wrap="nowrap">
        <div style={{ flex: 'none' }}>
          <Choice
            hideLabel
            label={t('screens.shipping')}
            options={TABS}
            labelOf={(option) => t(`shipping.lists.${option}`)}
            value={tab}
            onChange={setTab}
          />
        </div>
        {(tab === 'toShip' || tab === 'comingBack') && <ScanBox key={tab} isReturn={tab === 'comingBack'} />}
      </Group>
      {isOutward && <Steps parcels={chosen} hasLeft={tab === 'onTheWay'} />}
      {tab === 'handOvers' ? (
        <HandOverList />
      ) : (
        <ListTable
          paged={paged}
          keyOf={({ order }) => order.id}
          onOpen={(row) => attempt(() => open(row))}
          empty={
            <Empty
              title={t('shipping.empty')}
              hint={t(isOutward ? 'shipping.emptyHint' : 'door.emptyHint')}
            />
          }
          columns={isOutward ? [column, ...columns] : columns}
        />
      )}
      <Text size="xs" c="dimmed">
        {t(
          isOutward ? 'shipping.ticksHint' : tab === 'handOvers' ? 'shipping.handOversHint' : 'door.listHint',
        )}
      </Text>
    </Page>
  );
}
