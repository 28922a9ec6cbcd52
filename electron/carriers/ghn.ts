import type { CarrierBooking, CarrierQuote, CarrierWard, ParcelRequest } from '@shared/shipping/carrierCalls';
import { type Day, shopDay } from '@shared/time/days';
import { z } from 'zod';
import { ServiceError } from '../online/failure';
import { type Endpoint, amount, checkStatus, numeric, readReply, refusal, requestJson } from '../online/http';
import type { ProviderOptions } from '../online/options';
import {
  type CarrierApi,
  type CarrierLogin,
  type KnownParcel,
  type StageTable,
  domesticPhone,
  refuseOver,
  stageOf,
} from './api';

const BASE_URLS = {
  live: 'https://online-gateway.ghn.vn/shiip/public-api',
  test: 'https://dev-online-gateway.ghn.vn/shiip/public-api',
};

const PAYMENT_TYPES = { shop: 1, recipient: 2 };
const LIGHT_SERVICE = 2;
const HEAVY_SERVICE = 5;
const HEAVY_FROM_GRAMS = 20_000;
const REQUIRED_NOTES = { none: 'KHONGCHOXEMHANG', look: 'CHOXEMHANGKHONGTHU', try: 'CHOTHUHANG' };
const PAGE_SIZE = 200;
const MAX_PAGES = 10;

const STAGES: StageTable = [
  ['booked', ['ready_to_pick', 'picking', 'money_collect_picking']],
  ['inTransit', ['picked', 'storing', 'sorting', 'transporting', 'delivering', 'money_collect_delivering']],
  // GHN still holds these parcels and may yet deliver them.
  ['inTransit', ['delivery_fail', 'exception']],
  ['delivered', ['delivered']],
  ['returning', ['waiting_to_return', 'return', 'return_transporting', 'return_sorting']],
  ['returning', ['returning', 'return_fail']],
  ['returned', ['returned']],
  ['cancelled', ['cancel']],
  ['lost', ['damage', 'lost', 'scrap']],
];

/** A missing or malformed delivery estimate must not fail a booking. GHN writes the year 1 when it has none. */
const deliveryDay = z
  .string()
  .refine((at) => Date.parse(at) > 0)
  .transform((at): Day | null => shopDay(at, 'Asia/Ho_Chi_Minh'))
  .catch(null);

const envelopeSchema = z.object({
  code: numeric,
  message: z.string().nullish(),
  data: z.unknown().optional(),
});
const previewSchema = z.object({ total_fee: amount, expected_delivery_time: deliveryDay });
const createdSchema = previewSchema.extend({ order_code: z.string().min(1) });
const detailSchema = z.object({
  order_code: z.string().min(1),
  status: z.string(),
  total_fee: amount.nullish(),
  leadtime: deliveryDay,
});
const detailsSchema = z
  .union([z.array(detailSchema), detailSchema.transform((detail) => [detail])])
  .nullable();
const cancelledSchema = z.array(z.object({ result: z.boolean(), message: z.string().nullish() })).min(1);
const shopsSchema = z.object({ shops: z.array(z.object({ _id: numeric })).nullable() });
const placeSchema = z.object({ _id: numeric, name: z.string().min(1), status: numeric.default(1) });
type Place = z.output<typeof placeSchema>;

function orderBody(parcel: ParcelRequest): object {
  const { sender, recipient } = parcel;
  const size = { length: parcel.lengthCm, width: parcel.widthCm, height: parcel.heightCm };
  const heavy = parcel.weightGrams >= HEAVY_FROM_GRAMS;
  const contents = parcel.items.map((item) => `${item.quantity} × ${item.name}`).join(', ');
  return {
    from_name: sender.name,
    from_phone: domesticPhone(sender.phone),
    from_address: sender.street,
    from_ward_name: sender.ward,
    from_province_name: sender.province,
    is_new_from_address: true,
    to_name: recipient.name,
    to_phone: domesticPhone(recipient.phone),
    to_address: recipient.street,
    to_ward_name: recipient.ward,
    to_province_name: recipient.province,
    is_new_to_address: true,
    weight: parcel.weightGrams,
    ...size,
    service_type_id: heavy ? HEAVY_SERVICE : LIGHT_SERVICE,
    payment_type_id: PAYMENT_TYPES[parcel.feePayer],
    required_note: REQUIRED_NOTES[parcel.inspection],
    cod_amount: parcel.codAmount,
    insurance_value: parcel.value,
    note: parcel.note,
    // GHN's heavy-goods service prices each item as a separate box, so the parcel is sent as a single item.
    items: heavy
      ? [{ name: contents.slice(0, 500), quantity: 1, weight: parcel.weightGrams, ...size }]
      : parcel.items.map(({ name, quantity, weightGrams }) => ({
          name,
          quantity,
          weight: Math.max(1, weightGrams),
        })),
  };
}

