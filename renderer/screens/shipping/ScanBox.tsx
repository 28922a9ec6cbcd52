import { type OrderFile, awaitsCheckIn } from '@shared/orders/order';
import { isClosed } from '@shared/orders/status';
import { Refusal, found } from '@shared/refusal';
import { outdatedLabel } from '@shared/shipping/label';
import { packedItems, piecesIn } from '@shared/shipping/shipment';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { checkInParcel } from '../../books/commands/orders';
import { handOverParcel } from '../../books/commands/shipping';
import { readOrderFile } from '../../books/queries/orderFile';
import { findParcel, labelsOf } from '../../books/queries/shipping';
import { CheckField } from '../../controls/Fields';
import { SearchBox } from '../../controls/SearchBox';
import { notify, notifyError } from '../../controls/notify';
import { type Session, useSession } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { showCheckIn } from './CheckInDialog';
import { showOutdatedLabel } from './papers';

async function scanOut({ books }: Session, file: OrderFile): Promise<void> {
  const { id: orderId, number } = file.order;
  const outdated = outdatedLabel(file, await labelsOf(books.db, orderId));
  if (outdated) return showOutdatedLabel(file, outdated);
  await books.run(handOverParcel, { orderId });
  notify(i18n.t('shipping.handedOver', { number }));
}

/** Checks a returned parcel in as undamaged, unless staff asked to inspect it or it may hold only part of the order. */
async function scanIn({ books }: Session, scanned: OrderFile, asks: boolean): Promise<void> {
  const { bringBack, status } = scanned.order;
  // The goods of an exchange come back under the label of the parcel that replaced them.
  const swapped = bringBack && !isClosed(status) ? await readOrderFile(books.db, bringBack.orderId) : null;
  const file = swapped && awaitsCheckIn(swapped.order) ? swapped : scanned;
  if (file !== scanned && status === 'shipping') return showCheckIn(file, scanned);
  const { order, items } = file;
  const mayBePart = order.status === 'shipping' && !awaitsCheckIn(order) && piecesIn(packedItems(items)) > 1;
  if (mayBePart || (asks && (order.status === 'shipping' || awaitsCheckIn(order)))) return showCheckIn(file);
  await books.run(checkInParcel, { orderId: order.id, hasFailed: true });
  notify(i18n.t('shipping.checkedIn', { number: order.number }));
}

export function ScanBox({ isReturn }: { isReturn: boolean }): ReactElement {
  const { t } = useTranslation();
  const session = useSession();
  const [code, setCode] = useState('');
  const [asks, setAsks] = useState(false);
  const scanned = async (): Promise<void> => {
    const { db } = session.books;
    const order = (await findParcel(db, code))?.order;
    if (!order) throw new Refusal('parcelUnknown', { code });
    const file = found(await readOrderFile(db, order.id));
    await (isReturn ? scanIn(session, file, asks) : scanOut(session, file));
  };
  return (
    <>
      <SearchBox
        autoFocus
        placeholder={t(isReturn ? 'shipping.scanReturn' : 'shipping.scanOut')}
        value={code}
        onChange={setCode}
        onKeyDown={({ key }) => {
          if (key !== 'Enter' || code.trim() === '') return;
          scanned().catch((error: unknown) => notifyError(error, session.formats));
          setCode('');
        }}
      />
      {isReturn && <CheckField label={t('door.asksAboutDamage')} value={asks} onChange={setAsks} />}
    </>
  );
}
