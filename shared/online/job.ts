import type { Minor } from '../money/money';
import type { Order } from '../orders/order';
import type { OrderStatus } from '../orders/status';
import type { ConnectedCarrier, OutgoingParcel, Setback } from '../shipping/carrierCalls';
import type { Fact } from '../shop/moment';
import type { MailEvent, Mode } from '../shop/shop';
import type { GatewayName, Provider } from './connection';
import type { Failure } from './outcome';

export interface MailTask {
  kind: 'mail';
  event: MailEvent | 'eInvoice' | 'page';
  to: string;
  name: string;
  /** What the email says is fixed when it is queued, however late it goes out. */
  status?: OrderStatus;
  trackingNumber?: string;
  documentId?: string;
  eInvoiceId?: string;
  /** The link to the customer's page. */
  url?: string;
  amount: Minor;
}

export type Task =
  | { kind: 'book'; provider: ConnectedCarrier; parcel: OutgoingParcel }
  | { kind: 'cancelParcel'; provider: ConnectedCarrier; reference: string }
  | { kind: 'link' | 'charge' | 'closeLink'; provider: GatewayName; paymentId: string }
  | { kind: 'refund'; provider: GatewayName; refundId: string }
  | (MailTask & { provider: 'smtp' });

/** The order, due invoice or customer that a job or an alert is about. */
export interface Subject {
  type: 'order' | 'dueInvoice' | 'customer';
  id: string;
  label: string;
  mode: Mode;
}

export function orderSubject({ id, number, mode }: Pick<Order, 'id' | 'number' | 'mode'>): Subject {
  return { type: 'order', id, label: number, mode };
}

export type JobState = 'waiting' | 'failed' | 'done' | 'cancelled';

/** Something to send to a provider. It is stored in its command's transaction, so both are saved or neither is. */
export interface Job extends Fact {
  subject: Subject;
  task: Task;
  state: JobState;
  /** It may have reached the provider, so it cannot be cancelled without checking there. */
  isSent: boolean;
  isCancelling: boolean;
  failure: Pick<Failure, 'code' | 'detail'> | null;
}

/** Jobs in one lane go out in order. Mail has its own, so that a mail server never holds up money. */
export function laneOf({ subject, task }: Pick<Job, 'subject' | 'task'>): string {
  return task.kind === 'mail' ? `mail|${subject.id}` : subject.id;
}

export type AlertKind =
  | 'wrongAmount'
  | 'wrongCurrency'
  | 'wrongMode'
  | 'overpaid'
  | 'declined'
  | 'refundFailed'
  | 'outsideRefund'
  | 'disputeOpened'
  | 'disputeLost'
  | 'disputeWon'
  | 'codChanged'
  | Setback
  | 'parcelLost'
  | 'parcelCancelled'
  | 'parcelLeft'
  | 'parcelDiffers';

/** A difference between the books and a provider, or news from one, that a person should see. */
export interface SyncAlert extends Fact {
  subject: Subject;
  provider: Provider;
  kind: AlertKind;
  amount: Minor;
  detail: string;
  isOpen: boolean;
}
