import { type Minor, sum, sumBy } from '../money/money';
import type { SheetRows } from '../sheets/cells';
import type { StatementRow } from './statement';
import { readAmount } from './statementAmount';
import { type AllColumns, meaningOf } from './statementColumns';
import { type Cells, amountColumns, cellAt } from './statementFigures';

export interface Line {
  row: number;
  cells: Cells;
}

/** Represents a total that the rows do not add up to, as a row whose fee is the difference. */
function difference(row: number, ours: Minor, stated: Minor): StatementRow {
  return {
    row,
    tracking: '',
    order: '',
    collected: 0,
    fee: ours - stated,
    outcome: 'total',
    statedNet: stated,
  };
}

/** The net that a summary above the table states, as in "Thực nhận: 860.000". */
function netsAbove(rows: SheetRows, headerRow: number, currency: string): { row: number; net: Minor }[] {
  return rows.slice(0, headerRow).flatMap((cells, index) =>
    cells.flatMap((cell, at) => {
      const [label = '', inline = ''] = cell.split(':').map((part) => part.trim());
      if (meaningOf(label) !== 'net') return [];
      const net = readAmount(inline || (cells.slice(at + 1).find(Boolean) ?? ''), currency);
      return net === null ? [] : [{ row: index + 1, net }];
    }),
  );
}

/**
 * Checks a file's own totals against its rows, and gives the last that differs. A total may be of the whole file, of
 * the rows so far, or of the rows between it and the total before or after it.
 */
export function totalThatDiffers(
  rows: SheetRows,
  { lines, totals }: { lines: readonly Line[]; totals: readonly Line[] },
  columns: AllColumns,
  { paidOut, currency }: { paidOut: Minor; currency: string },
): StatementRow | null {
  const checked = amountColumns(columns);
  const amountAt = ({ cells }: Line, column: number | null): Minor | null =>
    readAmount(cellAt(cells, column), currency);
  // The sums of each column up to each total, and then to the end, so that a long file is read only once.
  const running = checked.map(() => 0);
  const marks = [[...running]];
  let next = 0;
  for (const end of [...totals.map(({ row }) => row), Infinity]) {
    for (let line = lines[next]; line && line.row < end; line = lines[(next += 1)])
      for (const [at, column] of checked.entries())
        running[at] = (running[at] ?? 0) + (amountAt(line, column) ?? 0);
    marks.push([...running]);
  }
  const between = (from: number, to: number): Minor[] =>
    checked.map((_column, at) => (marks[to]?.[at] ?? 0) - (marks[from]?.[at] ?? 0));
  const whole = between(0, totals.length + 1);

  const differing = totals.flatMap((total, index): StatementRow[] => {
    const spans = [whole, between(0, index + 1), between(index, index + 1), between(index + 1, index + 2)];
    const stated = checked.flatMap((column, at) => {
      const amount = amountAt(total, column);
      return amount === null ? [] : [{ column, at, amount }];
    });
    const isRight = (sums: Minor[]): boolean =>
      stated.every(({ at, amount }) => Math.abs(amount) === Math.abs(sums[at] ?? 0));
    const [first, second] = stated;
    if (!first || spans.some(isRight)) return [];
    if (!second) {
      // A summary line may put its single amount under any column.
      const fees = sum(columns.fee.map((column) => Math.abs(whole[checked.indexOf(column)] ?? 0)));
      const isKnown = [...whole, paidOut, fees, lines.length].map(Math.abs).includes(Math.abs(first.amount));
      const label = meaningOf(total.cells.find(Boolean) ?? '');
      if (isKnown) return [];
      if (label === 'net' || label === 'balance') return [difference(total.row, paidOut, first.amount)];
      if (label === 'totalFee')
        return [difference(total.row, paidOut, paidOut + fees - Math.abs(first.amount))];
    }
    const sums = index < totals.length - 1 ? between(index, index + 1) : whole;
    const net = stated.find(({ column }) => column === columns.net);
    const gap = net
      ? net.amount - (sums[net.at] ?? 0)
      : sumBy(stated, ({ column, at, amount }) =>
          columns.fee.includes(column)
            ? Math.abs(sums[at] ?? 0) - Math.abs(amount)
            : amount - (sums[at] ?? 0),
        );
    return gap === 0 ? [] : [difference(total.row, paidOut, paidOut + gap)];
  });
  const above = netsAbove(rows, columns.headerRow, currency)
    .filter(({ net }) => net !== paidOut && net !== whole[checked.indexOf(columns.net ?? -1)])
    .map(({ row, net }) => difference(row, paidOut, net));
  return differing.at(-1) ?? above.at(-1) ?? null;
}
