import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { OrderFile } from '../orders/order';
import { goodsName } from '../selling/goods';
import type { Fact } from '../shop/moment';
import { liveShipment, packedItems } from './shipment';

export const LABEL_KINDS = ['label', 'upload'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

/** A record that a parcel's details were printed on a label, or exported for the carrier to print one. */
export interface LabelRecord extends Fact {
  orderId: string;
  kind: LabelKind;
  digest: string;
}

type Labelled = Pick<OrderFile, 'order' | 'items' | 'shipments'>;

const DIGEST_LENGTH = 8;

/** A digest of all that a courier acts on. It omits the tracking number, so adding one does not outdate a label. */
export function labelDigest(file: Labelled): string {
  const { delivery, customerNote } = file.order;
  const shipment = liveShipment(file);
  const address = delivery?.address;
  const facts = [
    [delivery?.recipient, delivery?.phone, customerNote],
    [address?.street, address?.ward, address?.province, address?.postcode, address?.country, address?.former],
    [shipment?.carrierId, shipment?.cod.amount, shipment?.feePayer, shipment?.inspection],
    packedItems(file.items).map((item) => [goodsName(item), item.quantity]),
  ];
  return bytesToHex(sha256(utf8ToBytes(JSON.stringify(facts)))).slice(0, DIGEST_LENGTH);
}

/**
 * Which kind of label is out of date on an unsent parcel, given its records oldest first. Printing a new label fixes
 * both kinds, since it is stuck over the carrier's.
 */
export function outdatedLabel(file: Labelled, records: readonly LabelRecord[]): LabelKind | null {
  const latest = records.at(-1);
  if (!latest || liveShipment(file)?.stage !== 'ready') return null;
  const digest = labelDigest(file);
  const printed = records.findLast(({ kind }) => kind === 'label');
  if (printed && printed.digest !== digest) return 'label';
  return latest.digest === digest ? null : 'upload';
}
