import { momentIn, sold } from '@test/support/orders';
import { expect, test } from 'vitest';
import { moveOrder } from './move';
import { withOrder } from './order';
import { ORDER_STATUSES } from './status';

// Written apart from the table in the code, so that a slip in either shows.
const LEGAL = new Set(
  `pending>confirmed pending>cancelled pending>awaiting_payment
   awaiting_payment>confirmed awaiting_payment>failed awaiting_payment>cancelled
   confirmed>processing confirmed>cancelled processing>shipping processing>cancelled
   shipping>completed shipping>failed completed>refunded failed>cancelled failed>refunded`.split(/\s+/),
);

const PAIRS = ORDER_STATUSES.flatMap((from) => ORDER_STATUSES.map((to) => [from, to]));
const lines = [{ unitPrice: '100', quantity: '1' }];

function attempt(from, to) {
  const moment = momentIn();
  const file = withOrder(sold({ lines }, moment, { rest: 'later' }), {
    status: from,
    credited: to === 'refunded' ? 100 : 0,
  });
  return moveOrder(file, to, moment, 'a reason');
}

test('there are 81 pairs of states', () => {
  expect(PAIRS).toHaveLength(81);
});

test.each(PAIRS.filter((pair) => LEGAL.has(pair.join('>'))))('%s can become %s', (from, to) => {
  const { order, history } = attempt(from, to);
  expect(order.status).toBe(to);
  expect(history).toContainEqual(expect.objectContaining({ action: 'status_changed', from, to }));
});

test.each(PAIRS.filter((pair) => !LEGAL.has(pair.join('>'))))('%s cannot become %s', (from, to) => {
  expect(() => attempt(from, to)).toThrow(
    expect.objectContaining({ code: 'illegalMove', details: { from, to } }),
  );
});

test('a counter sale walks the legal path', () => {
  const { history } = sold({ lines }, momentIn());
  expect(history.filter(({ action }) => action === 'status_changed').map(({ to }) => to)).toEqual([
    'confirmed',
    'processing',
    'shipping',
    'completed',
  ]);
});

test('an order is not called refunded while it still holds money', () => {
  const moment = momentIn();
  expect(() => moveOrder(sold({ lines }, moment), 'refunded', moment)).toThrow('refundFirst');
});

test('staff must give a reason for cancelling', () => {
  const moment = momentIn();
  expect(() => moveOrder(sold({ lines }, moment, { rest: 'later' }), 'cancelled', moment)).toThrow(
    'reasonRequired',
  );
});
