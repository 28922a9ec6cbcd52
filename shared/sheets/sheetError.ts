/** Applies to the file and, for a workbook, to what it unpacks to. */
export const MAX_SHEET_BYTES = 100 * 1024 * 1024;
export const MAX_SHEET_ROWS = 1_000_000;
/** Excel's last row. Empty rows do not count towards `MAX_SHEET_ROWS`, so a stray cell far down is accepted. */
export const MAX_ROW_NUMBER = 1_048_576;
/** Empty cells cost memory but next to no bytes, so the other two limits do not bound them. */
export const MAX_SHEET_CELLS = 50_000_000;

export type SheetErrorCode = 'tooLarge' | 'tooManyRows' | 'unreadable' | 'empty' | 'unclosedQuote';

/** `detail` is the limit that was exceeded, the row at fault, or a word for the cause. */
export class SheetError extends Error {
  override readonly name = 'SheetError';

  constructor(
    readonly code: SheetErrorCode,
    readonly detail: string | number = '',
  ) {
    super(`${code} ${detail}`.trim());
  }
}
