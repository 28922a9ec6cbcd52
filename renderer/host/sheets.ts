import { MAX_SHEET_BYTES, SheetError } from '@shared/sheets/sheetError';

export const SHEET_TYPES = '.csv,.tsv,.txt,.xlsx';

/** The rows of a CSV or xlsx file. The reader loads only now, and a file that is too large is not read at all. */
export async function readSheetFile(file: Blob): Promise<string[][]> {
  if (file.size > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
  const { readSheet } = await import('@shared/sheets/readSheet');
  return readSheet(new Uint8Array(await file.arrayBuffer()));
}
