import { z } from 'zod';
import { type CarrierSimulator, type SimulatedParcel, feeFor, startCarrier } from './carrier';
import type { Call, Reply } from './service';

const TOKEN = 'simulated-ghn-token';
const SHOP_ID = '190001';
const CANCELLABLE = ['ready_to_pick', 'picking', 'money_collect_picking'];
// Already the 21st in Vietnam, which catches a client that reads the day in UTC.
const EXPECTED_AT = '2026-12-20T18:00:00Z';

interface Ward {
  province: string;
  name: string;
}

const MADE_UP_WARDS: Ward[] = [
  { province: 'Hồ Chí Minh', name: 'Phường Hoa Sứ' },
  { province: 'Hồ Chí Minh', name: 'Phường Bến Mây' },
  { province: 'Hà Nội', name: 'Phường Cốm Xanh' },
  { province: 'Đà Nẵng', name: 'Xã Gió Biển' },
];

const filled = z.string().min(1);
const phone = z.string().regex(/^0\d{9,10}$/);
const side = z.number().int().min(1).max(200);
const orderSchema = z
  .object({
    client_order_code: z.string().max(50).default(''),
    from_phone: phone.optional(),
    to_name: filled,
    to_phone: phone,
    to_address: filled,
    to_ward_name: filled,
    to_province_name: filled,
    is_new_to_address: z.literal(true),
    weight: z.number().int().min(1).max(50_000),
    length: side,
    width: side,
    height: side,
    service_type_id: z.literal([2, 5]),
    payment_type_id: z.literal([1, 2]),
    required_note: z.enum(['KHONGCHOXEMHANG', 'CHOXEMHANGKHONGTHU', 'CHOTHUHANG']),
    content: filled.optional(),
    items: z.array(z.object({ name: filled, quantity: z.number().int().min(1) })).optional(),
    cod_amount: z.number().int().min(0).max(50_000_000).default(0),
    insurance_value: z.number().int().min(0).max(5_000_000).default(0),
  })
  .refine((order) => order.content ?? order.items?.length, { path: ['content'] })
  .refine((order) => order.service_type_id === (order.weight < 20_000 ? 2 : 5), {
    path: ['service_type_id'],
  });
const pageSchema = z.object({
  offset: z.coerce.number().default(0),
  limit: z.coerce.number().max(200).default(20),
});

const succeed = (data: unknown): Reply => [200, { code: 200, message: 'Success', data }];
const refuse = (message: string, code = 400): Reply => [code, { code, message, data: null }];
const unknownOrder = refuse('Đơn hàng không tồn tại');

function page(names: string[], query: Call['query']): Reply {
  const { offset, limit } = pageSchema.parse(query);
  const rows = names
    .map((name, index) => ({ _id: index + 1, name, status: 1 }))
    .slice(offset, offset + limit);
  return succeed(rows.length > 0 ? rows : null);
}

function detail({ trackingNumber, reference, status, codAmount }: SimulatedParcel): object {
  return {
    order_code: trackingNumber,
    client_order_code: reference,
    status,
    cod_amount: codAmount,
    leadtime: EXPECTED_AT,
  };
}

/** Like GHN, it takes only recipients whose ward and province are spelt as in its list. Null takes any. */
export async function startGhn(listed: Ward[] | null = MADE_UP_WARDS): Promise<CarrierSimulator> {
  const wards = listed ?? MADE_UP_WARDS;
  const parcels: SimulatedParcel[] = [];
  const provinces = [...new Set(wards.map((ward) => ward.province))];
  const byCode = (code: string): SimulatedParcel | undefined =>
    parcels.find((parcel) => parcel.trackingNumber === code);
  const byReference = (reference: string): SimulatedParcel | undefined =>
    parcels.find((parcel) => reference !== '' && parcel.reference === reference);

  function order(body: unknown, books: boolean): Reply {
    const sent = orderSchema.parse(body);
    const { to_ward_name: ward, to_province_name: province } = sent;
    if (listed && !wards.some((known) => known.name === ward && known.province === province))
      return refuse('Phường xã người nhận không tồn tại');
    const fee = feeFor(22_000, sent.weight);
    const existing = books ? byReference(sent.client_order_code) : undefined;
    const parcel = existing ?? {
      trackingNumber: books ? `GHN${10_001 + parcels.length}` : '',
      reference: sent.client_order_code,
      status: 'ready_to_pick',
      recipient: { name: sent.to_name, phone: sent.to_phone, street: sent.to_address, ward, province },
      instruction: sent.required_note,
      weightGrams: sent.weight,
      codAmount: sent.cod_amount,
      fee,
      recipientPays: sent.cod_amount + (sent.payment_type_id === 2 ? fee : 0),
    };
    if (books && !existing) parcels.push(parcel);
    return succeed({
      order_code: parcel.trackingNumber,
      total_fee: parcel.fee,
      expected_delivery_time: EXPECTED_AT,
    });
  }

  function cancel(body: unknown): Reply {
    const codes = z.object({ order_codes: z.array(filled).min(1) }).parse(body).order_codes;
    const found = codes.flatMap((code) => byCode(code) ?? []);
    if (found.length < codes.length) return unknownOrder;
    return succeed(
      found.map((parcel) => {
        const result = CANCELLABLE.includes(parcel.status);
        if (result) parcel.status = 'cancel';
        return {
          order_code: parcel.trackingNumber,
          result,
          message: result ? 'OK' : 'Không thể huỷ đơn này',
        };
      }),
    );
  }

  function answer({ route, query, headers, body }: Call): Reply {
    if (headers.token !== TOKEN) return refuse(`Token ${String(headers.token)} is not valid`, 401);
    if (route === 'POST /v2/shop/all') return succeed({ shops: [{ _id: Number(SHOP_ID) }] });
    if (route === 'GET /v3/master-data/province/all') return page(provinces, query);
    if (route === 'GET /v3/master-data/ward/all-by-province-id') {
      const province = provinces[Number(query.province_id) - 1];
      return page(
        wards.filter((ward) => ward.province === province).map((ward) => ward.name),
        query,
      );
    }
    if (headers.shopid !== SHOP_ID) return refuse('Shop không tồn tại');
    switch (route) {
      case 'POST /v2/shipping-order/preview':
        return order(body, false);
      case 'POST /v2/shipping-order/create':
        return order(body, true);
      case 'POST /v2/switch-status/cancel':
        return cancel(body);
      case 'POST /v2/shipping-order/detail': {
        const parcel = byCode(z.object({ order_code: filled }).parse(body).order_code);
        return parcel ? succeed([detail(parcel)]) : unknownOrder;
      }
      case 'POST /v2/shipping-order/detail-by-client-code': {
        const parcel = byReference(z.object({ client_order_code: filled }).parse(body).client_order_code);
        return parcel ? succeed(detail(parcel)) : unknownOrder;
      }
      default:
        return refuse('No such route', 404);
    }
  }

  return startCarrier({
    token: TOKEN,
    shopId: SHOP_ID,
    basePath: '/shiip/public-api',
    parcels,
    answer,
    refuse,
  });
}
