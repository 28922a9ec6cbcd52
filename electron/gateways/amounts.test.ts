import { expect, test } from 'vitest';
import { momoSignature } from './momo';
import { toStripe } from './stripeReports';

test('MoMo’s signature matches a known vector', () => {
  expect(
    momoSignature('made-up-key', { requestId: 'R1', accessKey: 'AK', partnerCode: 'PC', orderId: 'O1' }),
  ).toBe('4682a8fdce9e6c9a4058c1451c684e6cd584dbf740e9bfef5f27a0f29a94e300');
});

test.each([
  [50_000, 'VND', 50_000],
  [1050, 'USD', 1050],
  [500, 'ISK', 50_000],
  [500, 'UGX', 50_000],
  [1230, 'KWD', 1230],
  [50_000, 'MGA', 500],
])('%i minor units of %s are %i at Stripe', (amount, currency, sent) => {
  expect(toStripe(amount, currency)).toBe(sent);
});

test('an amount that Stripe cannot state is refused, not rounded', () => {
  expect(() => toStripe(50_050, 'MGA')).toThrow('whole amounts');
});
