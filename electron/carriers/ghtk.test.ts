import { startGhtk } from '@test/simulators/ghtk';
import { carrierClient, parcel, valueOf } from '@test/simulators/parcel';
import { expect, onTestFinished, test } from 'vitest';

async function connect() {
  const simulator = await startGhtk();
  onTestFinished(() => simulator.close());
  return { simulator, client: carrierClient('ghtk', simulator) };
}

test('an address that GHTK does not serve has no quote', async () => {
  const { simulator, client } = await connect();
  simulator.replyNext({ success: true, fee: { fee: 0, delivery: false } });
  expect(await client.quote(parcel())).toMatchObject({ code: 'refused' });
});

test('a delayed pickup is neither cancelled nor picked up', async () => {
  const { simulator, client } = await connect();
  simulator.setStatus(valueOf(await client.book(parcel())).trackingNumber, '8');
  expect(await client.cancel(parcel().reference)).toMatchObject({ code: 'refused' });
});

test('GHTK is told the old district, who pays it, and whether the parcel may be opened', async () => {
  const { simulator, client } = await connect();
  const former = { ward: 'Phường Hàng Gai', district: 'Quận Hoàn Kiếm', province: 'Hà Nội' };
  const { fee } = valueOf(await client.book(parcel({ former, feePayer: 'recipient', inspection: 'none' })));
  expect(simulator.parcels).toMatchObject([
    {
      recipient: former,
      recipientPays: 350_000 + fee,
      instruction: 'Không cho xem hàng. Gọi trước khi giao',
    },
  ]);
});
