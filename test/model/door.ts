import { checkInApiOrder } from '@renderer/books/commands/api';
import { deliverPart, loseParcel, refuseParcel } from '@renderer/books/commands/cod';
import { checkInParcel, correctDelivery } from '@renderer/books/commands/orders';
import {
  changeShipment,
  closeHandOvers,
  handOverParcel,
  prepareShipment,
  recordLabels,
} from '@renderer/books/commands/shipping';
import { decideQuestion, importStatement } from '@renderer/books/commands/statements';
import { labelDigest } from '@shared/shipping/label';
import { expect } from 'vitest';
import { CASE, bump, owedOn } from './paper';

export const parcelOf = (rows, { id }) =>
  rows.of('shipments', id).findLast(({ stage }) => stage !== 'cancelled');

/** What the driver takes if nobody says otherwise: the label's amount, or the debt if that is less. */
export function noteDoorMoney({ rows, step }, sent) {
  const parcel = parcelOf(rows, sent);
  const isDue = parcel?.stage === 'inTransit' && sent.expectedMethod === 'cod' && parcel.cod.collected === 0;
  step.doorMoney = isDue ? Math.max(0, Math.min(parcel.cod.amount, owedOn(rows, sent))) : 0;
}

/** Notes goods that the customer no longer has, and that are not on the shelf yet. */
export function noteInPost({ paper }, orderId, variantId, quantity) {
  if (!paper.inPost.has(orderId)) paper.inPost.set(orderId, {});
  bump(paper.inPost.get(orderId), variantId, quantity);
}

export function noteRemittance({ paper }, place, amount, fee) {
  bump(paper.holds, 'carrier', -amount);
  bump(paper.holds, place, amount - fee);
  bump(paper.holds, 'fees', fee);
}

