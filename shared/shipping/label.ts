import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { OrderFile } from '../orders/order';
import { goodsName } from '../selling/goods';
import type { Fact } from '../shop/moment';
import { liveShipment, packedItems } from './shipment';

export const LABEL_KINDS = ['label', 'upload'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

/** A parcel's details left Tillbook: on its own label, or in an upload from which the carrier makes one. */
export interface LabelRecord extends Fact {
  orderId: string;
  kind: LabelKind;
  digest: string;
}

type Labelled = Pick<OrderFile, 'order' | 'items' | 'shipments'>;

const DIGEST_LENGTH = 8;

/** Changes with anything that a courier acts on. A tracking number that is added later leaves a label right. */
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
 * Which label of a waiting parcel no longer says what the order says, given the records in the order they were made.
 * Printing a new label puts both right, since it goes on top of the carrier's.
 */
export function outdatedLabel(file: Labelled, records: readonly LabelRecord[]): LabelKind | null {
  const latest = records.at(-1);
  if (!latest || liveShipment(file)?.stage !== 'ready') return null;
  const digest = labelDigest(file);
  const printed = records.findLast(({ kind }) => kind === 'label');
  if (printed && printed.digest !== digest) return 'label';
  return latest.digest === digest ? null : 'upload';
}