export class GhnApi implements CarrierApi {
  readonly setbacks = { delivery_fail: 'deliveryFailed' } as const;
  private readonly endpoint: Endpoint;
  private readonly shopId: string;

  constructor({ token, shopId }: CarrierLogin, { mode, baseUrl, timeoutMs }: ProviderOptions) {
    this.endpoint = {
      baseUrl: baseUrl ?? BASE_URLS[mode],
      headers: { Token: token, ShopId: shopId },
      timeoutMs,
    };
    this.shopId = shopId;
  }

  checkLimits(parcel: ParcelRequest): void {
    refuseOver('weightGrams', parcel.weightGrams, 50_000);
    for (const side of ['lengthCm', 'widthCm', 'heightCm'] as const) refuseOver(side, parcel[side], 200);
    refuseOver('codAmount', parcel.codAmount, 50_000_000);
    refuseOver('value', parcel.value, 5_000_000);
  }

  /** GHN's fee endpoint needs an address with a district, so the order preview endpoint is used for quotes. */
  async quote(parcel: ParcelRequest): Promise<CarrierQuote> {
    const preview = await this.call(previewSchema, '/v2/shipping-order/preview', orderBody(parcel));
    return { fee: preview.total_fee, estimatedDelivery: preview.expected_delivery_time };
  }

  async create(parcel: ParcelRequest): Promise<CarrierBooking> {
    const body = { ...orderBody(parcel), client_order_code: parcel.reference };
    const order = await this.call(createdSchema, '/v2/shipping-order/create', body);
    return {
      trackingNumber: order.order_code,
      fee: order.total_fee,
      estimatedDelivery: order.expected_delivery_time,
    };
  }

  byReference(reference: string): Promise<KnownParcel> {
    return this.detail('/v2/shipping-order/detail-by-client-code', { client_order_code: reference });
  }

  byTrackingNumber(trackingNumber: string): Promise<KnownParcel> {
    return this.detail('/v2/shipping-order/detail', { order_code: trackingNumber });
  }

  async cancel(trackingNumber: string): Promise<void> {
    const orders = await this.call(cancelledSchema, '/v2/switch-status/cancel', {
      order_codes: [trackingNumber],
    });
    const kept = orders.find((order) => !order.result);
    if (kept) throw refusal(kept.message ?? '');
  }

  async check(): Promise<void> {
    const { shops } = await this.call(shopsSchema, '/v2/shop/all', { offset: 0, limit: PAGE_SIZE });
    if (!shops?.some((shop) => String(shop._id) === this.shopId))
      throw new ServiceError('unauthorised', `Shop ${this.shopId} is not in this GHN account`);
  }

  async wards(): Promise<CarrierWard[]> {
    const wards: CarrierWard[] = [];
    for (const province of await this.places('province/all?')) {
      const places = await this.places(`ward/all-by-province-id?province_id=${province._id}&`);
      wards.push(...places.map(({ name }) => ({ province: province.name, name })));
    }
    if (wards.length === 0) throw new ServiceError('malformed', 'The list of wards is empty');
    return wards;
  }

  private async places(query: string): Promise<Place[]> {
    const places: Place[] = [];
    for (let page = 0; page < MAX_PAGES; page++) {
      const path = `/v3/master-data/${query}offset=${page * PAGE_SIZE}&limit=${PAGE_SIZE}`;
      const rows = (await this.call(z.array(placeSchema).nullable(), path)) ?? [];
      places.push(...rows.filter((place) => place.status === 1));
      if (rows.length < PAGE_SIZE) return places;
    }
    throw new ServiceError('malformed', 'The list of places does not end');
  }

  private async detail(path: string, body: object): Promise<KnownParcel> {
    const orders = (await this.call(detailsSchema, path, body)) ?? [];
    const order = orders.find(({ status }) => status !== 'cancel') ?? orders[0];
    if (!order) throw refusal('Order not found');
    return {
      trackingNumber: order.order_code,
      carrierStatus: order.status,
      stage: stageOf(STAGES, order.status),
      fee: order.total_fee ?? null,
      estimatedDelivery: order.leadtime,
    };
  }

  private async call<T>(schema: z.ZodType<T>, path: string, body?: object): Promise<T> {
    const { code, message, data } = readReply(envelopeSchema, await requestJson(this.endpoint, path, body));
    checkStatus(code, message || `Code ${code}`);
    if (code !== 200) throw refusal(message ?? '');
    return readReply(schema, data);
  }
}
