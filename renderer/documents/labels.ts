import { withUnit } from '@shared/catalogue/units';
import type { Item, OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import { type LabelKind, labelDigest } from '@shared/shipping/label';
import { type Shipment, liveShipment, packedItems } from '@shared/shipping/shipment';
import type { Shop } from '@shared/shop/shop';
import { recordLabels } from '../books/commands/shipping';
import type { Books, RunOptions } from '../books/db/books';
import type { Label, Party } from './pdf/model';
import { type Wording, contactLines } from './wording';

const MAX_CONTENTS = 220;
const MAX_BRING_BACK = 130;
const MAX_NOTE = 220;

export function shipmentOf(file: OrderFile): Shipment {
  const shipment = liveShipment(file);
  if (!shipment) throw new Refusal('noShipment', { context: 'named', number: file.order.number });
  return shipment;
}

export function quantityOf(item: Pick<Item, 'quantity' | 'unit' | 'unitName'>, { number }: Wording): string {
  return withUnit(number(item.quantity), item);
}

export function recipientOf({ order }: OrderFile, shop: Shop, { t }: Wording): Party {
  const delivery = found(order.delivery);
  const { former } = delivery.address;
  return {
    heading: t('print.deliverTo'),
    name: delivery.recipient,
    details: [
      ...contactLines(delivery, shop).toReversed(),
      ...(former ? [t('shipping.former', { former })] : []),
    ],
  };
}

/** One line of at most this length, since each part of a label has a fixed height. */
function shortened(text: string, limit: number): string {
  const line = text.replace(/\s+/g, ' ');
  return line.length > limit ? `${line.slice(0, limit)}…` : line;
}

export function labelOf(file: OrderFile, shop: Shop, wording: Wording): Label {
  const { t, money } = wording;
  const { carrierName, service, trackingNumber, orderNumber, weightGrams, cod, mode, inspection, feePayer } =
    shipmentOf(file);
  const { bringBack, customerNote } = file.order;
  const listed = (goods: readonly Pick<Item, 'name' | 'quantity' | 'unit'>[]): string =>
    goods.map((line) => `${quantityOf(line, wording)} × ${line.name}`).join('; ');
  const contents = listed(packedItems(file.items).map((item) => ({ ...item, name: goodsName(item) })));
  const toCollect = t(cod.amount > 0 ? 'shipping.collect' : 'shipping.collectNothing');
  return {
    carrier: [carrierName, service].filter(Boolean).join(' · ').slice(0, 30),
    orderNumber,
    code: trackingNumber || orderNumber,
    from: {
      heading: t('shipping.sender'),
      name: shop.name,
      details: [shop.phone, shop.address].filter(Boolean),
    },
    to: recipientOf(file, shop, wording),
    contentsHeading: [t('shipping.contents'), weightGrams > 0 && `${weightGrams} g`]
      .filter(Boolean)
      .join(' · '),
    contents: shortened(contents, MAX_CONTENTS),
    instructions: [
      t(`shipping.inspections.${inspection}`),
      bringBack && t('shipping.bringBack', { goods: shortened(listed(bringBack.goods), MAX_BRING_BACK) }),
    ]
      .filter(Boolean)
      .join('\n'),
    note: customerNote && `${t('fields.note')}: ${shortened(customerNote, MAX_NOTE)}`,
    collect: {
      label: feePayer === 'recipient' ? `${toCollect} · ${t('shipping.plusFee')}` : toCollect,
      value: money(cod.amount),
    },
    mark: mode === 'test' ? t('print.testMark') : '',
  };
}

/** Records what these parcels' labels or carrier upload said, so that the hand-over can stop a parcel that changed since. */
export function noteLabels(
  books: Books,
  kind: LabelKind,
  files: readonly OrderFile[],
  options?: RunOptions,
): Promise<void> {
  const labels = files
    .filter((file) => liveShipment(file)?.stage === 'ready')
    .map((file) => ({ orderId: file.order.id, digest: labelDigest(file) }));
  return books.run(recordLabels, { kind, labels }, options);
}
