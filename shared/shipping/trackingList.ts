import { guessColumns, meaningOf } from '../cod/statementColumns';
import { statusOf } from '../cod/statementStatus';
import { Refusal } from '../refusal';
import { compact, fold } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import { guessUploadColumn } from './uploadHeadings';

export const MAX_TRACKING_ROWS = 5000;

export interface Untracked {
  orderNumber: string;
  recipient: string;
  phone: string;
  /** Empty unless the parcel has its number already. */
  trackingNumber: string;
}

export interface TrackingProblem {
  row: number;
  code: 'noParcel' | 'severalParcels' | 'noNumber' | 'rounded' | 'cancelled' | 'otherNumber' | 'taken';
  value: string;
}

export interface TrackingReading {
  /** The tracking number that each order was given, by the order's number. */
  numbers: Map<string, string>;
  /** The list named no orders, so its numbers were assigned to the parcels by position. */
  isByPosition: boolean;
  problems: TrackingProblem[];
}

type Cells = readonly string[];

const ROUNDED = /^\d([.,]\d+)?E\+\d+$/i;
const PHONE = /^(\+?84|0)\d{9,10}$/;

const lastDigits = (phone: string): string => phone.replace(/\D/g, '').slice(-9);
const isOrderNumber = (text: string): boolean => /^(test)?ord[a-z\d]*\d$/.test(compact(text));

/** Tells a tracking number from the phones, dates, amounts and words beside it. */
function looksLikeTracking(text: string): boolean {
  if (!/^[A-Z\d][A-Z\d._-]{4,39}$/i.test(text) || isOrderNumber(text)) return false;
  if (/^\d+$/.test(text)) return text.length >= 9 && !PHONE.test(text);
  return (
    /[A-Z]/i.test(text) &&
    (/\d/.test(text) ? !/^[\d.]+(k|d|g|kg|vnd)$/i.test(text) : text === text.toUpperCase())
  );
}

/** Pasted text as rows. A table that is copied from a page or a spreadsheet has tabs between its cells. */
export function pastedRows(text: string): string[][] {
  return text
    .normalize('NFC')
    .split(/\r\n?|\n/)
    .map((line) => line.split(line.includes('\t') ? '\t' : /[,;|]/).map((cell) => cell.trim()));
}

interface Entry {
  row: number;
  cells: Cells;
  codes: string[];
  /** The cells that may say whose parcel it is. */
  names: Cells;
  isCancelled: boolean;
}

function entriesOf(rows: SheetRows): Entry[] {
  const { headerRow, tracking, order } = guessColumns(rows);
  const header = rows[headerRow] ?? [];
  // A row of data can pass for headings, as when a buyer's note says "mã vận đơn".
  const hasHeader = (tracking ?? order) !== null && !header.some((cell) => /\d{5}/.test(cell));
  const statuses = header.flatMap((heading, at) =>
    hasHeader && meaningOf(heading) === 'status' ? [at] : [],
  );
  const senders = header.flatMap((heading, at) =>
    hasHeader && guessUploadColumn(heading).field.startsWith('sender') ? [at] : [],
  );
  return rows.flatMap((cells, index): Entry[] => {
    if ((hasHeader && index <= headerRow) || !cells.some(Boolean)) return [];
    const words = cells.flatMap((cell) => cell.split(/[\s:]+/));
    const loose = words.filter((word) => ROUNDED.test(word) || looksLikeTracking(word));
    const withDigits = loose.filter((word) => /\d/.test(word));
    const codes =
      hasHeader && tracking !== null ? [cells[tracking] ?? ''] : withDigits.length > 0 ? withDigits : loose;
    const isCancelled = statuses.some(
      (at) => statusOf(cells[at] ?? '', '') === 'pending' && /\bhuy\b|cancel/.test(fold(cells[at] ?? '')),
    );
    const own = cells.filter((_cell, at) => !senders.includes(at) && !(hasHeader && at === tracking));
    const names = [...own, ...own.flatMap((cell) => cell.split(/[\s:]+/))].filter(Boolean);
    return [{ row: index + 1, cells, codes: [...new Set(codes.filter(Boolean))], names, isCancelled }];
  });
}

