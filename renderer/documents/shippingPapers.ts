import { dec, sumBy } from '@shared/money/money';
import type { Item, OrderFile } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { goodsName } from '@shared/selling/goods';
import { type Shipment, liveShipment, packedItems } from '@shared/shipping/shipment';
import type { Shop } from '@shared/shop/shop';
import type { Books } from '../books/db/books';
import { readOrderFiles } from '../books/queries/orderFile';
import { listModel } from './listModel';
import {
  type AnyPaper,
  type Column,
  LABEL_PAPERS,
  type Label,
  type LabelPaper,
  type Party,
  type PrintModel,
} from './pdf/model';
import type { Printable } from './printables';
import { renderPdf } from './renderPdf';
import { type Wording, contactLines, wordingFor } from './wording';

export const SHIPPING_PAPERS = ['labels', 'packingSlips', 'pickList', 'handOverSheet'] as const;
export type ShippingPaper = (typeof SHIPPING_PAPERS)[number];

const MAX_CONTENTS = 260;

function shipmentOf(file: OrderFile): Shipment {
  const shipment = liveShipment(file);
  if (!shipment) throw new Refusal('noShipment', { context: 'named', number: file.order.number });
  return shipment;
}

function quantityOf({ quantity, unit }: Pick<Item, 'quantity' | 'unit'>, { number }: Wording): string {
  return number(quantity) + (unit === 'kg' ? ' kg' : '');
}

function recipientOf({ order }: OrderFile, shop: Shop, { t }: Wording): Party {
  const delivery = found(order.delivery);
  return {
    heading: t('print.deliverTo'),
    name: delivery.recipient,
    details: contactLines(delivery, shop).toReversed(),
  };
}

export function labelOf(file: OrderFile, shop: Shop, wording: Wording): Label {
  const { t, money } = wording;
  const { carrierName, service, trackingNumber, orderNumber, weightGrams, cod, mode } = shipmentOf(file);
  const contents = packedItems(file.items)
    .map((item) => `${quantityOf(item, wording)} × ${goodsName(item)}`)
    .join('; ');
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
    contents: contents.length > MAX_CONTENTS ? `${contents.slice(0, MAX_CONTENTS)}…` : contents,
    collect: {
      label: t(cod.amount > 0 ? 'shipping.collect' : 'shipping.collectNothing'),
      value: money(cod.amount),
    },
    mark: mode === 'test' ? t('print.testMark') : '',
  };
}

function goodsSheet(
  items: readonly Item[],
  shop: Shop,
  wording: Wording,
  content: Pick<PrintModel, 'title' | 'number'> & Partial<PrintModel>,
): PrintModel {
  const { t } = wording;
  const columns: Column[] = [
    { heading: t('print.item'), align: 'left' },
    { heading: t('fields.sku'), share: 0.25, align: 'left' },
    { heading: t('print.quantity'), share: 0.15, align: 'right' },
  ];
  const total = { label: t('shipping.lines'), value: String(items.length) };
  return listModel(
    shop,
    wording,
    { ...content, columns, total },
    items.map((item) => [goodsName(item), item.sku, quantityOf(item, wording)]),
  );
}

function gathered(files: readonly OrderFile[]): Item[] {
  const byGoods = new Map<string, Item>();
  for (const item of files.flatMap(({ items }) => packedItems(items))) {
    const key = item.variantId ?? item.name;
    byGoods.set(key, {
      ...item,
      quantity: dec(item.quantity)
        .plus(byGoods.get(key)?.quantity ?? 0)
        .toFixed(),
    });
  }
  return [...byGoods.values()].toSorted(
    (a, b) => a.category.localeCompare(b.category) || goodsName(a).localeCompare(goodsName(b)),
  );
}

/** One sheet for each carrier, since each signs its own. */
function handOverSheets(
  files: readonly OrderFile[],
  shop: Shop,
  wording: Wording,
  now: string,
): PrintModel[] {
  const { t, amount, money } = wording;
  const shipments = files.map(shipmentOf);
  const columns: Column[] = [
    { heading: t('fields.trackingNumber'), share: 0.25, align: 'left' },
    { heading: t('common.order'), share: 0.25, align: 'left' },
    { heading: t('fields.recipient'), align: 'left' },
    { heading: 'COD', share: 0.17, align: 'right' },
  ];
  return [...new Set(shipments.map(({ carrierName }) => carrierName))].map((carrier) => {
    const own = shipments.filter(({ carrierName }) => carrierName === carrier);
    const content = {
      title: t('shipping.titles.handOverSheet'),
      number: carrier,
      facts: [{ label: t('common.date'), value: now }],
      sums: [{ label: t('shipping.parcels'), value: String(own.length) }],
      total: { label: t('shipping.collect'), value: money(sumBy(own, ({ cod }) => cod.amount)) },
      notes: [t('shipping.signShop'), t('shipping.signCarrier')],
    };
    return listModel(
      shop,
      wording,
      { ...content, columns },
      own.map(({ trackingNumber, orderNumber, recipient, cod }) => [
        trackingNumber,
        orderNumber,
        recipient,
        amount(cod.amount),
      ]),
    );
  });
}

export async function shippingPaper(
  books: Books,
  shop: Shop,
  kind: ShippingPaper,
  orderIds: readonly string[],
  title: string,
): Promise<Printable<AnyPaper>> {
  const files = await readOrderFiles(books.db, orderIds);
  const wording = wordingFor(shop);
  const { t, dateTime } = wording;
  const fileName = `${kind}.pdf`;
  if (kind === 'labels') {
    const labels = files.map((file) => labelOf(file, shop, wording));
    return {
      title,
      fileName,
      papers: LABEL_PAPERS,
      render: (paper: LabelPaper) => renderPdf({ kind, labels, paper }),
    };
  }
  const now = dateTime(new Date().toISOString());
  const slipOf = (file: OrderFile): PrintModel =>
    goodsSheet(packedItems(file.items), shop, wording, {
      title: t('shipping.titles.packingSlips'),
      number: file.order.number,
      parties: [recipientOf(file, shop, wording)],
      notes: [file.order.customerNote].filter(Boolean),
    });
  const models = {
    packingSlips: () => files.map(slipOf),
    pickList: () => [
      goodsSheet(gathered(files), shop, wording, {
        title: t('shipping.titles.pickList'),
        number: now,
        notes: [files.map(({ order }) => order.number).join(', ')],
      }),
    ],
    handOverSheet: () => handOverSheets(files, shop, wording, now),
  }[kind]();
  return {
    title,
    fileName,
    papers: ['A4', 'A5'],
    render: (paper: 'A4' | 'A5') => renderPdf({ kind: 'sheets', models, paper }),
  };
}
