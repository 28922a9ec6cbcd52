import { Button, Group, Text } from '@mantine/core';
import { addressLine } from '@shared/addresses/address';
import { balanceOf } from '@shared/orders/balance';
import { Refusal } from '@shared/refusal';
import { amountToCollect } from '@shared/shipping/shipment';
import { type ReactElement, useCallback, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { checkInParcel } from '../../books/commands/orders';
import { handOverParcel } from '../../books/commands/shipping';
import type { Paging } from '../../books/queries/lists';
import { type ParcelList, type ParcelRow, findParcel, listParcels } from '../../books/queries/shipping';
import { Choice } from '../../controls/Choice';
import { ExportButton } from '../../controls/ExportButton';
import { Detail } from '../../controls/Figures';
import { ListTable } from '../../controls/ListTable';
import { Empty, Page } from '../../controls/Page';
import { SearchBox } from '../../controls/SearchBox';
import { openDialog } from '../../controls/dialogs';
import { go } from '../../controls/navigation';
import { notify, notifyError } from '../../controls/notify';
import { showDocument } from '../../controls/printing/showDocument';
import { useSession } from '../../controls/session';
import { useNotifyingAction } from '../../controls/useAction';
import { useCheckedRows } from '../../controls/useCheckedRows';
import { usePaged } from '../../controls/usePaged';
import { SHIPPING_PAPERS, shippingPaper } from '../../documents/shippingPapers';
import { BookingBadge } from './Booking';
import { PrepareDialog, ShipmentDialog } from './ParcelDialogs';

function ScanBox({ isReturn }: { isReturn: boolean }): ReactElement {
  const { t } = useTranslation();
  const { books, formats } = useSession();
  const [code, setCode] = useState('');
  const scanned = async (): Promise<void> => {
    const order = (await findParcel(books.db, code))?.order;
    if (!order) throw new Refusal('parcelUnknown', { code });
    const orderId = order.id;
    await (isReturn
      ? books.run(checkInParcel, { orderId, hasFailed: true })
      : books.run(handOverParcel, { orderId }));
    notify(t(isReturn ? 'shipping.checkedIn' : 'shipping.handedOver', { number: order.number }));
  };
  return (
    <SearchBox
      autoFocus
      placeholder={t(isReturn ? 'shipping.scanReturn' : 'shipping.scanOut')}
      value={code}
      onChange={setCode}
      onKeyDown={({ key }) => {
        if (key !== 'Enter' || code.trim() === '') return;
        scanned().catch((error: unknown) => notifyError(error, formats));
        setCode('');
      }}
    />
  );
}

export default function ShippingScreen(): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const [list, setList] = useState<ParcelList>('toShip');
  const paged = usePaged(
    useCallback((paging: Paging) => listParcels(books.db, shop.mode, list, paging), [books, shop.mode, list]),
    200,
  );
  const { chosen, column } = useCheckedRows(paged.rows ?? [], ({ order }) => order.number);
  const attempt = useNotifyingAction();
  const unprepared = chosen.filter(({ shipment }) => !shipment).map(({ order }) => order);
  const open = ({ order, shipment }: ParcelRow): void =>
    openDialog((close) =>
      shipment ? (
        <ShipmentDialog shipment={shipment} onClose={close} />
      ) : (
        <PrepareDialog orders={[order]} onClose={close} />
      ),
    );

  const actions = list !== 'comingBack' && (
    <>
      {SHIPPING_PAPERS.map((kind) => (
        <Button
          key={kind}
          variant="default"
          disabled={chosen.length === 0}
          onClick={() =>
            attempt(() =>
              shippingPaper(
                books,
                shop,
                kind,
                chosen.map(({ order }) => order.id),
                t(`shipping.titles.${kind}`),
              ).then(showDocument),
            )
          }
        >
          {t(`shipping.titles.${kind}`)}
        </Button>
      ))}
      <Button
        disabled={unprepared.length === 0}
        onClick={() => openDialog((close) => <PrepareDialog orders={unprepared} onClose={close} />)}
      >
        {t('shipping.prepare')}
      </Button>
    </>
  );
  return (
    <Page title={t('screens.shipping')} actions={actions}>
      <Group gap="sm">
        <Choice
          hideLabel
          label={t('screens.shipping')}
          options={['toShip', 'onTheWay', 'comingBack']}
          labelOf={(option) => t(`shipping.lists.${option}`)}
          value={list}
          onChange={setList}
        />
        {list !== 'onTheWay' && <ScanBox key={list} isReturn={list === 'comingBack'} />}
        <ExportButton read={paged.read} layout={(layouts) => layouts.parcels(session)} />
      </Group>
      <ListTable
        paged={paged}
        keyOf={({ order }) => order.id}
        onOpen={open}
        empty={<Empty title={t('shipping.empty')} hint={t('shipping.emptyHint')} />}
        columns={[
          column,
          {
            heading: t('common.order'),
            cell: ({ order }) => (
              <button type="button" className="plain order-number" onClick={() => go('orders', order.id)}>
                {order.number}
              </button>
            ),
          },
          {
            heading: t('fields.recipient'),
            cell: ({ order: { delivery } }) => (
              <>
                {delivery?.recipient}
                <Detail>{delivery && addressLine(delivery.address, shop.country)}</Detail>
              </>
            ),
          },
          {
            heading: t('fields.carrier'),
            cell: ({ shipment }) =>
              shipment ? shipment.carrierName : <Detail>{t('shipping.notPrepared')}</Detail>,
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
          {
            heading: 'COD',
            isAmount: true,
            cell: ({ order, shipment }) =>
              formats.money(shipment?.cod.amount ?? amountToCollect(order, balanceOf(order))),
          },
        ]}
      />
      <Text size="xs" c="dimmed">
        {t('shipping.ticksHint')}
      </Text>
    </Page>
  );
}
