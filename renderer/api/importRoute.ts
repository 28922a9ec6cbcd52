import type { importQuery, importReply } from '@shared/api/fileSchemas';
import { IMPORT_KINDS } from '@shared/importing/fields';
import type { Notice } from '@shared/importing/notices';
import { toMajor } from '@shared/money/money';
import { found } from '@shared/refusal';
import type { z } from 'zod';
import { fromBase64 } from '../host/base64';
import { saveWards } from '../host/wards';
import { inEnglish, translateKey } from '../language/i18n';
import { ImportFile, NOT_BEGUN } from '../spreadsheets/ImportFile';
import { askOnce } from '../spreadsheets/SheetWorker';
import { inRowOrder, noticeText, problemText } from '../spreadsheets/problems';
import type { ApiContext } from './handler';

type Reply = z.output<typeof importReply>;

function worded(notices: readonly Notice[]): Reply['notices'] {
  return inEnglish(() => notices.map((notice) => ({ ...notice, message: noticeText(notice) })));
}

export function otherSheetsNotice(names: string[]): Reply['notices'] {
  return worded(names.length > 0 ? [{ code: 'sheetsLeftOut', names }] : []);
}

async function importWards(file: Blob): Promise<Reply> {
  const { rows, otherSheets } = await askOnce('sheet', { file });
  const { kind, directory, problems } = await saveWards(rows);
  return {
    imported: directory[kind].length,
    unchanged: 0,
    problems: problems.map(({ row, code }) => ({
      row,
      message: translateKey(`wards.problems.${code}`, { lng: 'en' }),
    })),
    notices: otherSheetsNotice(otherSheets),
  };
}

export async function importFile(
  { filename = '', sheet: sheetName, as }: z.output<typeof importQuery>,
  { books, shop, formats, call, options }: ApiContext,
): Promise<Reply> {
  const content = new Blob([fromBase64(call.fileBase64)]);
  if (call.parameter === 'wards') return importWards(content);

  const file = new ImportFile(books, found(IMPORT_KINDS.find((kind) => kind === call.parameter)), filename);
  try {
    const first = await file.open(content);
    const reading = await file.read((sheetName ? await file.choose(sheetName) : first).mapping, shop);
    const isTrade = as === 'trade';
    // Importing again makes no duplicates, so the request needs no idempotency key.
    const { imported, unchanged, problems } = await file.write(NOT_BEGUN, () => true, {
      actor: options.actor,
      isTrade,
    });
    const names = isTrade ? reading.unknownItems.map(({ sku, name }) => sku || name) : [];
    const { counts, amounts } = reading.totals;
    return {
      imported,
      unchanged,
      problems: inEnglish(() =>
        inRowOrder(reading.problems, problems).map((problem) => ({
          row: problem.row,
          message: problemText(problem, formats),
        })),
      ),
      notices: worded([
        ...reading.notices,
        ...(names.length > 0 ? [{ code: 'unknownItems', names } as const] : []),
      ]),
      totals: {
        ...counts,
        ...Object.fromEntries(
          Object.entries(amounts).map(([name, amount]) => [name, toMajor(amount, shop.currency)]),
        ),
      },
    };
  } finally {
    file.close();
  }
}
