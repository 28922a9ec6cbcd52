import { handOverParcel, prepareShipment } from '@renderer/books/commands/shipping';
import { decideQuestion, importStatement } from '@renderer/books/commands/statements';
import { readShop } from '@renderer/books/queries/rows';
import { listCodHolders, listParcels, listQuestions } from '@renderer/books/queries/shipping';
import { labelOf, noteLabels } from '@renderer/documents/labels';
import { wordingFor } from '@renderer/documents/wording';
import { delivery, openVerifiedShop } from './books';

export const PAGE = { after: null, limit: 50 };

/** A shop with ten shirts of 150,000. An order is two of them and 30,000 of shipping, paid at the door. */
export async function shirtShop() {
  const shop = await openVerifiedShop({ carriers: [{ id: 'jt', name: 'J&T', kind: 'custom' }] });
  const shirt = await shop.product('Shirt', 150_000, { stock: 10 });
  const prepare = async (trackingNumber = 'T1', basket = {}, lines = [shirt.line(2)]) => {
    const { orderId } = await shop.sell(lines, {
      rest: 'cod',
      delivery: delivery({ fee: 30_000 }),
      ...basket,
    });
    await shop.run(prepareShipment, { orderId, carrierId: 'jt', trackingNumber });
    return orderId;
  };
  const listed = async (list) => (await listParcels(shop.db, 'live', list, PAGE)).rows;
  return Object.assign(shop, {
    shirt,
    prepare,
    listed,
    async send(...parcel) {
      const orderId = await prepare(...parcel);
      await shop.run(handOverParcel, { orderId });
      return orderId;
    },
    print: async (orderId, kind = 'label') => noteLabels(shop.books, kind, [await shop.file(orderId)]),
    label: async (orderId) =>
      labelOf(await shop.file(orderId), await readShop(shop.db), wordingFor(await readShop(shop.db))),
    pieces: async (orderId, quantity = '1') => [{ id: (await shop.file(orderId)).items[0].id, quantity }],
    statement: (...rows) =>
      shop.run(importStatement, {
        carrierId: 'jt',
        fileName: 'a.csv',
        rows: rows.map((row, at) => ({ row: at + 2, tracking: 'T1', order: '', fee: 0, ...row })),
      }),
    decide: async (decision, more = {}) =>
      shop.run(decideQuestion, {
        questionId: (await listQuestions(shop.db, 'live'))[0].id,
        decision,
        ...more,
      }),
    carrier: async () =>
      (await listCodHolders(shop.db, 'live')).map(({ due, held, fees }) => ({ owes: due + held, fees }))[0],
    awaited: async () =>
      (await listed('comingBack')).flatMap(({ comingBack }) => comingBack.map(({ quantity }) => quantity)),
    onHand: async () => Number((await shop.db.stock.get(shirt.variantId)).onHand),
  });
}
