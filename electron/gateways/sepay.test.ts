import { vietQrPayload } from '@shared/payments/vietqr';
import { startSePay } from '@test/simulators/sepay';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { outcomeOf } from '../online/failure';
import { checkSePay } from './sepay';

let sepay;
beforeAll(async () => {
  sepay = await startSePay();
  sepay.link('OCB', '777', ['SEP777']);
});
afterAll(() => sepay.close());

const OCB = '970448';

test.each([
  ['0000000000', null, { ok: true }],
  ['sep777', { bin: OCB, accountNumber: 'SEP777' }, { ok: true }],
  ['0000000001', null, { code: 'unknownAccount', detail: '0000000001' }],
  ['0000000000', { bin: '970416', accountNumber: '123' }, { code: 'unknownAccount', detail: '123' }],
  ['777', { bin: OCB, accountNumber: '777' }, { code: 'needsVirtualAccount', detail: 'OCB' }],
])('Test connection for the account %s, with buyers paying to %j', async (accountNumber, payTo, outcome) => {
  const options = { mode: 'test', timeoutMs: 10_000, baseUrl: sepay.url };
  expect(
    await outcomeOf([], () => checkSePay({ ...sepay.credentials, accountNumber }, options, payTo)),
  ).toMatchObject(outcome);
});

test('only a VietinBank code has SEVQR in its memo', () => {
  const codeAt = (bin) => vietQrPayload({ bin, accountNumber: '1', holder: '' }, 1000, 'TB0123456789');
  expect(codeAt('970415')).toContain('0818SEVQR TB01234567896304');
  expect(codeAt(OCB)).toContain('0812TB01234567896304');
});
