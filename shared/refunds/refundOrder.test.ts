import { SEEDED, add, anyDocument, expectAddsUp, percent } from '@test/support/money';
import { momentIn, sold } from '@test/support/orders';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dec } from '../money/money';
import { balanceOf, refundableOf } from '../orders/balance';
import { plainTender } from '../payments/tender';
import { returnableOf } from './credit';
import { moveRefund } from './refund';
import { refundOrder } from './refundOrder';
import { stillPaidOn } from './stillPaid';

const payout = { to: 'original', sent: false };
const byAmount = (file, amount, moment) =>
  refundOrder(file, { type: 'amount', amount, reason: '' }, payout, moment).file;
const byLine = (file, index, quantity, moment, withShipping = false) =>
  refundOrder(
    file,
    {
      type: 'lines',
      lines: [{ id: file.items[index].id, quantity }],
      withShipping,
      restock: true,
      reason: '',
    },
    payout,
    moment,
  ).file;
const creditNotes = (file) => file.documents.filter(({ kind }) => kind === 'creditNote');

test('50 off an order of 262 is spread as 33.33 and 16.67, and states its tax', () => {
  const moment = momentIn({ currency: 'USD' });
  const lines = [
    { unitPrice: '100', quantity: '2', taxRate: '5' },
    { unitPrice: '50', quantity: '2', taxRate: '5' },
  ];
  const file = byAmount(
    sold({ lines, coupon: percent(20), shipping: { amount: 1000, taxRate: null } }, moment),
    5000,
    moment,
  );
  const [note] = creditNotes(file);
  expect(note.lines.map(({ amounts }) => amounts.total)).toEqual([3333, 1667]);
  expect(note.totals).toMatchObject({ total: 5000, tax: 238 });
  expect([file.order.paymentStatus, balanceOf(file.order), refundableOf(file.order)]).toEqual([
    'partially_refunded',
    0,
    21_200,
  ]);
  expect([...stillPaidOn(file).values()]).toEqual([13_467, 6733]);
});

test('after 499,000 of 500,000, 2,000 is refused and 1,000 accepted', () => {
  const moment = momentIn();
  const file = byAmount(sold({ lines: [{ unitPrice: '500000', quantity: '1' }] }, moment), 499_000, moment);
  expect(() => byAmount(file, 2000, moment)).toThrow(
    expect.objectContaining({ code: 'refundTooLarge', details: { amount: 1000 } }),
  );
  expect(byAmount(file, 1000, moment).order).toMatchObject({
    status: 'refunded',
    paymentStatus: 'refunded',
    refunded: 500_000,
  });
});

test('of five, two come back and then one: two credit notes, 60,000 in all', () => {
  const moment = momentIn();
  const file = byLine(
    byLine(sold({ lines: [{ unitPrice: '20000', quantity: '5' }] }, moment), 0, '2', moment),
    0,
    '1',
    moment,
  );
  expect(creditNotes(file).map(({ totals }) => totals.total)).toEqual([40_000, 20_000]);
  expect(() => byLine(file, 0, '3', moment)).toThrow('returnTooMany');
});

test('a pending refund counts against the ceiling, and a failed one is owed again', () => {
  const moment = momentIn();
  const paid = sold({ lines: [{ unitPrice: '100', quantity: '1' }] }, moment, {
    tenders: [plainTender('cash', 30), plainTender('card', 70)],
  });
  const pending = byAmount(paid, 90, moment);
  expect(pending.refunds.map(({ method, amount, status }) => [method, amount, status])).toEqual([
    ['cash', 30, 'completed'],
    ['card', 60, 'pending'],
  ]);
  expect(() => byAmount(pending, 11, moment)).toThrow('refundTooLarge');
  const failed = moveRefund(pending, pending.refunds[1].id, 'failed', moment);
  expect([balanceOf(failed.order), refundableOf(failed.order)]).toEqual([-60, 70]);
  expect(() => moveRefund(failed, pending.refunds[1].id, 'completed', moment)).toThrow('alreadyResolved');
});

test('goods that come back one at a time, with any goodwill between, give back exactly what was paid', () => {
  fc.assert(
    fc.property(
      anyDocument,
      fc.constantFrom(0, 5, 500),
      fc.nat(60),
      (document, cashRounding, goodwillPercent) => {
        const { currency, pricesIncludeTax } = document;
        const moment = momentIn({ currency, pricesIncludeTax, cashRounding });
        let file = sold(document, moment);
        const { totals, paid } = file.order;
        fc.pre(paid > 0);
        const isOpen = () => file.order.credited < totals.total;
        const goodwill = Math.floor((paid * goodwillPercent) / 100);
        if (goodwill > 0) file = byAmount(file, goodwill, moment);
        for (const index of file.items.keys()) {
          while (isOpen() && returnableOf(file.items[index]) !== '0') {
            const left = returnableOf(file.items[index]);
            file = byLine(file, index, dec(left).gt(1) ? '1' : left, moment, index === 0);
          }
        }
        const notes = creditNotes(file);
        for (const note of notes)
          expectAddsUp(
            note.lines.map(({ amounts }) => amounts),
            note.totals,
            pricesIncludeTax,
          );
        expect(notes.every((note) => note.totals.total >= 0)).toBe(true);
        expect([
          add(notes.map((note) => note.totals.total)),
          file.order.refunded,
          balanceOf(file.order),
        ]).toEqual([paid, paid, 0]);
        expect(add(notes.map((note) => note.totals.tax))).toBe(totals.tax);
      },
    ),
    SEEDED,
  );
});
