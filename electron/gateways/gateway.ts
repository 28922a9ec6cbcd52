import { type Minor, dec } from '@shared/money/money';
import type { LinkRequest, RefundCall } from '@shared/online/calls';
import type { PaymentReport, RefundReport } from '@shared/online/reports';
import { ServiceError } from '../online/failure';

/** What every payment gateway does. A call throws ServiceError when its outcome is not known. */
export interface Gateway {
  check(): Promise<void>;
  /** A link whose reply was lost is seen by nobody, so making another is safe. */
  createLink(link: LinkRequest): Promise<PaymentReport>;
  readPayment(vendorId: string, isWanted: boolean): Promise<PaymentReport>;
  /** Comes before every send, since idempotency keys are forgotten sooner than a shop may be back online. */
  findRefund(refund: RefundCall): Promise<RefundReport | null>;
  sendRefund(refund: RefundCall): Promise<RefundReport>;
}

/** Moves an amount between two numbers of decimals, or refuses one that the gateway could not state. */
export function rescale(amount: Minor, from: number, to: number): number {
  const scaled = dec(amount).times(dec(10).pow(to - from));
  if (!scaled.isInteger())
    throw new ServiceError('refused', 'The gateway takes only whole amounts of this currency');
  return scaled.toNumber();
}

export function failedRefund(reason: string): RefundReport {
  return { vendorRefundId: '', status: 'failed', reason };
}
