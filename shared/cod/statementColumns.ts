import { compact, wordsOf } from '../search/search';
import type { SheetRows } from '../sheets/cells';

/** The main columns of a statement, as indexes from 0. A statement may lack some of them. */
export interface StatementColumns {
  headerRow: number;
  tracking: number | null;
  order: number | null;
  collected: number | null;
  /** Several fee columns add up. */
  fee: number[];
  net: number | null;
}

/** The columns that only some statements have. */
export interface DetailColumns {
  /** What a buyer paid on refusing the parcel. */
  refusalFee: number | null;
  /** Corrections and discounts, which change what the carrier keeps. */
  adjustment: number[];
  compensation: number[];
  status: number[];
}

export type AllColumns = StatementColumns & DetailColumns;

const ROWS_SEARCHED = 100;
const MAX_HEADER_LENGTH = 80;

const CARRIER = 'ghn|ghtk|vtp|viettel|j t|jt|jnt|vnpost|spx|nvc|dvvc';
const SHOP = 'shop|cua hang|rieng|khach hang|khach|kh|doi tac';
const FEE = 'phi|cuoc|fees?|charges?|freight|postage|costs?';

function anyOf(...phrases: string[]): RegExp {
  return new RegExp(`\\b(${phrases.join('|')})\\b`);
}

/** The first match wins, so "Phí COD" is read as a fee and "Ngày thu COD" is ignored. */
const MEANINGS = [
  ['other', anyOf('^(ngay|thoi gian|ly do|noi dung)|date|time|reason')],
  ['status', anyOf('trang thai|tinh trang|^ket qua|status')],
  ['note', anyOf('^(ghi chu|dien giai|loai giao dich)|notes?|remarks?')],
  [
    'other',
    anyOf(
      '^(ky|loai|ten|so luong|so don$|tong (so )?don)|hinh thuc|phuong thuc',
      '(nguoi|ben) (tra|chiu|thanh toan)|(nguoi nhan|khach) tra|ty le|ti le|(khoi|trong|can) (luong|nang)|mien phi',
      'at$|type|method|payer|(paid|collected) by|rate|weight|count|url|link',
    ),
  ],
  [
    'tracking',
    anyOf(`van don|(ma|so) (vd|phieu gui|buu gui|bill|hieu)|mvd|^ma( don| dh)?( hang)? (${CARRIER})`),
  ],
  [
    'tracking',
    anyOf(`tracking|way ?bill|awb|consignment|bill (code|no)|label id|^(${CARRIER}) (order|code)`),
  ],
  [
    'shopOrder',
    anyOf(`^ma (don|dh)( hang)?( cua)? (${SHOP})|tham chieu|(client|customer|shop|merchant|partner) order`),
  ],
  [
    'order',
    anyOf(
      '^(ma|so) (don|dh|hoa don)|^don hang$|^order( (id|no|number|code))?$|ref|reference|^invoice( no| number)?$',
    ),
  ],
  ['other', anyOf('^ma|code|id')],
  [
    'net',
    anyOf(
      'thuc (nhan|tra|chuyen|linh)|(sau|tru)( khi)?( tru)? (phi|cuoc)(?! \\w)|sau( khi)? (can|khau|bu) tru',
      '(tien|cod|ho|lai|tra|nhan) (sau|tru)( khi)?( tru)? (phi|cuoc)|(after|less) (fees?|charges?|deductions?)',
    ),
  ],
  [
    'refusalFee',
    anyOf('that bai thu tien|thu (tien |phi )?(khi )?(giao (hang )?that bai|tu choi)|tu choi nhan'),
  ],
  ['compensation', anyOf('den bu|boi (thuong|hoan)|compensation|claims?')],
  ['totalFee', anyOf(`(tong|total) (\\w+ ){0,2}(${FEE})|(${FEE}) (tong|total)`)],
  [
    'discount',
    anyOf(`^(tien )?(khuyen mai|giam gia|chiet khau)|(giam|khuyen mai) (${FEE})|(thanh toan|tra) truoc$`),
  ],
  ['discount', anyOf('discounts?|promotions?|rebates?|prepaid')],
  ['adjustment', anyOf('(?<!sau )dieu chinh|truy thu|chenh lech|adjustments?')],
  ['fee', anyOf(FEE)],
  ['net', anyOf('net|payout|remitted|remittance|tra (cho |lai )?(shop|khach)|shop nhan|tien phai tra')],
  ['received', anyOf('thuc thu|da thu|thu duoc|da ky nhan|collected')],
  ['collected', anyOf('cod|thu ho|tien thu|cash on delivery')],
  [
    'balance',
    anyOf(
      '^(tong |so )?(tien )?(doi soat|thanh toan|tra|chuyen khoan|con lai)( vnd| d)?$|settlement|payable',
    ),
  ],
  ['tax', /^(tien )?(thue|vat|tax|thue (vat|gtgt))( vnd| d)?$/],
] as const;

