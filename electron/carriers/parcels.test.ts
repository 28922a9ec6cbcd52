import { CONNECTED_CARRIERS } from '@shared/shipping/carrierCalls';
import type { CarrierSimulator } from '@test/simulators/carrier';
import { startGhn } from '@test/simulators/ghn';
import { startGhtk } from '@test/simulators/ghtk';
import { carrierClient, parcel, valueOf } from '@test/simulators/parcel';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';

const CARRIERS = {
  ghn: {
    start: startGhn,
    fee: 27_000,
    create: '/create',
    lookUp: '/detail-by-client-code',
    refusal: (message: string) => ({ code: 400, message, data: null }),
    found: (code: string) => ({ code: 200, data: { order_code: code, status: 'ready_to_pick' } }),
    stages: {
      booked: ['ready_to_pick', 'money_collect_picking'],
      inTransit: ['picked', 'delivery_fail', 'exception'],
      delivered: ['delivered'],
      returning: ['waiting_to_return', 'return_fail'],
      returned: ['returned'],
      cancelled: ['cancel'],
      lost: ['lost', 'damage', 'scrap'],
    },
  },
  ghtk: {
    start: startGhtk,
    fee: 25_000,
    create: '/order',
    lookUp: '/v2/partner_id',
    refusal: (message: string) => ({ success: false, message }),
    found: (code: string) => ({ success: true, order: { label_id: code, status: 2 } }),
    stages: {
      booked: ['1', '7', '127'],
      inTransit: ['3', '9', '10', '45', '49'],
      delivered: ['5', '6'],
      returning: ['20'],
      returned: ['21', '11'],
      cancelled: ['-1'],
      lost: ['13'],
    },
  },
};

