import type { statementQuery, statementReply } from '@shared/api/fileSchemas';
import { columnsFor } from '@shared/cod/statementColumns';
import { readStatement, requireStatementSize, stopsImport } from '@shared/cod/statementSheet';
import { type Minor, toMajor } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { carrierNamed } from '@shared/shipping/carrier';
import type { z } from 'zod';
import { importStatement } from '../books/commands/statements';
import { readAll } from '../books/queries/rows';
import { fromBase64 } from '../host/base64';
import { i18n } from '../language/i18n';
import { askOnce } from '../spreadsheets/SheetWorker';
import type { ApiContext } from './handler';
import { otherSheetsNotice } from './importRoute';

export async function importStatementFile(
  { carrier: name, filename }: z.output<typeof statementQuery>,
  { books, shop, call, options }: ApiContext,
): Promise<z.output<typeof statementReply>> {
  const t = i18n.getFixedT('en');
  const carrier = carrierNamed(await readAll(books.db, 'carriers'), name);
  if (!carrier && name !== 'custom') throw new Refusal('badStatement', { context: 'carrier', name });
  const { rows: cells, otherSheets } = await askOnce('sheet', {
    file: new Blob([fromBase64(call.fileBase64)]),
  });
  requireStatementSize(cells);
  const reading = readStatement(cells, columnsFor(cells, carrier?.layout ?? null), shop.currency);
  const worded = reading.problems.map((problem) => ({
    ...problem,
    message: t(`cod.problems.${problem.code}`, { row: problem.row, value: problem.value.slice(0, 100) }),
  }));
  const fatal = worded.find(stopsImport);
  if (fatal) throw new Refusal('badStatement', { context: 'row', detail: fatal.message });
  const rows = [...reading.rows, ...reading.doubtful];
  if (rows.length + worded.length === 0) throw new Refusal('badStatement', { context: 'empty' });

  const input = { carrierId: carrier?.id ?? null, fileName: filename, rows };
  const result = rows.length > 0 ? await books.run(importStatement, input, options) : null;
  const { matched = 0, waiting = [], collected = 0, compensation = 0, fees = 0 } = result ?? {};
  const major = (amount: Minor): string => toMajor(amount, shop.currency);
  return {
    imported: matched,
    unchanged: result?.wasKnown ? rows.length : 0,
    problems: [
      ...worded.filter(({ code }) => code === 'notPaidYet').map(({ row, message }) => ({ row, message })),
      ...waiting.map(({ row, doubt }) => ({
        row,
        message: t('cod.waits', { row, doubt: t(`cod.doubts.${doubt}`) }),
      })),
    ].toSorted((a, b) => a.row - b.row),
    notices: otherSheetsNotice(otherSheets),
    collected: major(collected),
    compensation: major(compensation),
    fees: major(fees),
    paidOut: major(collected + compensation - fees),
  };
}
