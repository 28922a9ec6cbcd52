import type { BankStatement } from '@shared/payments/bankStatement';
import type { LinesFile } from '@shared/purchasing/fileLines';
import type { LinesKind } from '@shared/purchasing/readLines';
import type { Shop } from '@shared/shop/shop';
import { askOnce } from '../spreadsheets/SheetWorker';
import { noticeText } from '../spreadsheets/problems';
import { warn } from './notify';

export const SHEET_TYPES = '.csv,.tsv,.txt,.xlsx,.xls,.xlsb,.ods';

function warnOfOtherSheets<Read extends { otherSheets: string[] }>({
  otherSheets,
  ...read
}: Read): Omit<Read, 'otherSheets'> {
  if (otherSheets.length > 0) warn(noticeText({ code: 'sheetsLeftOut', names: otherSheets }));
  return read;
}

export async function readSheetFile(file: Blob): Promise<string[][]> {
  return warnOfOtherSheets(await askOnce('sheet', { file })).rows;
}

export async function readLinesFile(
  file: Blob,
  kind: LinesKind,
  { currency, timeZone, country, taxCode }: Shop,
): Promise<LinesFile> {
  return warnOfOtherSheets(
    await askOnce('lines', { file, kind, shop: { currency, timeZone, country, taxCode } }),
  );
}

export async function readBankFile(
  file: Blob,
  { currency, timeZone, country }: Shop,
): Promise<BankStatement> {
  return warnOfOtherSheets(await askOnce('bankLines', { file, shop: { currency, timeZone, country } }));
}
