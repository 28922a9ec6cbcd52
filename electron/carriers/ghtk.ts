import type { CarrierBooking, CarrierQuote, ParcelRequest } from '@shared/shipping/carrierCalls';
import { INSPECTION_WORDS } from '@shared/shipping/terms';
import type { Day } from '@shared/time/days';
import { z } from 'zod';
import { ServiceError } from '../online/failure';
import { type Endpoint, amount, numeric, readReply, refusal, requestJson } from '../online/http';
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
  live: 'https://services.giaohangtietkiem.vn',
  test: 'https://services-staging.ghtklab.com',
};

const NO_HAMLET = 'Khác';
const MAX_NOTE_LENGTH = 120;

const STAGES: StageTable = [
  ['booked', ['1', '2', '12', '8', '7', '127', '128']],
  ['inTransit', ['3', '4', '10', '9']],
  // Statuses that the courier reports, even "delivered" (45), are not final until GHTK confirms them.
  ['inTransit', ['123', '45', '49', '410']],
  ['delivered', ['5', '6']],
  ['returning', ['20']],
  ['returned', ['21', '11']],
  ['cancelled', ['-1']],
  ['lost', ['13']],
];

/** Estimates come with a time of day in words, as in "Chiều 2026-12-21". */
const deliveryDay = z
  .string()
  .transform((estimate): Day | null => /20\d\d-\d\d-\d\d/.exec(estimate)?.[0] ?? null)
  .catch(null);
const label = z.union([z.string().min(1), z.number().transform(String)]);

const envelopeSchema = z.object({ success: z.boolean(), message: z.string().nullish() });
const feeSchema = z.object({ fee: z.object({ fee: amount, delivery: z.boolean().nullish() }) });
const createdSchema = z.object({
  order: z.object({ label, fee: amount, estimated_deliver_time: deliveryDay }),
});
const duplicateSchema = z.object({
  error: z.object({ code: z.literal('ORDER_ID_EXIST'), ghtk_label: label }),
});
const detailSchema = z.object({
  order: z.object({
    label_id: label,
    status: numeric.transform(String),
    ship_money: amount.nullish(),
    deliver_date: deliveryDay,
  }),
});

function kilograms(grams: number): number {
  return Math.max(1, grams) / 1000;
}

/** GHTK still routes by district, so it gets the old address where that is known. */
function placeOf({ recipient: { ward, province }, former }: ParcelRequest): Record<string, string> {
  return former
    ? { ward: former.ward || ward, district: former.district, province: former.province || province }
    : { ward, province };
}

function orderBody(parcel: ParcelRequest): object {
  const { sender, recipient } = parcel;
  return {
    products: parcel.items.map(({ name, quantity, weightGrams }) => ({
      name,
      quantity,
      weight: kilograms(weightGrams),
    })),
    order: {
      id: parcel.reference,
      pick_name: sender.name,
      pick_tel: domesticPhone(sender.phone),
      pick_address: sender.street,
      pick_ward: sender.ward,
      pick_province: sender.province,
      name: recipient.name,
      tel: domesticPhone(recipient.phone),
      address: recipient.street,
      ...placeOf(parcel),
      hamlet: NO_HAMLET,
      total_weight: kilograms(parcel.weightGrams),
      pick_money: parcel.codAmount,
      value: parcel.value,
      // With 0 the courier collects the fee from the recipient on top of pick_money.
      is_freeship: parcel.feePayer === 'shop' ? 1 : 0,
      note: [INSPECTION_WORDS[parcel.inspection], parcel.note]
        .filter(Boolean)
        .join('. ')
        .slice(0, MAX_NOTE_LENGTH),
    },
  };
}

function accepted<T>(schema: z.ZodType<T>, reply: unknown): T {
  const { success, message } = readReply(envelopeSchema, reply);
  if (!success) throw refusal(message ?? '');
  return readReply(schema, reply);
}

export class GhtkApi implements CarrierApi {
  readonly setbacks = {
    7: 'pickupFailed',
    127: 'pickupFailed',
    9: 'deliveryFailed',
    49: 'deliveryFailed',
  } as const;
  private readonly endpoint: Endpoint;

  constructor({ token, shopId }: CarrierLogin, { mode, baseUrl, timeoutMs }: ProviderOptions) {
    const headers = { Token: token, 'X-Client-Source': shopId };
    this.endpoint = { baseUrl: baseUrl ?? BASE_URLS[mode], headers, timeoutMs };
  }

  checkLimits(parcel: ParcelRequest): void {
    refuseOver('note length', parcel.note.length, MAX_NOTE_LENGTH);
  }

  async quote(parcel: ParcelRequest): Promise<CarrierQuote> {
    const { sender, recipient, weightGrams, value } = parcel;
    const query = new URLSearchParams({
      pick_address: sender.street,
      pick_ward: sender.ward,
      pick_province: sender.province,
      address: recipient.street,
      ...placeOf(parcel),
      // This call takes grams, although the call that creates an order takes kilograms.
      weight: String(weightGrams),
      value: String(value),
      deliver_option: 'none',
    });
    const { fee } = accepted(feeSchema, await this.request(`fee?${query.toString()}`));
    if (fee.delivery === false) throw new ServiceError('refused', 'GHTK does not deliver to this address');
    return { fee: fee.fee, estimatedDelivery: null };
  }

  async create(parcel: ParcelRequest): Promise<CarrierBooking | { duplicateOf: string }> {
    const reply = await this.request('order/?ver=1.5', orderBody(parcel));
    const duplicate = duplicateSchema.safeParse(reply);
    if (duplicate.success) return { duplicateOf: duplicate.data.error.ghtk_label };
    const { order } = accepted(createdSchema, reply);
    return { trackingNumber: order.label, fee: order.fee, estimatedDelivery: order.estimated_deliver_time };
  }

  byReference(reference: string): Promise<KnownParcel> {
    return this.detail(`partner_id:${encodeURIComponent(reference)}`);
  }

  byTrackingNumber(trackingNumber: string): Promise<KnownParcel> {
    return this.detail(encodeURIComponent(trackingNumber));
  }

  async cancel(trackingNumber: string): Promise<void> {
    accepted(z.unknown(), await this.request(`cancel/${encodeURIComponent(trackingNumber)}`, {}));
  }

  async check(): Promise<void> {
    accepted(z.unknown(), await this.request('list_pick_add'));
  }

  private async detail(key: string): Promise<KnownParcel> {
    const { order } = accepted(detailSchema, await this.request(`v2/${key}`));
    return {
      trackingNumber: order.label_id,
      carrierStatus: order.status,
      stage: stageOf(STAGES, order.status),
      fee: order.ship_money ?? null,
      estimatedDelivery: order.deliver_date,
    };
  }

  private request(path: string, body?: object): Promise<unknown> {
    return requestJson(this.endpoint, `/services/shipment/${path}`, body);
  }
}
