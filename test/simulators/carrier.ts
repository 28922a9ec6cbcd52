import { startService } from './service';

export interface SimulatedParcel {
  trackingNumber: string;
  reference: string;
  status: string;
  recipient: {
    name: string;
    phone: string;
    street: string;
    ward: string;
    district?: string;
    province: string;
  };
  /** What the courier is told about opening the parcel. */
  instruction: string;
  weightGrams: number;
  codAmount: number;
  fee: number;
  /** What the courier asks for at the door. */
  recipientPays: number;
}

export type CarrierSimulator = Awaited<ReturnType<typeof startCarrier>>;

export function feeFor(base: number, weightGrams: number): number {
  return base + (Math.ceil(weightGrams / 500) - 1) * 2500;
}

export async function startCarrier({ token, shopId, parcels, ...behaviour }) {
  const pickUp = {
    sender: 'Tiệm Mây',
    phone: '0901234567',
    street: '1 Lê Lợi',
    ward: 'Phường Hoa Sứ',
    province: 'Hồ Chí Minh',
  };
  return {
    ...(await startService(behaviour)),
    credentials: { token, shopId, ...pickUp },
    parcels: parcels as SimulatedParcel[],
    setStatus(trackingNumber: string, carrierStatus: string) {
      parcels.find((parcel) => parcel.trackingNumber === trackingNumber).status = carrierStatus;
    },
  };
}
