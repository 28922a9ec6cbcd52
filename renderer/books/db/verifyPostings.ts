import { balanceOf } from '@shared/orders/balance';
import type { OrderFile } from '@shared/orders/order';
import { TallySum } from '@shared/orders/tallies';
import { succeededCharges } from '@shared/payments/transaction';
import { balancesId } from '@shared/postings/posting';
import { sumBy } from '@shared/money/money';
import { shiftReport, shiftTallyId } from '@shared/shifts/shift';
import { drawerOf, stockMode } from '@shared/shop/shop';
import { found } from '@shared/refusal';
import type { Finding } from '@shared/verify/checks';
import type { Database } from './schema';

const MODES = ['live', 'test'] as const;

/** Verify's check that the postings balance, and that each account holds what the orders, suppliers and drawers say. */
export class PostingsCheck {
  /** For each mode, what the accounts should hold. */
  private readonly expected = new TallySum();

  order({ order, transactions, shipments }: Omit<OrderFile, 'history'>): void {
    const notInvoiced = order.invoice ? 0 : order.totals.total - order.credited;
    const atDoor = sumBy(succeededCharges(transactions), ({ method, total }) =>
      method === 'cod' ? total : 0,
    );
    this.expect(order.mode, {
      customers: balanceOf(order) - notInvoiced,
      // Cash on delivery for an order with no shipment is not in any carrier's tally.
      carriers: atDoor - sumBy(shipments, ({ cod }) => cod.collected),
    });
  }

  /** Call it after the last order. */
  async findings(db: Database): Promise<Finding[]> {
    const [sums, tills, shop] = await Promise.all([
      db.sums.toArray(),
      db.tills.toArray(),
      db.shop.get('shop'),
    ]);
    for (const { id, counts } of sums) {
      const [first = '', kind] = id.split('|');
      const { oldDebt = 0, credit = 0, held = 0, debt = 0, gross = 0, returns = 0, tax = 0 } = counts;
      if (first === 'supplier') this.expect(stockMode(found(shop)), { suppliers: -debt });
      if (kind === 'customer') this.expect(first, { customers: oldDebt, storeCredit: -credit });
      if (kind === 'holder') this.expect(first, { carriers: held });
      if (kind === 'day') this.expect(first, { sales: returns + tax - gross });
    }
    const accounts = ['customers', 'carriers', 'suppliers', 'storeCredit', 'sales'];
    const drawers = new Map<string, number>();
    for (const { id, mode, drawer, float, closing } of await db.shifts.toArray()) {
      if (closing) continue;
      const counts = (await db.tallies.get(shiftTallyId(id)))?.counts ?? {};
      const { expectedCash } = shiftReport(float, counts);
      // Skip a shift opened by an earlier release, because some of its cash is not posted until it closes.
      if (counts.isPosted) drawers.set(`${mode}|${drawer}`, expectedCash);
    }

    return MODES.flatMap((mode) => {
      const balances = sums.find(({ id }) => id === balancesId(mode))?.counts ?? {};
      const held: Record<string, number> = {
        ...balances,
        sales: (balances.sales ?? 0) + (balances.returns ?? 0),
      };
      const wanted = this.expected.tallies().find(({ id }) => id === mode)?.counts ?? {};
      const inDrawer = (drawer: string): number =>
        sumBy(tills, (till) => (drawerOf(till) === drawer ? (balances[`drawer:${till.id}`] ?? 0) : 0));
      const wrong = [
        ...(sumBy(Object.values(balances), Number) === 0 ? [] : ['all']),
        ...accounts.filter((account) => (held[account] ?? 0) !== (wanted[account] ?? 0)),
        ...tills.flatMap(({ id }) =>
          (drawers.get(`${mode}|${id}`) ?? inDrawer(id)) === inDrawer(id) ? [] : ['drawer'],
        ),
      ];
      return wrong.map((name): Finding => ({ kind: 'postings', name }));
    });
  }

  private expect(mode: string, counts: Record<string, number>): void {
    this.expected.add([{ id: mode, counts }], 1);
  }
}