describe.each(CONNECTED_CARRIERS)('%s', (carrier) => {
  const { start, fee, create, lookUp, refusal, found, stages } = CARRIERS[carrier];
  const { reference } = parcel();
  let simulator: CarrierSimulator;
  beforeEach(async () => {
    simulator = await start();
  });
  afterEach(() => simulator.close());

  const client = (changes = {}, timeoutMs?: number) => carrierClient(carrier, simulator, changes, timeoutMs);
  const book = async () => valueOf(await client().book(parcel()));
  const cancel = async () => valueOf(await client().cancel(reference)).cancelled;
  const creates = () => simulator.requests.filter((path) => path.includes(create)).length;

  test('quotes without booking', async () => {
    expect(valueOf(await client().quote(parcel())).fee).toBe(fee);
    expect(simulator.parcels).toEqual([]);
  });

  test('books the right weight, and the recipient pays only the COD amount', async () => {
    const { trackingNumber, ...terms } = await book();
    expect(terms).toEqual({ fee, estimatedDelivery: '2026-12-21' });
    expect(simulator.parcels).toMatchObject([
      {
        trackingNumber,
        reference,
        weightGrams: 1200,
        recipientPays: 350_000,
        recipient: { phone: '0912345678' },
      },
    ]);
  });

  test('the recipient of a prepaid parcel pays nothing', async () => {
    await client().book(parcel({ codAmount: 0 }));
    expect(simulator.parcels).toMatchObject([{ recipientPays: 0 }]);
  });

  test.each(['loseReply', 'malformed'] as const)('adopts the parcel after %s', async (fault) => {
    simulator.failNext(fault, create);
    expect(await client().book(parcel())).toMatchObject({ ok: false, retry: true });
    const { trackingNumber } = simulator.parcels[0]!;
    expect(await book()).toEqual({ trackingNumber, fee, estimatedDelivery: '2026-12-21' });
    expect(creates()).toBe(1);
  });

  test('adopts a duplicate that the look-up missed', async () => {
    const first = await book();
    simulator.replyNext(refusal('Order not found'), lookUp);
    expect(await book()).toEqual(first);
    expect([creates(), simulator.parcels.length]).toEqual([2, 1]);
  });

  test.each([
    [429, { code: 'busy', retryAfterSeconds: 1 }],
    [500, { code: 'busy' }],
    ['malformed', { code: 'malformed' }],
    ['loseReply', { code: 'offline' }],
  ] as const)('books nothing when the look-up meets %s', async (fault, failure) => {
    simulator.failNext(fault, lookUp);
    expect(await client().book(parcel())).toMatchObject({ ok: false, retry: true, ...failure });
    expect(creates()).toBe(0);
  });

  test('gives up on a carrier that hangs or is unreachable', async () => {
    simulator.failNext('hang');
    expect(await client({}, 200).check()).toMatchObject({ code: 'offline', detail: 'No reply in time' });
    await simulator.close();
    expect(await client().check()).toMatchObject({ code: 'offline', retry: true });
  });

  test('a reply without a fee is not a free parcel', async () => {
    simulator.replyNext({ code: 200, data: { total_fee: null }, success: true, fee: { fee: '' } });
    expect(await client().quote(parcel())).toMatchObject({ code: 'malformed' });
  });

  test('cancelling is safe before booking, after a lost reply and twice', async () => {
    expect(await cancel()).toBe(true);
    await book();
    simulator.failNext('loseReply', '/cancel');
    expect(await client().cancel(reference)).toMatchObject({ retry: true });
    expect(await cancel()).toBe(true);
    expect(simulator.parcels).toMatchObject([{ status: stages.cancelled[0] }]);
  });

  test('a cancelled reference is not booked again', async () => {
    await book();
    expect(await cancel()).toBe(true);
    expect(await client().book(parcel())).toMatchObject({ code: 'refused', retry: false });
  });

  test.each([
    ['inTransit', false],
    ['cancelled', true],
  ] as const)('cancelling a parcel that is %s, or just became so', async (stage, cancelled) => {
    const { trackingNumber } = await book();
    simulator.setStatus(trackingNumber, stages[stage][0]!);
    expect(await cancel()).toBe(cancelled);
    simulator.replyNext(found(trackingNumber), lookUp);
    expect(await cancel()).toBe(cancelled);
  });

  test.each([lookUp, '/cancel'])('another refusal of %s does not pass for cancelled', async (path) => {
    await book();
    simulator.replyNext(refusal('Shop của đơn hàng không tồn tại'), path);
    expect(await client().cancel(reference)).toMatchObject({ code: 'refused' });
  });

  test('tracks each stage, and guesses none', async () => {
    const { trackingNumber } = await book();
    for (const [stage, statuses] of Object.entries(stages)) {
      for (const carrierStatus of statuses) {
        simulator.setStatus(trackingNumber, carrierStatus);
        expect(valueOf(await client().track(trackingNumber))).toMatchObject({ stage, carrierStatus });
      }
    }
    simulator.setStatus(trackingNumber, '999');
    expect(await client().track(trackingNumber)).toMatchObject({ code: 'malformed' });
    expect(await client().track('NONE')).toMatchObject({ code: 'refused' });
  });

  test('checks the connection, and never repeats the token', async () => {
    expect((await client().check()).ok).toBe(true);
    expect(await client({ shopId: '7' }).check()).toMatchObject({ code: 'unauthorised' });
    const outcome = await client({ token: 'wrong-secret' }).cancel(reference);
    expect(outcome).toMatchObject({ code: 'unauthorised', retry: false });
    expect(JSON.stringify(outcome)).not.toContain('wrong-secret');
  });

  test('sends nothing with a parcel over the limits', async () => {
    const overLimit =
      carrier === 'ghn'
        ? [{ weightGrams: 50_001 }, { heightCm: 201 }, { codAmount: 50_000_001 }, { value: 5_000_001 }]
        : [{ note: 'a'.repeat(121) }];
    for (const changes of [...overLimit, { reference: 'a'.repeat(51) }, { codAmount: 0.5 }, { items: [] }]) {
      expect(await client().book(parcel(changes))).toMatchObject({ code: 'refused', retry: false });
      expect(await client().quote(parcel(changes))).toMatchObject({ code: 'refused', retry: false });
    }
    expect(simulator.requests).toEqual([]);
  });
});
