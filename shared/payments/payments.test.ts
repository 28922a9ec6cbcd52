import { SEEDED, add } from '@test/support/money';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { likelyCash, plainTender, settle } from './tender';
import { vietQrPayload } from './vietqr';

test('749 paid with 1,000 gives 251 change, and the till keeps 749', () => {
  expect(settle(749, [plainTender('cash', 1000)], 0)).toMatchObject({
    change: 251,
    remaining: 0,
    payments: [{ amount: 749 }],
  });
});

test('only the cash part of a split is rounded', () => {
  const split = settle(100_300, [plainTender('cash', 50_000), plainTender('card', 60_000)], 500);
  expect(split).toMatchObject({ rounding: 200, change: 9500, remaining: 0 });
  expect(settle(100_300, [plainTender('card', 100_300)], 500).rounding).toBe(0);
});

test('a card cannot overpay, but a transfer can', () => {
  expect(() => settle(100, [plainTender('card', 101)], 0)).toThrow('paymentTooLarge');
  expect(settle(100, [plainTender('bank_transfer', 150)], 0).payments[0].amount).toBe(150);
});

test('what is handed over is either kept or given back', () => {
  const tenders = fc.array(fc.tuple(fc.constantFrom('cash', 'bank_transfer'), fc.nat(90_000)), {
    maxLength: 4,
  });
  fc.assert(
    fc.property(fc.nat(200_000), tenders, fc.constantFrom(0, 5, 500, 1000), (due, given, step) => {
      const { payments, change, rounding, remaining } = settle(
        due,
        given.map(([method, amount]) => plainTender(method, amount)),
        step,
      );
      const kept = add(payments.map(({ amount }) => amount));
      const transferred = add(given.map(([method, amount]) => (method === 'cash' ? 0 : amount)));
      expect(kept + change).toBe(add(given.map(([, amount]) => amount)));
      expect(kept + remaining).toBe(Math.max(due, transferred) + rounding);
      expect(Math.abs(rounding)).toBeLessThanOrEqual(step / 2);
    }),
    SEEDED,
  );
});

test('suggests the round sums above what is due', () => {
  expect(likelyCash(487_000)).toEqual([490_000, 500_000, 600_000]);
});

const account = { bin: '970416', accountNumber: '000000000', holder: '' };

test('a VietQR payload has the published layout and checksum', () => {
  const payload = vietQrPayload(account, 10_000, 'Chuyen tien');
  expect(payload).toBe(
    '00020101021238530010A0000007270123000697041601090000000000208QRIBFTTA53037045405100005802VN62150811Chuyen tien63047A5E',
  );
});

test('a memo is cut to 25 ASCII characters', () => {
  expect(vietQrPayload(account, 1, 'Trả tiền đơn hàng số 12345 nhé 😀')).toContain(
    '62290825Tra tien don hang so 12346304',
  );
});
