import { z } from 'zod';
import { type CarrierSimulator, type SimulatedParcel, feeFor, startCarrier } from './carrier';
import type { Call, Reply } from './service';

const TOKEN = 'simulated-ghtk-token';
const CLIENT_SOURCE = 'S190002';
const BASE_FEE = 20_000;
const CANCELLABLE = ['1', '2', '12'];
const EXPECTED_ON = '2026-12-21';

const filled = z.string().min(1);
const phone = z.string().regex(/^0\d{9,10}$/);
const dong = z.number().int().min(0);
const orderSchema = z.object({
  products: z
    .array(z.object({ name: filled, weight: z.number().positive(), quantity: z.number().int().default(1) }))
    .min(1),
  order: z.object({
    id: filled,
    pick_name: filled,
    pick_tel: phone,
    pick_address: filled,
    pick_ward: filled,
    pick_province: filled,
    name: filled,
    tel: phone,
    address: filled,
    ward: filled,
    district: filled.optional(),
    province: filled,
    hamlet: filled,
    pick_money: dong,
    value: dong,
    is_freeship: z.literal([0, 1]).default(0),
    weight_option: z.enum(['gram', 'kilogram']).default('kilogram'),
    total_weight: z.number().positive().optional(),
    note: z.string().max(120).optional(),
  }),
});
const feeSchema = z.object({
  pick_province: filled,
  province: filled,
  ward: filled,
  weight: z.coerce.number().int().min(1),
  deliver_option: z.literal('none'),
});

const succeed = (fields: object): Reply => [200, { success: true, message: '', ...fields }];
const refuse = (message: string, fields: object = {}): Reply => [200, { success: false, message, ...fields }];

export async function startGhtk(): Promise<CarrierSimulator> {
  const parcels: SimulatedParcel[] = [];
  const find = (key: string): SimulatedParcel | undefined =>
    parcels.find((parcel) => key === parcel.trackingNumber || key === `partner_id:${parcel.reference}`);

  function create(body: unknown): Reply {
    const { products, order } = orderSchema.parse(body);
    const existing = find(`partner_id:${order.id}`);
    if (existing) {
      const { trackingNumber, status } = existing;
      const error = { code: 'ORDER_ID_EXIST', partner_id: order.id, ghtk_label: trackingNumber, status };
      return refuse('Mã đơn hàng đã có trên hệ thống', { error });
    }
    const weight = order.total_weight ?? products.reduce((sum, item) => sum + item.weight * item.quantity, 0);
    const weightGrams = Math.round(order.weight_option === 'gram' ? weight : weight * 1000);
    const fee = feeFor(BASE_FEE, weightGrams);
    const label = `S190002.MN1.${900_001 + parcels.length}`;
    parcels.push({
      trackingNumber: label,
      reference: order.id,
      status: '2',
      recipient: {
        name: order.name,
        phone: order.tel,
        street: order.address,
        ward: order.ward,
        district: order.district,
        province: order.province,
      },
      instruction: order.note ?? '',
      weightGrams,
      codAmount: order.pick_money,
      fee,
      recipientPays: order.pick_money + (order.is_freeship === 1 ? 0 : fee),
    });
    return succeed({
      order: {
        label,
        fee: String(fee),
        insurance_fee: '0',
        status_id: 2,
        estimated_deliver_time: `Chiều ${EXPECTED_ON}`,
      },
    });
  }

  function detail(parcel: SimulatedParcel): Reply {
    return succeed({
      order: {
        label_id: parcel.trackingNumber,
        partner_id: parcel.reference,
        status: parcel.status,
        pick_money: String(parcel.codAmount),
        ship_money: String(parcel.fee),
        deliver_date: EXPECTED_ON,
      },
    });
  }

  function cancel(parcel: SimulatedParcel): Reply {
    if (!CANCELLABLE.includes(parcel.status)) return refuse('Không thể huỷ đơn ở trạng thái này');
    parcel.status = '-1';
    return succeed({});
  }

  function answer({ route, query, headers, body }: Call): Reply {
    if (headers.token !== TOKEN || headers['x-client-source'] !== CLIENT_SOURCE)
      return [401, { success: false, message: `Token ${String(headers.token)} không hợp lệ` }];
    if (route === 'POST /services/shipment/order/' && query.ver === '1.5') return create(body);
    if (route === 'GET /services/shipment/list_pick_add') return succeed({ data: [] });
    if (route === 'GET /services/shipment/fee')
      return succeed({
        fee: { fee: feeFor(BASE_FEE, feeSchema.parse(query).weight), insurance_fee: 0, delivery: true },
      });
    const key = /^(?:GET \/services\/shipment\/v2|POST \/services\/shipment\/cancel)\/([^/]+)$/.exec(
      route,
    )?.[1];
    if (!key) return [404, { success: false, message: 'No such route' }];
    const parcel = find(decodeURIComponent(key));
    if (!parcel) return refuse('Không tìm thấy vận đơn');
    return route.startsWith('GET') ? detail(parcel) : cancel(parcel);
  }

  return startCarrier({ token: TOKEN, shopId: CLIENT_SOURCE, basePath: '', parcels, answer, refuse });
}
