import type { Credentials } from '@shared/online/connection';
import type {
  CarrierBooking,
  CarrierQuote,
  ParcelRequest,
  ParcelStage,
  Setback,
} from '@shared/shipping/carrierCalls';
import type { Day } from '@shared/time/days';
import { ServiceError } from '../online/failure';

export type CarrierLogin = Pick<Credentials<'ghn'>, 'token' | 'shopId'>;

export interface KnownParcel {
  trackingNumber: string;
  carrierStatus: string;
  /** Null for a carrier status that Tillbook does not know. */
  stage: ParcelStage | null;
  fee: number | null;
  estimatedDelivery: Day | null;
}

/** The API of one carrier. Its methods throw ServiceError on failure, including for an unknown parcel. */
export interface CarrierApi {
  /** The carrier's statuses that mean a failed pickup or delivery attempt. */
  readonly setbacks: Readonly<Record<string, Setback>>;
  checkLimits(parcel: ParcelRequest): void;
  quote(parcel: ParcelRequest): Promise<CarrierQuote>;
  create(parcel: ParcelRequest): Promise<CarrierBooking | { duplicateOf: string }>;
  byReference(reference: string): Promise<KnownParcel>;
  byTrackingNumber(trackingNumber: string): Promise<KnownParcel>;
  cancel(trackingNumber: string): Promise<void>;
  check(): Promise<void>;
}

export type StageTable = [ParcelStage, string[]][];

export function stageOf(table: StageTable, carrierStatus: string): ParcelStage | null {
  return table.find(([, statuses]) => statuses.includes(carrierStatus))?.[0] ?? null;
}

export function refuseOver(field: string, actual: number, limit: number): void {
  if (actual > limit)
    throw new ServiceError('refused', `${field} is ${actual}; the carrier's limit is ${limit}`);
}

export function domesticPhone(phone: string): string {
  return phone.replace(/^\+84/, '0');
}
