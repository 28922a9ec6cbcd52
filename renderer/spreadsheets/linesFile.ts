import type { LinesFile } from '@shared/purchasing/fileLines';
import type { LinesKind } from '@shared/purchasing/readLines';
import { MAX_SHEET_BYTES, SheetError } from '@shared/sheets/sheetError';
import type { Shop } from '@shared/shop/shop';
import { SheetWorker } from './SheetWorker';

export async function readLinesFile(
  file: Blob,
  kind: LinesKind,
  { currency, timeZone, country, taxCode }: Shop,
): Promise<LinesFile> {
  if (file.size > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
  const worker = new SheetWorker();
  try {
    return await worker.ask('lines', { file, kind, shop: { currency, timeZone, country, taxCode } });
  } finally {
    worker.close();
  }
}
