import { ImportFile, NOT_BEGUN } from '@renderer/spreadsheets/ImportFile';
import { inRowOrder } from '@renderer/spreadsheets/problems';

/** Imports a file as the screen would, with the guessed mapping. */
export async function importText(
  shop,
  kind,
  content,
  { report = () => true, start = NOT_BEGUN, ...options } = {},
) {
  const file = new ImportFile(shop.books, kind, 'file');
  try {
    const sheet = await file.open(new Blob([content]));
    const preview = await file.read(sheet.mapping, await shop.db.shop.get('shop'));
    const result = await file.write(start, report, options);
    const notices = Object.fromEntries(preview.notices.map(({ code, names }) => [code, names]));
    return { ...preview, ...result, sheet, notices, problems: inRowOrder(preview.problems, result.problems) };
  } finally {
    file.close();
  }
}

export const problemsOf = ({ problems }) => problems.map(({ row, code }) => `${row} ${code}`);
