import {
  type CarrierBooking,
  type CarrierQuote,
  type CarrierTracking,
  type ParcelRequest,
  parcelRequestSchema,
} from '@shared/shipping/carrierCalls';
import { ServiceError, isRefusal, nullOn } from '../online/failure';
import { faultyFields } from '../online/http';
import type { CarrierApi, KnownParcel } from './api';

function withinLimits(api: CarrierApi, request: ParcelRequest): ParcelRequest {
  const result = parcelRequestSchema.safeParse(request);
  if (!result.success) throw new ServiceError('refused', `Invalid parcel: ${faultyFields(result.error)}`);
  api.checkLimits(result.data);
  return result.data;
}

/**
 * Neither carrier documents an error code for an unknown parcel, so the message is matched. "Shop not found"
 * must not be read as "never booked".
 */
function isUnknownParcel(error: unknown): boolean {
  return (
    isRefusal(error) &&
    /not[ _]found|not[ _]exist|không tồn tại|không tìm thấy/i.test(error.message) &&
    /order|đơn/i.test(error.message) &&
    !/shop|cửa hàng/i.test(error.message)
  );
}

async function adopt(api: CarrierApi, parcel: ParcelRequest, known: KnownParcel): Promise<CarrierBooking> {
  const { trackingNumber, stage, fee, estimatedDelivery } = known;
  if (stage === 'cancelled')
    throw new ServiceError('refused', `Reference ${parcel.reference} belongs to a cancelled parcel`);
  if (fee !== null) return { trackingNumber, fee, estimatedDelivery };
  // The parcel is already booked, so a refused quote is ignored. Reporting a failure would lead staff to book
  // it again.
  const quoted = await nullOn(isRefusal, api.quote(parcel));
  return {
    trackingNumber,
    fee: quoted?.fee ?? 0,
    estimatedDelivery: estimatedDelivery ?? quoted?.estimatedDelivery ?? null,
  };
}

function hasLeft({ stage }: KnownParcel): boolean {
  return stage !== null && stage !== 'booked' && stage !== 'cancelled';
}

export function quote(api: CarrierApi, request: ParcelRequest): Promise<CarrierQuote> {
  return api.quote(withinLimits(api, request));
}

export async function book(api: CarrierApi, request: ParcelRequest): Promise<CarrierBooking> {
  const parcel = withinLimits(api, request);
  // Any refusal counts as "not booked" here, because both carriers also catch a repeated reference.
  const known = await nullOn(isRefusal, api.byReference(parcel.reference));
  if (known) return adopt(api, parcel, known);
  const created = await api.create(parcel);
  return 'duplicateOf' in created
    ? adopt(api, parcel, await api.byTrackingNumber(created.duplicateOf))
    : created;
}

export async function cancel(api: CarrierApi, reference: string): Promise<{ cancelled: boolean }> {
  const known = await nullOn(isUnknownParcel, api.byReference(reference));
  if (!known || known.stage === 'cancelled') return { cancelled: true };
  if (hasLeft(known)) return { cancelled: false };
  try {
    await api.cancel(known.trackingNumber);
    return { cancelled: true };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    // Carriers give the same refusal for "already cancelled" and "just picked up", so the status is checked.
    const now = await api.byTrackingNumber(known.trackingNumber);
    if (now.stage === 'cancelled') return { cancelled: true };
    if (hasLeft(now)) return { cancelled: false };
    throw error;
  }
}

export async function track(api: CarrierApi, trackingNumber: string): Promise<CarrierTracking> {
  const { stage, carrierStatus } = await api.byTrackingNumber(trackingNumber);
  if (stage === null) throw new ServiceError('malformed', `Unknown status: ${carrierStatus}`);
  return { stage, carrierStatus, setback: api.setbacks[carrierStatus] };
}
