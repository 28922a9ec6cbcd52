import { z } from 'zod';
import type { Day } from '../time/days';
import { termsSchema } from './terms';

export const CONNECTED_CARRIERS = ['ghn', 'ghtk'] as const;
export type ConnectedCarrier = (typeof CONNECTED_CARRIERS)[number];

const text = z.string().trim().min(1).max(500);
const positive = z.number().int().min(1);
const dong = z.number().int().min(0);

const partySchema = z.object({
  name: text,
  phone: z.string().regex(/^\+[1-9]\d{6,14}$/),
  street: text,
  ward: text,
  province: text,
});

export const parcelRequestSchema = termsSchema.extend({
  /** Our idempotency key. A cancelled parcel keeps its reference, so booking again needs a new one. */
  reference: z.string().min(1).max(50),
  sender: partySchema,
  recipient: partySchema,
  /** The recipient's place before July 2025, for a carrier that goes by districts. */
  former: z
    .object({ ward: z.string().max(500), district: text, province: z.string().max(500) })
    .nullable()
    .default(null),
  weightGrams: positive,
  lengthCm: positive,
  widthCm: positive,
  heightCm: positive,
  codAmount: dong,
  value: dong,
  items: z.array(z.object({ name: text, quantity: positive, weightGrams: z.number().int().min(0) })).min(1),
  note: z.string().max(5000),
});
export type ParcelRequest = z.output<typeof parcelRequestSchema>;

/** The host adds the sender, which is part of the connection. */
export const outgoingParcelSchema = parcelRequestSchema.omit({ sender: true });
export type OutgoingParcel = z.output<typeof outgoingParcelSchema>;

export const PARCEL_STAGES = [
  'booked',
  'inTransit',
  'delivered',
  'returning',
  'returned',
  'cancelled',
  'lost',
] as const;
export type ParcelStage = (typeof PARCEL_STAGES)[number];

/** A failed attempt by the courier. The parcel's stage does not change, and staff need to phone someone. */
export const SETBACKS = ['pickupFailed', 'deliveryFailed'] as const;
export type Setback = (typeof SETBACKS)[number];

export interface CarrierQuote {
  fee: number;
  estimatedDelivery: Day | null;
}

export interface CarrierBooking extends CarrierQuote {
  trackingNumber: string;
}

export interface CarrierTracking {
  stage: ParcelStage;
  carrierStatus: string;
  setback?: Setback;
}

export interface CarrierWard {
  province: string;
  name: string;
}
