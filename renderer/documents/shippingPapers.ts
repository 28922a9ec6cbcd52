import { dec, sumBy } from '@shared/money/money';
import type { Item, OrderFile } from '@shared/orders/order';
import { goodsName } from '@shared/selling/goods';
import { type Shipment, packedItems, piecesIn } from '@shared/shipping/shipment';
import type { Shop } from '@shared/shop/shop';
import { closeHandOvers } from '../books/commands/shipping';
import type { Books } from '../books/db/books';
import { readOrderFiles } from '../books/queries/orderFile';
import type { Batch } from '../books/queries/shipping';
import { labelOf, noteLabels, quantityOf, recipientOf, shipmentOf } from './labels';
import { listModel } from './listModel';
import { type AnyPaper, type Column, LABEL_PAPERS, type LabelPaper, type PrintModel } from './pdf/model';
import type { Printable } from './printables';
import { renderPdf } from './renderPdf';
import { type Wording, signedBy, wordingFor } from './wording';

export type ShippingPaper = 'labels' | 'packingSlips' | 'pickList' | 'handOverSheet';

function goodsSheet(
  items: readonly Item[],
  shop: Shop,
  wording: Wording,
  content: Pick<PrintModel, 'title' | 'number'> & Partial<PrintModel>,
): PrintModel {
  const { t } = wording;
  const columns: Column[] = [
    { heading: '', share: 0.04, align: 'left', isTickBox: true },
    { heading: t('print.item'), align: 'left' },
    { heading: t('fields.sku'), share: 0.25, align: 'left' },
    { heading: t('print.quantity'), share: 0.15, align: 'right' },
  ];
  const total = { label: t('shipping.pieces'), value: String(piecesIn(items)) };
  return listModel(
    shop,
    wording,
    { ...content, columns, total },
    items.map((item) => ['', goodsName(item), item.sku, quantityOf(item, wording)]),
  );
}

function gathered(files: readonly OrderFile[]): Item[] {
  const byGoods = new Map<string, Item>();
  for (const [index, item] of files.flatMap(({ items }) => packedItems(items)).entries()) {
    // Goods sold by weight or measure are not added up across orders, because each order needs its own bag.
    const key = item.unit !== 'piece' ? String(index) : (item.variantId ?? `\n${item.name}`);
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

/** The hand-over sheet for one carrier. Each carrier signs a separate sheet. */
function handOverSheet(shipments: readonly Shipment[], shop: Shop, wording: Wording): PrintModel {
  const { t, amount, money, dateTime } = wording;
  const toCollect = ({ handOver, cod }: Shipment): number => handOver?.amount ?? cod.amount;
  const columns: Column[] = [
    { heading: '#', share: 0.06, align: 'right' },
    { heading: t('fields.trackingNumber'), share: 0.27, align: 'left' },
    { heading: t('common.order'), share: 0.2, align: 'left' },
    { heading: t('fields.recipient'), align: 'left' },
    { heading: 'COD', share: 0.15, align: 'right' },
  ];
  const last = shipments.at(-1);
  const model = listModel(
    shop,
    wording,
    {
      title: t('shipping.titles.handOverSheet'),
      number: last?.carrierName ?? '',
      facts: [{ label: t('common.date'), value: dateTime(last?.shippedAt ?? new Date().toISOString()) }],
      sums: [{ label: t('shipping.parcels'), value: String(shipments.length) }],
      total: { label: t('shipping.collect'), value: money(sumBy(shipments, toCollect)) },
      signatures: signedBy(wording, t('shipping.signShop'), t('shipping.signCarrier')),
      columns,
    },
    shipments.map((shipment, index) => [
      String(index + 1),
      shipment.trackingNumber,
      shipment.orderNumber,
      shipment.recipient,
      amount(toCollect(shipment)),
    ]),
  );
  const isAhead = shipments.some(({ stage }) => stage === 'ready');
  return isAhead ? { ...model, marks: [...model.marks, t('shipping.notHandedOver')] } : model;
}

function sheets(kind: ShippingPaper, title: string, models: PrintModel[]): Printable<AnyPaper> {
  return {
    title,
    fileName: `${kind}.pdf`,
    papers: ['A4', 'A5'],
    render: (paper: 'A4' | 'A5') => renderPdf({ kind: 'sheets', models, paper }),
  };
}

/** The hand-over sheets for these batches. Printing or saving them closes any batch that is still open. */
export function batchSheets(
  books: Books,
  shop: Shop,
  batches: readonly Batch[],
  title: string,
): Printable<AnyPaper> {
  const wording = wordingFor(shop);
  const models = batches.map(({ shipments }) => handOverSheet(shipments, shop, wording));
  return {
    ...sheets('handOverSheet', title, models),
    onUsed: () => books.run(closeHandOvers, { ids: batches.map(({ id }) => id) }),
  };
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
  if (kind === 'labels') {
    const labels = files.map((file) => labelOf(file, shop, wording));
    return {
      title,
      fileName: `${kind}.pdf`,
      papers: LABEL_PAPERS,
      render: (paper: LabelPaper) => renderPdf({ kind, labels, paper }),
      onUsed: () => noteLabels(books, 'label', files),
    };
  }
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
        number: dateTime(new Date().toISOString()),
        sums: [{ label: t('shipping.parcels'), value: String(files.length) }],
        notes: [`${t('screens.orders')}: ${files.map(({ order }) => order.number).join(', ')}`],
      }),
    ],
    handOverSheet: () => {
      const shipments = files.map(shipmentOf);
      return [...new Set(shipments.map(({ carrierId }) => carrierId))].map((id) =>
        handOverSheet(
          shipments.filter(({ carrierId }) => carrierId === id),
          shop,
          wording,
        ),
      );
    },
  }[kind]();
  return sheets(kind, title, models);
}
