import { Refusal } from '../refusal';
import type { SheetRows } from '../sheets/cells';
import { type Carrier, brandOf } from './carrier';
import { guessUploadColumn } from './uploadHeadings';
import {
  MAX_HEADING_LENGTH,
  MAX_HEADING_ROWS,
  MAX_UPLOAD_COLUMNS,
  type UploadColumn,
  type UploadLayout,
} from './uploadLayout';

export interface TemplateSheet {
  name: string;
  rows: SheetRows;
}

type Cells = readonly string[];

/** A row with a phone number in it is an example that the carrier filled in. */
function isExample(cells: Cells): boolean {
  return cells.some((cell) => /^\+?\d[\dx .-]{7,14}$/i.test(cell));
}

function countKnownFields(columns: readonly UploadColumn[]): number {
  return new Set(columns.filter(({ field }) => field !== 'fixed').map(({ field }) => field)).size;
}

/** The group heading above a column. A merged heading is stored only in its first cell. */
function groupOver(cells: Cells, column: number): string {
  return cells.filter(Boolean).length > 1 ? (cells.slice(0, column + 1).findLast(Boolean) ?? '') : '';
}

/** Reads headings that take one row, or two where the upper one groups them or is merged down. */
function columnsAt(rows: SheetRows, at: number, height: 1 | 2): UploadColumn[] {
  const upper = height === 2 ? (rows[at - 1] ?? []) : [];
  const own = rows[at] ?? [];
  return Array.from({ length: Math.max(upper.length, own.length) }, (_, column) => {
    const [above = '', heading = ''] = [upper[column], own[column]];
    if (heading === '') return guessUploadColumn(above);
    const guessed = guessUploadColumn(heading, groupOver(upper, column));
    const fromAbove = guessUploadColumn(above);
    // The lower row may only describe the column, as "Bắt buộc" does.
    const isDescription = upper[column + 1] !== '' && above !== '' && guessed.field === 'fixed';
    return isDescription ? fromAbove : guessed;
  });
}

/** With separate columns for the ward and the province, the one called "address" is the street. */
function withStreet(columns: UploadColumn[]): UploadColumn[] {
  const has = (wanted: UploadColumn['field']): boolean => columns.some(({ field }) => field === wanted);
  return has('province') && has('ward') && !has('street')
    ? columns.map((column) => (column.field === 'address' ? { ...column, field: 'street' } : column))
    : columns;
}

function layoutOf({ name, rows: all }: TemplateSheet): UploadLayout | null {
  const rows = all
    .slice(0, MAX_HEADING_ROWS)
    .map((cells) => cells.map((cell) => cell.slice(0, MAX_HEADING_LENGTH)));
  const example = rows.findIndex(isExample);
  const [best] = rows
    .flatMap((cells, at) =>
      isExample(cells)
        ? []
        : ([1, 2] as const).map((height) => ({ at, columns: columnsAt(rows, at, height) })),
    )
    .toSorted((a, b) => countKnownFields(b.columns) - countKnownFields(a.columns));
  if (!best || countKnownFields(best.columns) === 0) return null;
  // Keep rows of instructions under the headings. Example rows and rows that are only numbered are dropped.
  const isInstruction = (cells: Cells, at: number): boolean =>
    at !== example &&
    !isExample(cells) &&
    cells.some((cell) => /\p{L}{2}/u.test(cell)) &&
    cells.filter(Boolean).length > 2;
  const end = rows.findIndex((cells, at) => at > best.at && !isInstruction(cells, at));
  return {
    sheetName: name.slice(0, 31) || 'Sheet1',
    top: rows.slice(0, end < 0 ? rows.length : end),
    columns: withStreet(best.columns),
  };
}

/** The first required field that the layout lacks. */
export function missingFromLayout({ columns }: UploadLayout): 'recipient' | 'phone' | 'address' | null {
  const has = (...wanted: UploadColumn['field'][]): boolean =>
    columns.some(({ field }) => wanted.includes(field));
  if (!has('recipient')) return 'recipient';
  if (!has('phone')) return 'phone';
  return has('address', 'formerAddress', 'street') ? null : 'address';
}

