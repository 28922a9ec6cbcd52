import { isDayFirstIn, readDate } from '../importing/dates';
import { guessColumns } from '../importing/mapping';
import { BadRow, type RowProblem } from '../importing/problem';
import { type ImportShop, MappedSheet, type SheetRow, stableId } from '../importing/sheet';
import { type Minor, toMinor } from '../money/money';
import type { IncomingTransfer } from '../online/reports';
import { Refusal } from '../refusal';
import { compact } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import { STATEMENT_LINE } from './transfer';

export const MAX_BANK_LINES = 10_000;

export interface BankStatement {
  lines: IncomingTransfer[];
  problems: RowProblem[];
}

const BALANCE_OR_TOTAL = /^(tong|cong|sodu|total|(opening|closing|beginning|ending)balance|balance)/;

function amountIn(row: SheetRow, currency: string): Minor {
  const read = (field: 'moneyIn' | 'moneyOut' | 'signedAmount'): Minor =>
    /^[-–]?$/.test(row.text(field)) ? 0 : toMinor(row.number(field) ?? 0, currency);
  const signed = read('signedAmount');
  const isOut = /^(-|d|dr|debit|no|ghino|out|ra|chi)$/.test(
    compact(row.text('direction')) || row.text('direction'),
  );
  return read('moneyIn') - Math.abs(read('moneyOut')) + (isOut ? -Math.abs(signed) : signed);
}

/** A line's id is derived from its content, so overlapping files agree on it. Equal lines differ by their order. */
export function readBankStatement(rows: SheetRows, shop: ImportShop): BankStatement {
  const guessed = guessColumns('bankLines', rows);
  const { signedAmount, ...columns } = guessed.columns;
  const hasSides = (columns.moneyIn ?? columns.moneyOut) !== undefined;
  if (columns.date === undefined) throw new Refusal('badBankStatement', { context: 'date' });
  if (!hasSides && signedAmount === undefined) throw new Refusal('badBankStatement', { context: 'amount' });
  const mapping = { ...guessed, ...(hasSides && { columns }), decimalMark: null, isDayFirst: null };
  const sheet = new MappedSheet(rows, mapping, shop);
  if (sheet.column('date').filter(Boolean).length > MAX_BANK_LINES)
    throw new Refusal('badBankStatement', { context: 'rows', limit: MAX_BANK_LINES });
  const isDayFirst = isDayFirstIn(sheet.column('date')) ?? shop.country !== 'US';

  const lines: IncomingTransfer[] = [];
  const seen = new Map<string, number>();
  sheet.eachRow((row) => {
    const when = readDate(row.text('date').split('\n')[0] ?? '', isDayFirst, shop.timeZone);
    if (!when) {
      const hasMoney = (['moneyIn', 'moneyOut', 'signedAmount'] as const).some((field) =>
        /[1-9]/.test(row.text(field)),
      );
      if (
        !hasMoney ||
        row.cells.some((cell) => BALANCE_OR_TOTAL.test(compact(cell)) && !/^cong ?ty/.test(compact(cell)))
      )
        return;
      throw new BadRow({
        code: row.text('date') ? 'badDate' : 'missing',
        field: 'date',
        value: row.text('date'),
      });
    }
    const amount = amountIn(row, shop.currency);
    if (amount === 0) {
      if (
        row.text('moneyIn') + row.text('moneyOut') + row.text('signedAmount') === '' &&
        !BALANCE_OR_TOTAL.test(compact(row.text('content')))
      )
        throw new BadRow({ code: 'missing', field: hasSides ? 'moneyIn' : 'signedAmount' });
      return;
    }
    const bankReference = row.text('reference').slice(0, 60);
    const facts = [
      when.day,
      amount,
      compact(bankReference).replace(/^0+/, ''),
      compact(row.text('content')),
    ].join('\n');
    seen.set(facts, (seen.get(facts) ?? 0) + 1);
    lines.push({
      vendorId: STATEMENT_LINE + stableId(facts, String(seen.get(facts))),
      // Only the day counts, and this instant is on that day in every time zone from −11 to +12.
      receivedAt: `${when.day}T11:30:00.000Z`,
      amount,
      content: [row.text('party'), row.text('content')].filter(Boolean).join(' · ').slice(0, 500),
      bankReference,
    });
  });
  if (lines.length + sheet.problems.length === 0) throw new Refusal('badBankStatement');
  return { lines, problems: sheet.problems };
}