type Meaning = (typeof MEANINGS)[number][0] | 'formula';

/** The number that a heading gives its column, as in "(5.1) Phí giao hàng" and "VAT (2)". */
function tagOf(heading: string): string | null {
  return /\((\d{1,2}(?:\.\d{1,2})?)\)/.exec(heading.normalize('NFKC').replace(/=.*/s, ''))?.[1] ?? null;
}

/** The numbers of the columns that a heading says it adds up. */
function termsIn(heading: string): string[] {
  const sum = /\(?\d[\d.]*\)?(\s*[-+]\s*\(?\d[\d.]*\)?)+/.exec(
    heading.slice(0, MAX_HEADER_LENGTH).normalize('NFKC'),
  )?.[0];
  return sum?.match(/\d+(\.\d+)?/g) ?? [];
}

export function meaningOf(heading: string): Meaning {
  if (heading.length > MAX_HEADER_LENGTH) return 'other';
  // Full-width brackets, which software from China writes, become plain ones.
  const cell = heading.normalize('NFKC');
  if (!/\p{L}/u.test(cell)) return cell.includes('(') && termsIn(cell).length > 1 ? 'formula' : 'other';
  // Drop remarks, which name other columns: "Tiền đối soát (COD - phí)" is not a fee.
  const header = cell.replace(/\([^)]*([-+=]|g[ồo]m|incl|excl)[^)]*\)|=.*|\([\d.]+\)/gisu, '');
  const words = wordsOf(header.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).join(' ');
  // Odd capitals, as in "tRACKING", look like camel case and must not break a word.
  const readings = [words, wordsOf(header).join(' ')];
  return MEANINGS.find(([, pattern]) => readings.some((text) => pattern.test(text)))?.[0] ?? 'other';
}

function columnsMeaning(headers: readonly string[]): (...wanted: Meaning[]) => number[] {
  const meanings = headers.map(meaningOf);
  return (...wanted) => meanings.flatMap((meaning, column) => (wanted.includes(meaning) ? [column] : []));
}

/** Whether the headings show that one of the `sums` already includes this column, as (5) includes (5.1). */
function isPartOf(headers: readonly string[], column: number, sums: readonly number[]): boolean {
  const tag = tagOf(headers[column] ?? '');
  return sums.some((other) => {
    const heading = headers[other] ?? '';
    return (
      tag !== null &&
      other !== column &&
      (tag.startsWith(`${tagOf(heading)}.`) || termsIn(heading).includes(tag))
    );
  });
}

