import type { OrderFile } from '../orders/order';
import { liveShipment } from '../shipping/shipment';
import { type CodQuestion, netOf } from './statement';

export const DECISIONS = [
  /** Books the row as it is. If its figures do not add up, the stated net is used. */
  'accept',
  /** The carrier still owes what the row leaves out. */
  'carrierOwes',
  'partial',
  /** The buyer refused the parcel, and what was collected is their fee. */
  'refused',
  /** The parcel comes back, and the amount in the row was never collected. */
  'returned',
  'lost',
  /** A cost or a credit of the carrier's that belongs to no parcel. */
  'charge',
  'ignore',
] as const;
export type Decision = (typeof DECISIONS)[number];

/** The decisions that make sense for a question, given its order as it stands now. */
export function decisionsFor(question: CodQuestion, file: OrderFile | null): Decision[] {
  const { doubt, collected, compensation = 0, statedNet = 0, outcome } = question;
  const shipment = file ? liveShipment(file) : undefined;
  const stage = shipment?.stage;
  const isOut = stage === 'ready' || stage === 'inTransit' || stage === 'delivered';
  const isBack = stage === 'returning' || stage === 'returned';
  const isBelowLabel = collected === 0 || collected < (file?.order.totals.total ?? 0);
  const unpaid = netOf(question) - statedNet;
  const offered: Record<CodQuestion['doubt'], (Decision | false)[]> = {
    total: ['charge'],
    noParcel: ['charge', 'accept'],
    unknown: ['accept', collected === 0 && 'charge'],
    repeated: ['accept'],
    doesNotAddUp: [
      'accept',
      file === null && collected === 0 && 'charge',
      file !== null && unpaid > 0 && unpaid <= collected + compensation && 'carrierOwes',
    ],
    partial: ['partial', 'accept'],
    notLost: [stage === 'inTransit' && 'lost', 'accept'],
    over: [isBack && isBelowLabel && 'refused', 'accept'],
    short: [
      !isBack && 'accept',
      'carrierOwes',
      isOut && 'partial',
      (isOut || isBack) && 'refused',
      stage === 'inTransit' && 'lost',
    ],
    notDelivered: [
      isBelowLabel && 'refused',
      collected > 0 && (isBack || outcome === 'returned') && 'returned',
      'accept',
      stage === 'ready' && collected === 0 && 'charge',
    ],
  };
  return [...offered[doubt].filter((decision) => decision !== false), 'ignore'];
}
