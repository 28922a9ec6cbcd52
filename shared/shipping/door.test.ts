import { SEEDED, add, anyDocument } from '@test/support/money';
import { momentIn, sold } from '@test/support/orders';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bookRow, judgeRow } from '../cod/bookRow';
import { onlyGoodsWorth } from '../cod/partReturn';
import { balanceOf } from '../orders/balance';
import { checkIn, goodsComingBack } from '../orders/comingBack';
import { moveOrder, walkTo } from '../orders/move';
import { awaitsCheckIn } from '../orders/order';
import { checkOrder } from '../verify/checks';
import { deliverPart, loseParcel, refuseParcel } from './door';
import { shipOrder } from './ship';
import { codHeld, parcelSchema } from './shipment';

/** An order of whole pieces that is on its way, to be paid at the door. */
function sent({ currency = 'VND', pricesIncludeTax = true, ...document }) {
  const moment = momentIn({ currency, pricesIncludeTax });
  const placed = sold({ shipping: { amount: 0, taxRate: null }, ...document }, moment, { rest: 'cod' });
  const file = { ...placed, items: placed.items.map((item) => ({ ...item, kind: 'physical' })) };
  return {
    moment,
    file: shipOrder(
      walkTo(file, 'processing', moment),
      { ...parcelSchema.parse({}), carrierName: '' },
      moment,
    ),
  };
}

const anyParcel = anyDocument
  .map((document) => ({
    ...document,
    lines: document.lines.map((line, index) => ({
      ...line,
      unitPrice: (Number(line.unitPrice) + 1).toFixed(5),
      quantity: String(2 + (index % 3)),
      discount: null,
      surcharge: 0,
    })),
    coupon: null,
    discount: null,
    shipping: document.shipping ?? { amount: 0, taxRate: null },
  }))
  .map(sent);
const QUICK = { ...SEEDED, numRuns: 100 };
const restocked = ({ items }) => add(items.map((item) => Number(item.restocked)));

test('a refusal leaves the buyer owing and owed nothing, whatever the fee and whenever it is learnt', () => {
  fc.assert(
    fc.property(
      anyParcel,
      fc.nat(100),
      fc.nat(100),
      fc.boolean(),
      ({ file, moment }, first, second, isBackFirst) => {
        const [guess, fee] = [first, second].map((share) =>
          Math.floor((file.order.totals.total * share) / 101),
        );
        const failed = isBackFirst ? checkIn(moveOrder(file, 'failed', moment), [], moment) : file;
        const refused = refuseParcel(refuseParcel(failed, guess, '', moment), fee, '', moment);
        const closed = moveOrder(refused, 'cancelled', moment, 'Tidy');
        expect([balanceOf(closed.order), codHeld(closed.shipments[0]), checkOrder(closed)]).toEqual([
          0,
          fee,
          [],
        ]);
        expect(closed.documents.every(({ totals }) => totals.total >= 0)).toBe(true);
      },
    ),
    QUICK,
  );
});

test('a partial delivery is settled, and only its sound goods return to stock, at check-in', () => {
  fc.assert(
    fc.property(anyParcel, fc.boolean(), fc.nat(1), ({ file, moment }, wasMarkedDelivered, damaged) => {
      const lines = file.items.map(({ id }) => ({ id, quantity: '1' }));
      const part = deliverPart(
        wasMarkedDelivered ? moveOrder(file, 'completed', moment) : file,
        lines,
        null,
        moment,
      );
      const { order, shipments } = part;
      expect([order.status, balanceOf(order), codHeld(shipments[0]), restocked(part)]).toEqual([
        'completed',
        0,
        order.totals.total - order.credited,
        0,
      ]);
      expect(goodsComingBack(part)).toMatchObject(lines);
      const back = checkIn(part, [{ id: lines[0].id, quantity: String(damaged) }], moment);
      expect([restocked(back), awaitsCheckIn(back.order), checkOrder(back)]).toEqual([
        lines.length - damaged,
        false,
        [],
      ]);
    }),
    QUICK,
  );
});

test('a row that is booked leaves the carrier owing nothing, and cannot be booked again', () => {
  const outcomes = fc.constantFrom('delivered', 'returned', 'lost');
  fc.assert(
    fc.property(
      anyParcel,
      outcomes,
      fc.integer({ min: -500, max: 90_000 }),
      ({ file, moment }, outcome, fee) => {
        const { total } = file.order.totals;
        const row = {
          row: 1,
          tracking: '',
          order: '',
          collected: outcome === 'returned' ? Math.floor(total / 3) : total,
          fee,
          outcome,
        };
        const booked = bookRow(file, row, judgeRow(file, row), moment);
        const [shipment] = booked.shipments;
        expect([
          balanceOf(booked.order),
          codHeld(shipment),
          shipment.cod.remitted,
          checkOrder(booked),
        ]).toEqual([0, 0, row.collected - fee, []]);
        expect([shipment.stage, judgeRow(booked, row)]).toEqual([
          outcome === 'returned' ? 'returning' : outcome,
          'repeated',
        ]);
      },
    ),
    QUICK,
  );
});

test('a lost parcel is not awaited, and can be checked in and its compensation dropped if it turns up', () => {
  const { file, moment } = sent({ lines: [{ unitPrice: '100', quantity: '2' }] });
  const lost = loseParcel(file, 150, moment);
  expect([awaitsCheckIn(lost.order), balanceOf(lost.order), codHeld(lost.shipments[0])]).toEqual([
    false,
    0,
    150,
  ]);
  const found = loseParcel(checkIn(lost, [], moment), 0, moment);
  expect([restocked(found), codHeld(found.shipments[0])]).toEqual([2, 0]);
});

test('what came back is worked out from the money only where one answer fits', () => {
  const itemsAt = (...lines) =>
    sent({ lines: lines.map(([unitPrice, quantity]) => ({ unitPrice, quantity })) }).file.items;
  const items = itemsAt(['150', '2'], ['70', '1']);
  expect(onlyGoodsWorth(items, 220)).toEqual(items.map(({ id }) => ({ id, quantity: '1' })));
  expect([
    onlyGoodsWorth(items, 100),
    onlyGoodsWorth(items, 370),
    onlyGoodsWorth(itemsAt(['150', '1'], ['150', '1']), 150),
  ]).toEqual([null, null, null]);
});
