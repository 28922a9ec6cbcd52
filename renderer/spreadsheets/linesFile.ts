import { type BankStatement } from '@shared/payments/bankStatement';
import type { LinesFile } from '@shared/purchasing/fileLines';
import type { LinesKind } from '@shared/purchasing/readLines';
import { MAX_SHEET_BYTES, SheetError } from '@shared/sheets/sheetError';
import type { Shop } from '@shared/shop/shop';
import { SheetWorker } from './SheetWorker';

async function inWorker<Result>(file: Blob, read: (worker: SheetWorker) => Promise<Result>): Promise<Result> {
  if (file.size > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
  const worker = new SheetWorker();
  try {
    return await read(worker);
  } finally {
    worker.close();
  }
}

export function readLinesFile(
  file: Blob,
  kind: LinesKind,
  { currency, timeZone, country, taxCode }: Shop,
): Promise<LinesFile> {
  return inWorker(file, (worker) =>
    worker.ask('lines', { file, kind, shop: { currency, timeZone, country, taxCode } }),
  );
}

export function readBankFile(file: Blob, { currency, timeZone, country }: Shop): Promise<BankStatement> {
  return inWorker(file, (worker) => worker.ask('bankLines', { file, shop: { currency, timeZone, country } }));
}
