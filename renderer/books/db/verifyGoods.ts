import { stockIdOf } from '@shared/catalogue/units';
import { dec, sumBy } from '@shared/money/money';
import { type StockDocument, overReturned, quantitiesIn } from '@shared/purchasing/stockDocument';
import type { StockMovement } from '@shared/stock/stock';
import type { StockTake } from '@shared/stock/stockTake';
import type { Finding } from '@shared/verify/checks';

function addsUp({ lines, totals, isTaxDeducted }: StockDocument): boolean {
  const { subtotal, discount, freight, tax, total } = totals;
  return (
    subtotal === sumBy(lines, ({ amount }) => amount) &&
    subtotal - discount === sumBy(lines, ({ net }) => net) &&
    tax === sumBy(lines, (line) => line.tax) &&
    total === subtotal - discount + freight + tax &&
    total - (isTaxDeducted ? tax : 0) === sumBy(lines, ({ value }) => value)
  );
}

/** Verify's checks of deliveries, returns, write-offs and stock-takes against the movements that name them. */
export class GoodsCheck {
  private readonly moved = new Map<string, Pick<StockMovement, 'variantId' | 'onHand' | 'value'>[]>();

  movement({ document, variantId, onHand, value }: StockMovement): void {
    const brief = { variantId, onHand, value };
    if (document && !this.moved.get(document.id)?.push(brief)) this.moved.set(document.id, [brief]);
  }

  /** Call it after the last movement. */
  findings(documents: readonly StockDocument[], takes: readonly StockTake[]): Finding[] {
    const wrong = [
      ...documents.filter((document) => !addsUp(document) || !this.agrees(document)),
      ...takes.filter(({ id, booked, over, short }) => {
        const moved = this.moved.get(id) ?? [];
        return moved.length !== booked || sumBy(moved, ({ value = 0 }) => value) !== over - short;
      }),
    ];
    return wrong.map(({ number }) => ({ kind: 'stockDocument', name: number }));
  }

  private agrees({ id, kind, lines }: StockDocument): boolean {
    const sign = kind === 'purchase' ? 1 : -1;
    const [moved, quantities] = [this.moved.get(id) ?? [], quantitiesIn(lines)];
    return (
      moved.length === new Set(lines.map(stockIdOf)).size &&
      moved.every(({ variantId, onHand }) =>
        dec(onHand)
          .times(sign)
          .eq(quantities.get(variantId) ?? 0),
      ) &&
      sign * sumBy(moved, ({ value = 0 }) => value) === sumBy(lines, ({ value }) => value)
    );
  }
}

/** Two tills that are apart can each book the same invoice, or each return the same goods. */
export function reviewDeliveries(documents: readonly StockDocument[]): Finding[] {
  const returns = documents.filter(({ kind, source }) => kind === 'supplierReturn' && source);
  const invoices = new Set<string>();
  return documents.flatMap((purchase): Finding[] => {
    if (purchase.kind !== 'purchase') return [];
    const own = returns.filter(({ source }) => source?.id === purchase.id);
    const isStanding =
      purchase.invoiceKey !== '' && sumBy(own, ({ totals }) => totals.total) < purchase.totals.total;
    const isRepeated = isStanding && invoices.has(purchase.invoiceKey);
    if (isStanding) invoices.add(purchase.invoiceKey);
    const isOver =
      own.length > 0 &&
      overReturned(
        purchase,
        [],
        own.flatMap(({ lines }) => lines),
      ) !== null;
    return [
      ...(isRepeated ? [{ kind: 'invoiceRepeated', name: purchase.number } as const] : []),
      ...(isOver ? [{ kind: 'returnedTooMuch', name: purchase.number } as const] : []),
    ];
  });
}
