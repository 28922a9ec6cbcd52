import { type Minor, dec } from '@shared/money/money';
import type { LinkRequest, RefundCall } from '@shared/online/calls';
import type { PaymentReport, RefundReport } from '@shared/online/reports';
import { ServiceError, isRefusal } from '../online/failure';

/** What every payment gateway does. A call throws ServiceError when its outcome is not known. */
export interface Gateway {
  check(): Promise<void>;
  /** If the reply is lost, nobody has seen the link, so it is safe to make another. */
  createLink(link: LinkRequest): Promise<PaymentReport>;
  readPayment(vendorId: string, isWanted: boolean): Promise<PaymentReport>;
  /** Called before every `sendRefund`, because a gateway may forget an idempotency key while the shop is offline. */
  findRefund(refund: RefundCall): Promise<RefundReport | null>;
  sendRefund(refund: RefundCall): Promise<RefundReport>;
}

/** Converts an amount from `from` to `to` decimal places. It throws if the result is not a whole number. */
export function rescale(amount: Minor, from: number, to: number): number {
  const scaled = dec(amount).times(dec(10).pow(to - from));
  if (!scaled.isInteger())
    throw new ServiceError('refused', 'The gateway takes only whole amounts of this currency');
  return scaled.toNumber();
}

/** A refund that the gateway refuses has failed. Any other error leaves its outcome unknown. */
export function failedRefund(error: unknown): RefundReport {
  if (!isRefusal(error)) throw error;
  return { vendorRefundId: '', status: 'failed', reason: error.message };
}
