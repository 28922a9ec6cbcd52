import { fold } from '../search/search';

const TOTAL =
  /^(tong( cong| ket)?|(grand |sub ?-?)?totals?|sum)($|\s*[:(]| (\d+ )?(tien|so|cod|phi|cuoc|thu|thuc|don|thanh toan|doi soat|trang|amount|fees?|collected|net|orders?|rows?)\b)/;
const PAYOUT =
  /^(tong |so )?(tien )?(thuc (nhan|chuyen|tra)|con lai|net( amount| payout)?|payout)\s*($|[:(])/;
const COUNT = /^\d{1,4}( \p{L}[\p{L} ]*)?$/u;

/** Tells a tracking or order number from the notes and signatures that share its column. */
export function looksLikeCode(cell: string): boolean {
  if (/^(trang|page) \d/i.test(cell)) return false;
  return /\d/.test(cell) ? cell.split(/\s+/).length <= 2 : /^[A-Z._-]+$/.test(cell);
}

/** Only the first cell with words can be a total's label, and not in a row with a reference: a buyer may be Tống. */
export function isLabelledTotal(cells: readonly string[], references: readonly string[]): boolean {
  const label = cells.find((cell) => /\p{L}{3}/u.test(cell)) ?? '';
  const isTotal =
    /^cộng\s*:?$/i.test(label) ||
    PAYOUT.test(fold(label)) ||
    (TOTAL.test(fold(label)) && !/^t[ốòôồ]ng/i.test(label));
  return isTotal && references.every((cell) => cell === label || COUNT.test(cell) || !looksLikeCode(cell));
}