/** What happens to a parcel other than being delivered whole, and the papers that go with it. */
export function doorActions(shop) {
  const { roll, pick, rows, paper, run, some } = shop;
  const isUntouched = ({ stage, cod }) => stage === 'inTransit' && !cod.collectedAt && !cod.remittedAt;
  const orderOf = ({ orderId }) => rows.get('orders', orderId);
  const goodsIn = (orderId) =>
    rows
      .of('items', orderId)
      .filter((item) => item.variantId in paper.shelf && item.quantity - item.returned > 0);
  const statement = async (parcel, figures) => {
    shop.step.who = 'manager';
    const row = { row: 1, tracking: '', order: parcel?.orderNumber ?? '', ...figures };
    return run(importStatement, { carrierId: 'ghn', fileName: 'b.csv', rows: [row] });
  };

  async function partial(parcel) {
    const item = pick(goodsIn(parcel.orderId)) ?? some('items', () => false);
    shop.step.doorMoney = pick([0, 500]);
    const lines = [{ id: item.id, quantity: '1' }];
    await run(deliverPart, { orderId: parcel.orderId, lines, collected: shop.step.doorMoney });
    bump(paper.pieces.get(parcel.orderId), item.variantId, -1);
    noteInPost(shop, parcel.orderId, item.variantId, 1);
  }

  async function refused(parcel) {
    const [{ orderId }, fee] = [parcel, pick([0, 700, 16_000])];
    const before = rows.get('orders', orderId);
    await run(refuseParcel, { orderId, fee });
    paper.takeIn('carrier', fee);
    expect(owedOn(rows, rows.get('orders', orderId)), 'the fee is not owed back').toBe(
      before.refunded - before.paid,
    );
  }

  async function lost({ orderId }) {
    const compensation = pick([0, 9000]);
    await run(loseParcel, { orderId, compensation });
    bump(paper.holds, 'carrier', compensation);
  }

  return {
    async atTheDoor() {
      const parcel = some('shipments', isUntouched);
      await pick([orderOf(parcel).type === 'payment' ? partial : refused, refused, lost])(parcel);
    },
    async checkIn() {
      const isAwaited = (row) =>
        paper.inPost.has(row.id) || (row.shippedAt && !row.completedAt && !row.checkedInAt);
      const order = some('orders', roll(8) ? isAwaited : undefined);
      const orderId = order.id;
      const inPost = paper.inPost.get(orderId) ?? {};
      const isWhole = !order.completedAt && !paper.inPost.has(orderId);
      const item = isWhole
        ? goodsIn(orderId)[0]
        : rows.of('items', orderId).find(({ id }) => id === order.comingBack[0]?.id);
      const damaged = item && !roll(3) ? [{ id: item.id, quantity: '1' }] : [];
      noteDoorMoney(shop, order);
      await (damaged.length > 0 || roll(3)
        ? run(checkInParcel, { orderId, hasFailed: !roll(2), damaged })
        : run(checkInApiOrder, { orderId }));
      for (const [variantId, count] of Object.entries(inPost)) paper.shelf[variantId] += count;
      paper.inPost.delete(orderId);
      if (damaged.length === 0) return;
      paper.shelf[item.pack?.of ?? item.variantId] -= item.pack ? CASE : 1;
      shop.step.hasWrittenOff = true;
    },
    async relabel() {
      if (!rows.all('shipments').some(({ stage }) => stage === 'ready')) {
        const { id } = some('orders', (row) => row.delivery && row.status === 'confirmed');
        await run(prepareShipment, { orderId: id, carrierId: 'ghn', trackingNumber: `G${rows.entries}` });
      }
      const parcel = some('shipments', ({ stage }) => stage === 'ready');
      const { orderId } = parcel;
      const print = () => {
        const file = {
          order: orderOf(parcel),
          items: rows.of('items', orderId).toSorted((a, b) => a.position - b.position),
          shipments: rows.of('shipments', orderId),
        };
        return run(recordLabels, { kind: 'label', labels: [{ orderId, digest: labelDigest(file) }] });
      };
      const { delivery, customerNote } = orderOf(parcel);
      await print();
      await (roll(2)
        ? run(correctDelivery, {
            ...delivery,
            orderId,
            customerNote,
            address: { ...delivery.address, street: `${rows.entries} Lê Lợi` },
          })
        : run(changeShipment, {
            ...parcel,
            weightGrams: null,
            feePayer: parcel.feePayer === 'shop' ? 'recipient' : 'shop',
          }));
      await expect(run(handOverParcel, { orderId })).rejects.toMatchObject({ code: 'labelOutdated' });
      await print();
      await run(handOverParcel, { orderId });
      await run(closeHandOvers, { ids: [parcelOf(rows, { id: orderId }).handOver.id] });
    },
    /** A refusal, a loss, a later correction, or a charge for no parcel. */
    async oddStatement() {
      some('shop', () => shop.link.isUp);
      const fee = 1000 + rows.entries;
      const kind = pick(['returned', 'returned', 'lost', 'adjustment', 'charge']);
      if (kind === 'charge') {
        await statement(null, { collected: 0, fee });
        await run(decideQuestion, { questionId: rows.all('codQuestions').at(-1).id, decision: 'charge' });
        bump(paper.slips, 'fund:bank', -fee);
        return void bump(paper.holds, 'fees', fee);
      }
      const fits =
        kind === 'adjustment'
          ? ({ cod }) => cod.remittedAt
          : (row) => isUntouched(row) && row.cod.amount > 1000;
      const parcel = some('shipments', (row) => row.carrierId && fits(row));
      const figures = {
        returned: { collected: pick([0, 700]), fee },
        lost: { collected: 0, compensation: 5000, fee },
        adjustment: { collected: 0, fee: pick([fee, -fee]) },
      }[kind];
      expect(await statement(parcel, { ...figures, outcome: kind })).toMatchObject({ matched: 1 });
      paper.takeIn('carrier', figures.collected);
      bump(paper.holds, 'carrier', figures.compensation ?? 0);
      noteRemittance(shop, 'bank', figures.collected + (figures.compensation ?? 0), figures.fee);
    },
  };
}