function indexBy(
  parcels: readonly Untracked[],
  keyOf: (parcel: Untracked) => string,
): (text: string) => Untracked[] {
  const index = new Map<string, Untracked[]>();
  for (const parcel of parcels) index.set(keyOf(parcel), [...(index.get(keyOf(parcel)) ?? []), parcel]);
  return (key) => (key === '' ? [] : (index.get(key) ?? []));
}

/** Finds the parcel of each row by its order number, or else by the recipient's phone, or else by their name. */
export function readTrackingList(rows: SheetRows, parcels: readonly Untracked[]): TrackingReading {
  if (rows.filter((cells) => cells.some(Boolean)).length > MAX_TRACKING_ROWS)
    throw new Refusal('badTrackingList', { context: 'rows', limit: MAX_TRACKING_ROWS });
  const entries = entriesOf(rows);
  if (entries.every(({ codes }) => codes.length === 0)) throw new Refusal('badTrackingList');
  const known = new Set(parcels.map(({ trackingNumber }) => trackingNumber));
  const waiting = parcels.filter(({ trackingNumber }) => trackingNumber === '');
  const numbers = new Map<string, string>();
  const problems: TrackingProblem[] = [];

  const isBare = entries.every(({ codes, names }) =>
    names.every((name) => name.split(/\s+/).every((word) => codes.includes(word))),
  );
  const bare = isBare ? entries.flatMap(({ codes }) => codes.map((code) => code.toUpperCase())) : [];
  if (isBare && !bare.some((code) => ROUNDED.test(code))) {
    const fresh = [...new Set(bare)].filter((code) => !known.has(code));
    if (fresh.length !== waiting.length)
      throw new Refusal('badTrackingList', {
        context: 'count',
        numbers: fresh.length,
        parcels: waiting.length,
      });
    for (const [at, { orderNumber }] of waiting.entries()) numbers.set(orderNumber, fresh[at] ?? '');
    return { numbers, isByPosition: true, problems };
  }

  const byOrder = indexBy(parcels, ({ orderNumber }) => compact(orderNumber));
  const byPhone = indexBy(waiting, ({ phone }) => lastDigits(phone));
  const byName = indexBy(waiting, ({ recipient }) => compact(recipient));
  const parcelsIn = ({ names }: Entry): Untracked[] => {
    // A row that names another order, or another phone, is not this buyer's parcel whatever else it says.
    if (names.some(isOrderNumber)) return names.flatMap((name) => byOrder(compact(name)));
    const phones = names.filter((name) => /^(\+?84|0)?\d{9,10}$/.test(name.replace(/[\s.()-]/g, '')));
    const phoned = phones.flatMap((phone) => byPhone(lastDigits(phone)));
    const hasPhone = phoned.length > 0 || phones.some((phone) => PHONE.test(phone.replace(/[\s.()-]/g, '')));
    return hasPhone ? phoned : names.flatMap((name) => byName(compact(name)));
  };
  for (const entry of entries) {
    const problem = (code: TrackingProblem['code']): void =>
      void problems.push({
        row: entry.row,
        code,
        value: entry.cells.filter(Boolean).join(' | ').slice(0, 80),
      });
    const [parcel, other] = new Set(parcelsIn(entry));
    // A phone that has lost its zero looks like a tracking number.
    const [code, second] = entry.codes
      .filter((text) => entry.codes.length === 1 || text !== lastDigits(parcel?.phone ?? ''))
      .map((text) => text.toUpperCase());
    const earlier = parcel && (parcel.trackingNumber || numbers.get(parcel.orderNumber));
    if (code !== undefined && (earlier === code || (!parcel && known.has(code)))) continue;
    if (code === undefined || second !== undefined || !/^[!-~]{1,40}$/.test(code)) problem('noNumber');
    else if (ROUNDED.test(code)) problem('rounded');
    else if (entry.isCancelled) problem('cancelled');
    else if (!parcel || other) problem(other ? 'severalParcels' : 'noParcel');
    else if (earlier) problem('otherNumber');
    else if (known.has(code)) problem('taken');
    else {
      numbers.set(parcel.orderNumber, code);
      known.add(code);
    }
  }
  return { numbers, isByPosition: false, problems };
}
