import { type Minor, sum } from '../money/money';
import { wordsOf } from '../search/search';
import type { Outcome, StatementRow } from './statement';
import { readAmount } from './statementAmount';
import { type AllColumns, meaningOf } from './statementColumns';
import { type Status, statusOf } from './statementStatus';

export type Cells = readonly string[];
export type Figures = Omit<StatementRow, 'row' | 'tracking' | 'order'>;

export type RowReading =
  | { figures: Figures }
  | { unreadable: string }
  /** The row's status, which says that this file does not pay for the parcel. */
  | { notPaidYet: string };

export function cellAt(cells: Cells, column: number | null): string {
  return column === null ? '' : (cells[column] ?? '');
}

export function listed(cells: Cells): string {
  return cells.filter(Boolean).join(' | ');
}

export function amountColumns(columns: AllColumns): number[] {
  const { collected, refusalFee, fee, adjustment, compensation, net } = columns;
  return [collected, refusalFee, ...fee, ...adjustment, ...compensation, net].filter((at) => at !== null);
}

/** A heading that could stand for all the fees together, unlike "Phí hoàn hàng". */
const GENERAL_FEE = /dich vu|^(cuoc|phi|cuoc phi|fees?|charges?)$|service|tong|total|phai (tra|thu)/;
const RETURN_FEE = /\b(phi|cuoc) (chuyen )?(hoan|tra hang)|return/;
const PARTIAL_FEE = /(mot|1) phan|partial/;

/** The amounts that the carrier may have kept, given its fees, discount and correction. The likeliest comes first. */
function waysToKeep(fees: readonly Minor[], discount: Minor, correction: Minor): Minor[] {
  const costs = fees.map(Math.abs);
  // A fee that equals all the others together may be their subtotal.
  const subtotals = costs.filter((cost) => cost > 0 && cost * 2 === sum(costs));
  return [Math.abs(sum(fees)), sum(costs), ...subtotals].flatMap((fee) =>
    // A fee total may already include the discount and the correction, and the correction may have either sign.
    [fee - discount, fee].flatMap((rest) => [rest - correction, rest + correction, rest]),
  );
}

function outcomeOf(statuses: readonly Status[], hints: readonly (Outcome | false)[]): Outcome | undefined {
  const said = (['lost', 'partial', 'returned', 'delivered'] as const).find((one) => statuses.includes(one));
  const hinted = hints.find((hint) => hint !== false);
  // A partly delivered parcel often has the status "delivered", and only its fees show otherwise.
  if (said) return said === 'delivered' && hinted === 'partial' ? hinted : said;
  if (hinted) return hinted;
  return statuses.some((status) => ['pending', 'failed'].includes(status)) ? 'pending' : undefined;
}

