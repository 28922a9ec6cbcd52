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
  /** Null for a status that the carrier added after this was written. */
  stage: ParcelStage | null;
  fee: number | null;
  estimatedDelivery: Day | null;
}

/** One carrier's own calls. They throw ServiceError, also for a parcel that the carrier does not know. */
export interface CarrierApi {
  /** The carrier's statuses that mean a failed try. */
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
