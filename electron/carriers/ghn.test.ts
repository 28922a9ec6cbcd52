import type { CarrierWard } from '@shared/shipping/carrierCalls';
import { startGhn } from '@test/simulators/ghn';
import { carrierClient, parcel, valueOf } from '@test/simulators/parcel';
import { expect, onTestFinished, test } from 'vitest';

async function connect(wards?: CarrierWard[]) {
  const simulator = await startGhn(wards);
  onTestFinished(() => simulator.close());
  return { simulator, client: carrierClient('ghn', simulator) };
}

test('lists wards across pages, and never half of them', async () => {
  const wards = Array.from({ length: 403 }, (_, index) => ({
    province: index < 400 ? 'Hà Nội' : 'Huế',
    name: `Xã ${index}`,
  }));
  const { simulator, client } = await connect(wards);
  expect(valueOf(await client.wards())).toEqual(wards);
  simulator.failNext(500, '/ward');
  expect(await client.wards()).toMatchObject({ code: 'busy' });
});

test.each([19_999, 20_000, 50_000])('picks the service for %i g', async (weightGrams) => {
  const { client } = await connect();
  expect((await client.book(parcel({ weightGrams }))).ok).toBe(true);
});

test("passes on GHN's reason for refusing a ward", async () => {
  const { client } = await connect([]);
  expect(await client.book(parcel())).toMatchObject({
    code: 'refused',
    detail: expect.stringContaining('Phường'),
  });
});

test.each([undefined, null, 'soon', '0001-01-01T00:00:00Z'])('reads the estimate %s as none', async (at) => {
  const { simulator, client } = await connect();
  simulator.replyNext({ code: '200', data: { total_fee: '22000', expected_delivery_time: at } });
  expect(valueOf(await client.quote(parcel()))).toEqual({ fee: 22_000, estimatedDelivery: null });
});

test('adopts a parcel even when its fee cannot be quoted', async () => {
  const { simulator, client } = await connect();
  const { trackingNumber } = valueOf(await client.book(parcel()));
  simulator.replyNext({ code: 400, message: 'Tuyến tạm ngưng' }, '/preview');
  expect(valueOf(await client.book(parcel()))).toMatchObject({ trackingNumber, fee: 0 });
});

test('GHN is told who pays it, and whether the goods may be tried', async () => {
  const { simulator, client } = await connect();
  const { fee } = valueOf(await client.book(parcel({ feePayer: 'recipient', inspection: 'try' })));
  expect(simulator.parcels).toMatchObject([{ recipientPays: 350_000 + fee, instruction: 'CHOTHUHANG' }]);
});
