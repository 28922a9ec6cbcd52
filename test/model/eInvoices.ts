import {
  recordEInvoice,
  recordEInvoiceFiles,
  recordLookupCodes,
  refuseEInvoice,
  requestEInvoice,
  retryEInvoice,
  startEInvoice,
} from '@renderer/books/commands/eInvoices';
import { contentOf } from '@shared/eInvoices/content';
import { expect } from 'vitest';
import { add } from './paper';

const SYSTEM = { type: 'system' };
const series = { template: '1/001', symbol: 'C26MAA' };

/** What stands of an order's e-invoices is what its own documents come to, and goods that have left have one. */
export function checkEInvoices({ rows }, changed) {
  if (!rows.get('shop', 'shop').eInvoicing) return;
  for (const { after: order } of changed('orders')) {
    const invoices = rows.of('eInvoices', order.id);
    const sold = add(
      rows.of('documents', order.id).map(({ kind, totals }) => (kind === 'invoice' ? 1 : -1) * totals.total),
    );
    if (invoices.length === 0 && !order.shippedAt) continue;
    const replaced = invoices.flatMap(({ kind, correctsId }) => (kind === 'replacement' ? [correctsId] : []));
    const standing = invoices.filter(
      ({ id, correctsId, kind }) =>
        !replaced.includes(id) && (kind !== 'adjustment' || !replaced.includes(correctsId)),
    );
    expect(add(standing.map(({ total }) => total)), `e-invoices of ${order.number}`).toBe(sold);
  }
  for (const { after } of changed('eInvoices')) {
    const { lines, cut, total } = contentOf(
      after.documentIds.map((id) => rows.get('documents', id)),
      after.terms,
    );
    expect([add(lines.map(({ amount, tax }) => amount + tax)) - cut, total]).toEqual([
      Math.abs(after.total),
      Math.abs(after.total),
    ]);
  }
}

export function eInvoiceActions(shop) {
  const { roll, rows, run, some } = shop;
  const own = (state) =>
    some('eInvoices', (row) => row.state === state && row.till === shop.step.till.books.till);
  return {
    nameBuyer() {
      const buyer = { name: `Firm ${roll(3)}`, taxCode: `031234567${roll(2)}`, address: 'Huế' };
      return run(requestEInvoice, { orderId: some('eInvoices').orderId, buyer });
    },
    async providerAnswers() {
      const { id } = own('waiting');
      await run(startEInvoice, { id, series }, SYSTEM);
      if (roll(3) === 0)
        return run(refuseEInvoice, { id, detail: 'No' }, SYSTEM).then(() => run(retryEInvoice, { id }));
      const report = { number: `N${rows.entries}`, lookupCode: '', authorityCode: '', issuedAt: null };
      await run(recordEInvoice, { id, report }, SYSTEM);
      await run(recordEInvoiceFiles, { ids: [id] }, SYSTEM);
      await run(
        recordLookupCodes,
        { mode: 'live', until: '2099-01-01', codes: [`L${rows.entries}`] },
        SYSTEM,
      );
    },
  };
}
