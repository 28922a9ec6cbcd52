import { type Address, type FormerParts, addressLine } from '../addresses/address';
import type { Directory } from '../addresses/directory';
import { formatPhone } from '../customers/phone';
import { type Minor, sumBy, toMajor } from '../money/money';
import type { OrderFile } from '../orders/order';
import { remainingOn } from '../refunds/credit';
import { found } from '../refusal';
import { compact } from '../search/search';
import { goodsName } from '../selling/goods';
import type { Shop } from '../shop/shop';
import { courierNote, goodsText, sizeOf } from './contents';
import { liveShipment, packedItems, piecesIn } from './shipment';
import { FEE_PAYERS, INSPECTIONS, INSPECTION_WORDS } from './terms';
import type { UploadColumn, UploadField, UploadLayout } from './uploadLayout';

/** Text stays text in the workbook, so a phone keeps its zero and nothing is run as a formula. */
export type UploadCell = string | number;

const MAX_TEXT_LENGTH = 500;

const withoutKind = (name: string): string => compact(name.replace(/^(phường|xã|thị trấn|đặc khu)\s+/i, ''));

/**
 * The address before July 2025: the one that the buyer gave, or else the only one possible for today's ward. If
 * several old wards were merged into it, today's ward is used. Null if even the district is uncertain.
 */
export function formerPlace(address: Address, { former }: Pick<Directory, 'former'>): FormerParts | null {
  const given = address.formerParts;
  if (given?.district && given.ward) return { ...given, province: given.province || address.province };
  const sources = former.filter(
    ({ district, becomes }) =>
      becomes.some(({ name, province }) => name === address.ward && province === address.province) &&
      (!given?.district || district === given.district),
  );
  const [first] = sources;
  if (!first || sources.some(({ district }) => district !== first.district))
    return given?.district
      ? { ...given, ward: address.ward, province: given.province || address.province }
      : null;
  const namesake = sources.find(({ name }) => withoutKind(name) === withoutKind(given?.ward || address.ward));
  const ward = (sources.length === 1 ? first : namesake)?.name || address.ward;
  return { ward, district: first.district, province: first.province };
}

export function wantsDistrict({ columns }: UploadLayout): boolean {
  return columns.some(({ field }) => field === 'district');
}

interface Setting {
  layout: UploadLayout;
  shop: Shop;
  directory: Pick<Directory, 'former'>;
}

function uploadRow(file: OrderFile, position: number, { layout, shop, directory }: Setting): UploadCell[] {
  const { order } = file;
  const { recipient, phone, address } = found(order.delivery);
  const shipment = found(liveShipment(file));
  const items = packedItems(file.items);
  const has = (...wanted: UploadField[]): boolean =>
    layout.columns.some(({ field }) => wanted.includes(field));
  const old = has('district', 'formerAddress') ? formerPlace(address, directory) : null;
  const place = (wantsDistrict(layout) && old) || { ...address, district: '' };
  const { weightGrams, ...sides } = sizeOf(items, shipment.weightGrams);
  const money = (amount: Minor): number => Number(toMajor(amount, order.currency));
  const today = addressLine(address, shop.country) + (address.former && ` (${address.former})`);
  const formerNote = address.former && `Địa chỉ cũ: ${address.former}`;
  const hasPlaceForFormer =
    has('address', 'formerAddress', 'formerNote') || Boolean(wantsDistrict(layout) && old);

  const cells: Record<UploadField, UploadCell | ((words: string[]) => string | undefined)> = {
    ...sides,
    position,
    orderNumber: order.number,
    recipient,
    phone: formatPhone(phone, shop.country).replace(/[^\d+]/g, ''),
    address: today,
    formerAddress:
      address.formerParts && old
        ? [address.street, old.ward, old.district, old.province].filter(Boolean).join(', ')
        : today,
    street: address.street,
    ward: place.ward,
    district: place.district,
    province: place.province,
    formerNote,
    goods: goodsText(items.map((item) => ({ ...item, name: goodsName(item) }))),
    pieces: piecesIn(items),
    grams: weightGrams,
    kilograms: weightGrams / 1000,
    value: money(sumBy(items, remainingOn)),
    codAmount: money(shipment.cod.amount),
    note: [courierNote(order), INSPECTION_WORDS[shipment.inspection], !hasPlaceForFormer && formerNote]
      .filter(Boolean)
      .join('. '),
    senderName: shop.name,
    senderPhone: shop.phone.replace(/[^\d+]/g, ''),
    senderAddress: shop.address,
    fixed: ([text]) => text,
    hasCod: (words) => words[shipment.cod.amount > 0 ? 0 : 1],
    feePayer: (words) => words[FEE_PAYERS.indexOf(shipment.feePayer)],
    inspection: (words) => words[INSPECTIONS.indexOf(shipment.inspection)],
  };
  return layout.columns.map(({ field, words }: UploadColumn) => {
    const cell = cells[field];
    if (typeof cell === 'number') return cell;
    if (typeof cell === 'string')
      return cell.length > MAX_TEXT_LENGTH ? `${cell.slice(0, MAX_TEXT_LENGTH)}…` : cell;
    const word = cell(words) ?? '';
    // A carrier's numeric option code is written as a number, as in its template.
    return /^[1-9]\d{0,8}$/.test(word) ? Number(word) : word;
  });
}

/** The whole sheet: the template's headings, and then one row for each prepared parcel. */
export function uploadRows(files: readonly OrderFile[], setting: Setting): UploadCell[][] {
  return [...setting.layout.top, ...files.map((file, index) => uploadRow(file, index + 1, setting))];
}