/** Makes a row parser. It needs every row, because a subtotal column can only be recognised from all its values. */
export function rowReader(
  header: Cells,
  body: readonly Cells[],
  columns: AllColumns,
  currency: string,
): (cells: Cells) => RowReading {
  const wordsAt = (column: number): string =>
    wordsOf(header[column] ?? '')
      .join(' ')
      .replace(/ ?\b\d+\b ?/g, '');
  const headed = (pattern: RegExp): number[] =>
    header.flatMap((heading, at) => (meaningOf(heading) === 'fee' && pattern.test(wordsAt(at)) ? [at] : []));
  const costIn = (cells: Cells, among: readonly number[]): Minor =>
    sum(among.map((at) => Math.abs(readAmount(cellAt(cells, at), currency) ?? 0)));
  const subtotal = columns.fee.find((column) => {
    const others = columns.fee.filter((other) => other !== column);
    const isSum = (cells: Cells): boolean => costIn(cells, [column]) === costIn(cells, others);
    // Two fee columns may be equal by chance, but not across several different amounts.
    const isSure =
      others.length > 1 || new Set(body.map((cells) => costIn(cells, others)).filter(Boolean)).size > 1;
    return isSure && GENERAL_FEE.test(wordsAt(column)) && body.every(isSum);
  });
  const feeColumns = subtotal === undefined ? columns.fee : [subtotal];
  const [returnFees, partialFees] = [headed(RETURN_FEE), headed(PARTIAL_FEE)];
  const discounts = columns.adjustment.filter((at) => meaningOf(header[at] ?? '') === 'discount');
  const corrections = columns.adjustment.filter((at) => !discounts.includes(at));
  const notes = header.flatMap((heading, at) => (meaningOf(heading) === 'note' ? [at] : []));

  return (cells) => {
    const filled = amountColumns(columns).filter((column) => cellAt(cells, column) !== '');
    const amounts = new Map<number | null, Minor>();
    for (const column of filled) {
      const amount = readAmount(cellAt(cells, column), currency);
      const isTaken = column === columns.collected || column === columns.refusalFee;
      if (amount === null || (isTaken && amount < 0)) return { unreadable: cellAt(cells, column) };
      amounts.set(column, amount);
    }
    const unclear = { unreadable: listed(filled.map((at) => cellAt(cells, at))) };
    const amountsIn = (among: readonly number[]): Minor[] => among.flatMap((at) => amounts.get(at) ?? []);
    const statuses = columns.status.flatMap((at) => statusOf(cellAt(cells, at), cellAt(header, at)) ?? []);
    const [stated, net] = [amounts.get(columns.collected), amounts.get(columns.net)];
    const refusalFee = amounts.get(columns.refusalFee) ?? 0;
    const fees = amountsIn(feeColumns);
    const discount = Math.abs(sum(amountsIn(discounts)));
    let correction = sum(amountsIn(corrections));
    let compensation = Math.abs(sum(amountsIn(columns.compensation)));

    const isSaidLost = notes.some((at) => statusOf(cellAt(cells, at), '') === 'lost');
    const isOnlyCorrection =
      !stated &&
      refusalFee === 0 &&
      (statuses.includes('adjustment') || (sum(fees) === 0 && correction + discount + compensation !== 0));
    const outcome = outcomeOf(isOnlyCorrection ? statuses.filter((status) => status === 'lost') : statuses, [
      isSaidLost && !stated && correction + compensation > 0 && 'lost',
      isOnlyCorrection && 'adjustment',
      costIn(cells, partialFees) > 0 && 'partial',
      (refusalFee > 0 || costIn(cells, returnFees) > 0) && 'returned',
    ]);
    // A carrier's order list has no net, and shows amounts and fees before they are paid.
    const isFailedTrip = statuses.includes('failed') && !stated;
    const isOpen =
      (outcome === 'pending' && !isFailedTrip) || (statuses.includes('unclear') && outcome === undefined);
    if (statuses.includes('unsettled') || (isOpen && !net))
      return { notPaidYet: listed(columns.status.map((at) => cellAt(cells, at))) };
    if (outcome === 'lost' && correction > 0) [compensation, correction] = [compensation + correction, 0];

    const figures = (collected: Minor, fee: Minor, statedNet?: Minor): RowReading => ({
      figures: {
        collected,
        fee,
        ...(compensation > 0 && { compensation }),
        ...(outcome && { outcome }),
        ...(statedNet !== undefined && { statedNet }),
      },
    });
    const fee = Math.abs(sum(fees)) - discount;
    const isUncollected = statuses.includes('noCod') || (outcome === 'returned' && refusalFee > 0);
    const collected = refusalFee + (isUncollected ? 0 : (stated ?? 0));

    if (net !== undefined && stated !== undefined) {
      const ways = waysToKeep(fees, discount, correction);
      const hasParts = fees.length > 0 || discount !== 0 || correction !== 0;
      // For an undelivered parcel, the amount may be only the one on its label, not money collected.
      const mayBeLabel = outcome === 'returned' || outcome === 'lost' || outcome === 'pending';
      for (const taken of [collected, refusalFee + stated, ...(mayBeLabel ? [refusalFee] : [])]) {
        const kept = taken + compensation - net;
        const isPlausible = mayBeLabel && taken > refusalFee ? net > 0 && kept >= 0 : kept >= 0;
        if (hasParts ? ways.includes(kept) : isPlausible) return figures(taken, kept);
      }
      return figures(collected, fee - correction, net);
    }
    if (net !== undefined) {
      if (columns.fee.length === 0 && !hasOnlyNet(columns, net, compensation)) return unclear;
      const kept = fees.length + discount + Math.abs(correction) > 0 || net >= 0 ? fee - correction : -net;
      const taken = net + kept - compensation;
      return taken < 0 ? figures(0, kept, net) : figures(taken, kept);
    }
    // The sums differ when signs are mixed. The odd fee could be a discount, or a cost with the opposite sign.
    if (Math.abs(sum(fees)) !== sum(fees.map(Math.abs))) return unclear;
    // A parcel that came back has a fee and nothing in the column for what was collected.
    if (stated === undefined && (filled.length === 0 || columns.collected === null)) return unclear;
    // Without a net, there is no way to tell which side a correction favours.
    if (correction !== 0) return figures(collected, fee, collected + compensation - fee + correction);
    return figures(outcome === 'lost' && compensation > 0 ? 0 : collected, fee);
  };
}

/** A net with no fee column and nothing collected can only be a charge or a compensation. */
function hasOnlyNet({ collected }: AllColumns, net: Minor, compensation: Minor): boolean {
  return collected !== null && (net < 0 || net === compensation);
}
