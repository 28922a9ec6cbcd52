import { type Minor, sum } from '../money/money';
import { compact } from '../search/search';
import type { SheetRows } from '../sheets/cells';
import type { StatementRow } from './statement';
import { readAmount } from './statementAmount';
import type { StatementColumns } from './statementColumns';
import { isLabelledTotal, looksLikeCode } from './statementFooters';

export interface StatementProblem {
  row: number;
  code: 'noReference' | 'badAmount' | 'doesNotAddUp';
  value: string;
}

export interface StatementReading {
  rows: StatementRow[];
  problems: StatementProblem[];
}

type Cells = readonly string[];
type Amounts = Pick<StatementRow, 'collected' | 'fee'>;
type Fault = Omit<StatementProblem, 'row'>;

function cellAt(cells: Cells, column: number | null): string {
  return column === null ? '' : (cells[column] ?? '');
}

function amountColumns({ collected, fee, net }: StatementColumns): number[] {
  return [collected, ...fee, net].filter((column) => column !== null);
}

function listed(cells: Cells): string {
  return cells.filter(Boolean).join(' | ');
}

/** Excel saves a long number as 8.41E+11, and the lost digits could match the wrong parcel. */
function referenceAt(cells: Cells, column: number | null): string {
  const cell = cellAt(cells, column);
  return /^(\d([.,]\d+)?E\+\d+|-|#N\/A|#\w+!)$/i.test(cell) ? '' : cell;
}

function amountsOf(cells: Cells, columns: StatementColumns, currency: string): Amounts | Fault {
  const filled = amountColumns(columns).filter((column) => cellAt(cells, column) !== '');
  const fault = (code: Fault['code']): Fault => ({
    code,
    value: listed(filled.map((at) => cellAt(cells, at))),
  });
  const amounts = new Map<number | null, Minor>();
  for (const column of filled) {
    const value = cellAt(cells, column);
    const amount = readAmount(value, currency);
    if (amount === null || (column === columns.collected && amount < 0)) return { code: 'badAmount', value };
    amounts.set(column, amount);
  }
  const collected = amounts.get(columns.collected);
  const net = amounts.get(columns.net);
  const parts = columns.fee.flatMap((column) => amounts.get(column) ?? []);
  // The two differ when signs are mixed: the odd one may be a discount, or a cost written another way.
  const fee = Math.abs(sum(parts));
  const feeIfAllCosts = sum(parts.map(Math.abs));

  if (collected !== undefined && net !== undefined) {
    const kept = collected - net;
    const agrees = parts.length === 0 ? kept >= 0 : kept === fee || kept === feeIfAllCosts;
    return agrees ? { collected, fee: kept } : fault('doesNotAddUp');
  }
  if (fee !== feeIfAllCosts) return fault('badAmount');
  if (collected !== undefined) return { collected, fee };
  if (net !== undefined && columns.fee.length > 0) {
    return net + fee < 0 ? fault('doesNotAddUp') : { collected: net + fee, fee };
  }
  // A parcel that came back has a fee and nothing in the column for what was collected.
  return parts.length > 0 && columns.collected !== null ? { collected: 0, fee } : fault('badAmount');
}

/** An unquoted 430,000 in a file of commas becomes two cells, and would be read as 430. */
function hasSplitAmount(cells: Cells, header: Cells, columns: StatementColumns): boolean {
  const isSplit = (at: number): boolean =>
    /^[-(]?\d{1,3},\d{3}(?![\d,])/.test(cells.slice(at, at + 2).join(','));
  return header.length > 0 && cells.length > header.length && amountColumns(columns).some(isSplit);
}

/** Leaves out empty rows, totals, what each printed page repeats, and the notes below the table. */
function bodyOf(
  rows: SheetRows,
  columns: StatementColumns,
  currency: string,
): { row: number; cells: Cells }[] {
  const referencesOf = (cells: Cells): string[] => [
    cellAt(cells, columns.tracking),
    cellAt(cells, columns.order),
  ];
  const keyOf = (cells: Cells): string => compact(cells.join(''));
  const heading = new Set(rows.slice(0, columns.headerRow + 1).map(keyOf));
  const body = rows
    .map((cells, index) => ({ row: index + 1, cells }))
    .slice(columns.headerRow + 1)
    .filter(({ cells }) => {
      const key = keyOf(cells);
      return key !== '' && !heading.has(key) && !isLabelledTotal(cells, referencesOf(cells));
    });
  const holdsMoney = (cell: string): boolean =>
    readAmount(cell, currency) !== null || /^[^\p{L}]*\d/u.test(cell);
  const last = body.findLastIndex(
    ({ cells }) =>
      referencesOf(cells).some(looksLikeCode) ||
      amountColumns(columns).some((column) => holdsMoney(cellAt(cells, column))),
  );
  // With no such row the columns are wrong, and each row has to say so.
  return last < 0 ? body : body.slice(0, last + 1);
}

export function readStatement(
  rows: SheetRows,
  columns: StatementColumns,
  currency: string,
): StatementReading {
  const statement: StatementReading = { rows: [], problems: [] };
  const header = rows[columns.headerRow] ?? [];
  const total: Amounts = { collected: 0, fee: 0 };
  for (const { row, cells } of bodyOf(rows, columns, currency)) {
    const tracking = referenceAt(cells, columns.tracking);
    const order = referenceAt(cells, columns.order);
    const amounts = amountsOf(cells, columns, currency);
    if (tracking === '' && order === '') {
      const isBareTotal =
        !('code' in amounts) &&
        statement.rows.length > 1 &&
        amounts.collected === total.collected &&
        amounts.fee === total.fee &&
        cells.every((cell) => cell === '' || readAmount(cell, currency) !== null);
      if (!isBareTotal) statement.problems.push({ row, code: 'noReference', value: listed(cells) });
    } else if (hasSplitAmount(cells, header, columns)) {
      statement.problems.push({ row, code: 'badAmount', value: listed(cells) });
    } else if ('code' in amounts) {
      statement.problems.push({ row, ...amounts });
    } else {
      statement.rows.push({ row, tracking, order, ...amounts });
      total.collected += amounts.collected;
      total.fee += amounts.fee;
    }
  }
  return statement;
}