/** Learns a layout from a blank template, using the sheet with the most recognised headings. */
export function learnLayout(sheets: readonly TemplateSheet[]): UploadLayout {
  const [best] = sheets
    .flatMap((sheet) => layoutOf(sheet) ?? [])
    // Districts do not add to the score, because they need the old address, which not every buyer gives.
    .map((layout) => ({
      layout,
      score: countKnownFields(layout.columns.filter(({ field }) => field !== 'district')),
    }))
    .toSorted((a, b) => b.score - a.score || a.layout.columns.length - b.layout.columns.length);
  if (!best || best.score < 2) throw new Refusal('badTemplate');
  if (
    best.layout.columns.length > MAX_UPLOAD_COLUMNS ||
    best.layout.top.some((row) => row.length > MAX_UPLOAD_COLUMNS)
  )
    throw new Refusal('badTemplate', { context: 'columns', limit: MAX_UPLOAD_COLUMNS });
  return best.layout;
}

const PARTIAL_ONLY = '(Thông tin bắt buộc khi chọn Giao hàng một phần & Thu COD)';

// prettier-ignore
const BUILT_IN: Readonly<Record<string, TemplateSheet>> = {
  ghn: {
    name: 'Sheet1',
    rows: [[], [], [
      'Tên người nhận', 'Số điện thoại', 'Số nhà/ngõ/ngách/hẻm, Đường/Phố, Phường/Xã, Quận/Huyện, Tỉnh/Thành',
      'Gói cước', 'Tiền thu hộ', 'Yêu cầu đơn hàng', 'Khối lượng (Gram)', 'Dài', 'Rộng', 'Cao', 'Khai giá',
      'Giá trị hàng hoá', 'Shop trả ship', 'Gửi hàng tại bưu cục', 'Mã đơn hàng riêng', 'Sản phẩm', 'Ghi chú thêm',
      'Ca lấy', 'Giao hàng thất bại thu tiền',
    ]],
  },
  spx: {
    name: 'Tạo đơn',
    rows: [[
      '*Mã đơn hàng', '*Tên người nhận', '*Số điện thoại', '*Tỉnh/Thành Phố', '*Quận/Huyện', '*Xã/Phường',
      '*Địa chỉ chi tiết', 'Lưu ý về địa chỉ', 'Mã bưu chính', '*Tên sản phẩm', `Số lượng ${PARTIAL_ONLY}`,
      `Giá tiền ${PARTIAL_ONLY}`, '*Tổng cân nặng bưu gửi (KG)', 'Chiều dài (CM)', 'Chiều rộng (CM)',
      'Chiều cao (CM)', 'Mã khách hàng', '*Giá trị đơn hàng', '*Giao hàng một phần (Y/N)',
      '*Cho phép thử hàng (Y/N)', '*Cho xem hàng, không cho thử (Y/N)', 'Thu phí từ chối nhận hàng (Y/N)',
      'Phí từ chối nhận hàng cần thu', '*Thu COD (Y/N)', 'Số tiền COD', 'bưu gửi giá trị cao (Y/N)',
      '*Hình thức thanh Toán', 'Lưu ý giao hàng', 'Nhắc nhở điền đúng số tiền COD',
      'Đơn chỉ hoàn thành nếu ở dưới hiện "Đủ điều kiện"',
    ]],
  },
};

// prettier-ignore
const PLAIN: TemplateSheet = {
  name: 'Đơn hàng',
  rows: [[
    'STT', 'Mã đơn hàng', 'Tên người nhận', 'Số điện thoại', 'Địa chỉ', 'Tên hàng', 'Số lượng', 'Khối lượng (gram)',
    'Giá trị hàng', 'Tiền thu hộ', 'Người trả cước', 'Xem hàng', 'Ghi chú',
  ]],
};

/** A carrier's own layout, or else the built-in one. A carrier with neither gets a plain sheet. */
export function uploadLayoutOf(carrier: Carrier): {
  layout: UploadLayout;
  source: 'own' | 'builtIn' | 'plain';
} {
  if (carrier.upload) return { layout: carrier.upload, source: 'own' };
  const brand = carrier.kind === 'ghn' ? 'ghn' : brandOf(carrier.name);
  const sheet = Object.hasOwn(BUILT_IN, brand) ? BUILT_IN[brand] : undefined;
  const layout = learnLayout([sheet ?? PLAIN]);
  // GHN's headings are merged over rows 3 and 4, and its parcels start on row 5.
  return {
    layout: brand === 'ghn' ? { ...layout, top: [...layout.top, []] } : layout,
    source: sheet ? 'builtIn' : 'plain',
  };
}
