import { compact, wordsOf } from '../search/search';
import type { SheetRows } from '../sheets/cells';

/** Indexes, from 0. */
export interface StatementColumns {
  headerRow: number;
  tracking: number | null;
  order: number | null;
  collected: number | null;
  /** Several fee columns add up. */
  fee: number[];
  net: number | null;
}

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
  [
    'other',
    anyOf(
      '^(ngay|thoi gian|ky|loai|ten|ghi chu|so luong|so don$|tong (so )?don)|trang thai|tinh trang|hinh thuc|phuong thuc',
      '(nguoi|ben) (tra|chiu|thanh toan)|(nguoi nhan|khach) tra|ty le|ti le|(khoi|trong|can) (luong|nang)|mien phi',
      'date|time|at$|status|type|method|payer|(paid|collected) by|rate|weight|notes?|count|url|link',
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
    anyOf('thuc (nhan|tra|chuyen|linh)|(sau|tru)( khi)?( tru)? (phi|cuoc)|(after|less) (fees?|charges?)'),
  ],
  ['totalFee', anyOf(`(tong|total) (\\w+ ){0,2}(${FEE})|(${FEE}) (tong|total)`)],
  ['fee', anyOf(FEE)],
  ['net', anyOf('net|payout|remitted|remittance|tra (cho |lai )?(shop|khach)|shop nhan')],
  ['received', anyOf('thuc thu|da thu|thu duoc|collected')],
  ['collected', anyOf('cod|thu ho|tien thu|cash on delivery')],
  [
    'balance',
    anyOf(
      '^(tong |so )?(tien )?(doi soat|thanh toan|tra|chuyen khoan|con lai)( vnd| d)?$|settlement|payable',
    ),
  ],
  ['tax', /^(tien )?(thue|vat|tax|thue (vat|gtgt))( vnd| d)?$/],
] as const;

type Meaning = (typeof MEANINGS)[number][0];

function meaningOf(cell: string): Meaning {
  if (cell.length > MAX_HEADER_LENGTH) return 'other';
  // A remark names other columns: "Tiền đối soát (COD - phí)" is not a fee.
  const header = cell.replace(/\([^)]*([-+=]|g[ồo]m|incl|excl)[^)]*\)|=.*/giu, '');
  const words = wordsOf(header.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).join(' ');
  // Odd capitals, as in "tRACKING", look like camel case and must not break a word.
  const readings = [words, wordsOf(header).join(' ')];
  return MEANINGS.find(([, pattern]) => readings.some((text) => pattern.test(text)))?.[0] ?? 'other';
}

function columnsAt(headers: readonly string[], headerRow: number): StatementColumns {
  const meanings = headers.map(meaningOf);
  const all = (...wanted: Meaning[]): number[] =>
    meanings.flatMap((meaning, column) => (wanted.includes(meaning) ? [column] : []));
  const first = (meaning: Meaning): number | null => all(meaning)[0] ?? null;
  // Of several totals, such as "Tổng cước" and then "Tổng cước sau thuế", the last is what was charged.
  const totalFee = all('totalFee').slice(-1);
  const parts = first('fee') === null ? [] : all('fee', 'tax');
  return {
    headerRow,
    // Beside the shop's own number, a carrier's "Mã đơn hàng" is its tracking number.
    tracking: first('tracking') ?? (first('shopOrder') === null ? null : first('order')),
    order: first('shopOrder') ?? first('order'),
    collected: first('received') ?? first('collected'),
    fee: totalFee.length > 0 ? totalFee : parts,
    net: first('net') ?? first('balance'),
  };
}

/** A summary above the table names amounts too, so a reference counts for more than all of them. */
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
  // A title is one cell, and may well say "COD". Among unknown headers, a full row is the best bet.
  const widest = Math.max(...candidates.map(({ filled }) => filled));
  const [best] = candidates
    .filter(({ filled, columns }) => filled > widest / 2 || scoreOf(columns) > 3)
    .map(({ columns }) => columns)
    .sort((a, b) => scoreOf(b) - scoreOf(a));
  return best ?? columnsAt([], 0);
}

/** Equal for the same headers in the same columns, whatever their case, accents and row. */
export function layoutKey(rows: SheetRows, headerRow: number): string {
  const headers = (rows[headerRow] ?? []).map(compact);
  return headers.slice(0, headers.findLastIndex(Boolean) + 1).join('|');
}