function columnsAt(headers: readonly string[], headerRow: number): StatementColumns {
  const all = columnsMeaning(headers);
  const first = (meaning: Meaning): number | null => all(meaning)[0] ?? null;
  // Of several totals, such as "Tổng cước" and then "Tổng cước sau thuế", the last is what was charged.
  const totalFee = all('totalFee').slice(-1);
  const parts = first('fee') === null ? [] : all('fee', 'tax');
  const collected = first('received') ?? first('collected');
  const collectedTag = tagOf(headers[collected ?? -1] ?? '') ?? '';
  // A heading that is only a formula marks the net, provided that the formula includes the collected column.
  const formula = all('formula', 'other').findLast((at) => termsIn(headers[at] ?? '').includes(collectedTag));
  return {
    headerRow,
    // When there is also a column for the shop's order number, "Mã đơn hàng" is the carrier's tracking number.
    tracking: first('tracking') ?? (first('shopOrder') === null ? null : first('order')),
    order: first('shopOrder') ?? first('order'),
    collected,
    fee: totalFee.length > 0 ? totalFee : parts.filter((column) => !isPartOf(headers, column, parts)),
    net: first('net') ?? formula ?? first('balance'),
  };
}

/** Scores a possible header row. References outweigh amounts, because a summary above the table names amounts too. */
function scoreOf({ tracking, order, collected, fee, net }: StatementColumns): number {
  const references = [tracking, order].filter((column) => column !== null).length;
  const amounts = [collected, fee[0] ?? null, net].filter((column) => column !== null).length;
  return references + amounts + (references > 0 && amounts > 0 ? 3 : 0);
}

export function guessColumns(rows: SheetRows): StatementColumns {
  const start = Math.max(
    0,
    rows.findIndex((row) => row.some(Boolean)),
  );
  const candidates = rows.slice(start, start + ROWS_SEARCHED).map((row, at) => ({
    filled: row.filter(Boolean).length,
    columns: columnsAt(row, start + at),
  }));
  // Skip titles, which fill one cell and may say "COD". If no header is recognised, prefer a full row.
  const widest = Math.max(...candidates.map(({ filled }) => filled));
  const [best] = candidates
    .filter(({ filled, columns }) => filled > widest / 2 || scoreOf(columns) > 3)
    .map(({ columns }) => columns)
    .sort((a, b) => scoreOf(b) - scoreOf(a));
  return best ?? columnsAt([], 0);
}

/** Guesses any detail columns that are not given, from the columns not yet assigned. */
export function withDetails(rows: SheetRows, columns: StatementColumns & Partial<DetailColumns>): AllColumns {
  const headers = rows[columns.headerRow] ?? [];
  const { tracking, order, collected, fee, net } = columns;
  const taken = new Set([tracking, order, collected, net, ...fee]);
  const all = columnsMeaning(headers);
  const free = (...wanted: Meaning[]): number[] =>
    all(...wanted).filter((column) => !taken.has(column) && !isPartOf(headers, column, fee));
  return {
    refusalFee: free('refusalFee')[0] ?? null,
    adjustment: free('adjustment', 'discount'),
    compensation: free('compensation'),
    status: free('status'),
    ...columns,
  };
}

/** Equal for the same headers in the same columns, whatever their case, accents and row. */
export function layoutKey(rows: SheetRows, headerRow: number): string {
  const headers = (rows[headerRow] ?? []).map(compact);
  return headers.slice(0, headers.findLastIndex(Boolean) + 1).join('|');
}

export interface StatementLayout {
  headings: string;
  columns: Omit<StatementColumns, 'headerRow'> & Partial<DetailColumns>;
}

/** The columns that were last used for these headings, or else a guess. */
export function columnsFor(rows: SheetRows, layout: StatementLayout | null): AllColumns {
  const guessed = guessColumns(rows);
  if (layout?.headings !== layoutKey(rows, guessed.headerRow)) return withDetails(rows, guessed);
  const { columns } = layout;
  if (columns.status) return withDetails(rows, { ...guessed, ...columns });
  // A layout without details was saved by a release that counted subtotals twice and missed some net columns.
  const headers = rows[guessed.headerRow] ?? [];
  const fee = columns.fee.filter((column) => !isPartOf(headers, column, columns.fee));
  return withDetails(rows, { ...guessed, ...columns, fee, net: columns.net ?? guessed.net });
}
