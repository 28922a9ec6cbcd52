import { startMomo } from '@test/simulators/momo';
import { expect, onTestFinished, test } from 'vitest';
import { MomoGateway } from './momo';

async function paidOnce() {
  const momo = await startMomo();
  onTestFinished(() => momo.close());
  const gateway = new MomoGateway(momo.credentials, { mode: 'test', timeoutMs: 10_000, baseUrl: momo.url });
  const sum = { amount: 50_000, currency: 'VND', description: 'Trà' };
  const { vendorId } = await gateway.createLink({ ...sum, reference: 'p', savesCard: false });
  momo.pay(vendorId);
  const refund = { ...sum, reference: 'r', vendorPaymentId: vendorId, vendorChargeId: momo.ledger()[0].id };
  return { momo, gateway, refund };
}

test.each([
  [99, null],
  [20, null],
  [7002, 'processing'],
  [1088, 'failed'],
])(
  'the refund query’s code %i ends the asking, and never hides a refund that was made',
  async (resultCode, status) => {
    const { momo, gateway, refund } = await paidOnce();
    momo.replyNext({ resultCode }, '/refund/query');
    expect((await gateway.findRefund(refund))?.status ?? null).toBe(status);
    await gateway.sendRefund(refund);
    momo.replyNext({ resultCode }, '/refund/query');
    expect(await gateway.findRefund(refund)).toMatchObject({ status: 'completed' });
  },
);

test('a refund that MoMo can neither show nor take again is left to a person', async () => {
  const { momo, gateway, refund } = await paidOnce();
  for (const path of ['/refund/query', '/query']) momo.replyNext({ resultCode: 99 }, path);
  await expect(gateway.findRefund(refund)).rejects.toMatchObject({ code: 'refused' });
  momo.replyNext({ resultCode: 41 }, '/refund');
  await expect(gateway.sendRefund(refund)).rejects.toMatchObject({ code: 'refused' });
});
