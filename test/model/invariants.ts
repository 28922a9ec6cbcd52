import { readCustomer } from '@renderer/books/queries/customers';
import { readByName, readDebtors } from '@renderer/books/queries/reports';
import { listCodHolders } from '@renderer/books/queries/shipping';
import { readShiftCounts } from '@renderer/books/queries/tallies';
import { statementOf } from '@shared/customers/statement';
import { debtOf } from '@shared/orders/tallies';
import { shiftReport } from '@shared/shifts/shift';
import { expect } from 'vitest';
import { expectAddsUp } from '../support/money';
import { BREAK, LIMIT, add, bump, isOpen, owedOn, signed } from './paper';

export const ALWAYS = { from: '2000-01-01', to: '2999-01-01' };

/** Notes what staff would see happen in a step: goods leaving and coming back, and money at the door and going out. */
export function noteEvents({ paper, rows, step }, changed) {
  for (const { before, after } of changed('orders')) {
    if (!paper.pieces.has(after.id)) {
      // A bill's goods are whatever its packing slip says.
      const pieces = {};
      for (const { variantId, quantity } of rows.of('items', after.id))
        if (variantId in paper.shelf) bump(pieces, variantId, Number(quantity));
      paper.pieces.set(after.id, pieces);
    }
    const has = (instant) => Number(Boolean(after[instant]) && !before?.[instant]);
    for (const [variantId, count] of Object.entries(paper.pieces.get(after.id)))
      paper.shelf[variantId] += count * (has('checkedInAt') - has('shippedAt'));
    if (before && has('completedAt')) paper.takeIn('carrier', step.doorMoney ?? 0);
  }
  for (const { before, after } of changed('refunds')) {
    if (after.status !== 'completed' || before?.status === 'completed' || after.method === 'exchange')
      continue;
    if (after.method === 'store_credit') {
      bump(paper.credit, rows.get('orders', after.orderId).customer.id, after.amount);
      paper.takeIn('credit', -after.amount);
      continue;
    }
    paper.takeIn(after.provider ? 'gateway' : after.method === 'cash' ? step.till.id : 'bank', -after.amount);
  }
}

export function checkDocuments(shop, changed) {
  for (const table of ['documents', 'transactions', 'history', 'movements'])
    expect(
      changed(table).filter(({ before }) => before),
      'nothing issued changes',
    ).toEqual([]);
  for (const { after: document } of changed('documents')) {
    expectAddsUp(
      document.lines.map(({ amounts }) => amounts),
      document.totals,
      document.pricesIncludeTax,
    );
    expect(document.totals.total).toBeGreaterThanOrEqual(0);
    const order = shop.rows.get('orders', document.orderId);
    if (document.id !== order.invoice?.id || order.dueNumber || order.upgradedFrom) continue;
    // An invoice that only corrects the customer's name keeps its rates.
    const replaced = shop.rows.of('documents', order.id).find(({ number }) => number === document.replaces);
    if (replaced?.totals.total === document.totals.total) continue;
    for (const item of shop.rows.of('items', order.id).filter(({ variantId }) => variantId))
      expect(Number(item.taxRate ?? 0), 'the rate of the invoice’s day').toBe(
        shop.paper.rateOn(shop.productOf(item), document.at),
      );
  }
}

/** A cashier who has no approval gives nothing away beyond the limit. */
export function checkCashier(shop, changed) {
  const { step, rows } = shop;
  if (step.who !== 'cashier' || step.isApproved) return;
  const refused = changed('shipments').map(({ before, after }) =>
    before?.stage === 'inTransit' && after.stage === 'returned' ? before.cod.amount : 0,
  );
  expect(
    add(changed('documents').map(({ after }) => signed(after))) + add(refused),
    'invoiced',
  ).toBeGreaterThanOrEqual(0);
  expect(
    changed('refunds').filter(({ before }) => !before),
    'paid out',
  ).toEqual([]);
  expect(
    changed('dueInvoices').filter(
      ({ before, after }) => after.status === 'cancelled' && before?.status === 'due',
    ),
    'waived',
  ).toEqual([]);
  expect(
    changed('movements').filter(({ after }) => !after.order),
    'stock entered',
  ).toEqual([]);
  expect(
    changed('customerEntries').filter(({ after }) => ['openingDebt', 'payout'].includes(after.kind)),
    'accounts changed',
  ).toEqual([]);
  expect(
    changed('orders').filter(({ before, after }) => after.writtenOff > (before?.writtenOff ?? 0)),
    'written off',
  ).toEqual([]);
  expect(
    changed('transactions').filter(({ after }) => after.meta.reverses),
    'corrected',
  ).toEqual([]);
  expect(step.repriced).toBeUndefined();
  expect(step.hasWrittenOff, 'damaged goods').toBeUndefined();
  expect(
    changed('orders').filter(({ before, after }) => after.lostAt && !before?.lostAt),
    'lost goods',
  ).toEqual([]);
  for (const { before, after } of changed('shipments')) {
    const { shipping } = rows.get('orders', after.orderId).totals;
    if (after.cod.fee > (before?.cod.fee ?? 0))
      expect(after.cod.fee, 'fee').toBeLessThanOrEqual(
        Math.max(LIMIT * after.cod.collected + 1, shipping.net + shipping.tax),
      );
  }
  for (const { before, after } of changed('items')) {
    const product = shop.productOf(after);
    if (!product || product.plan || rows.get('orders', after.orderId).dueNumber) continue;
    const belowPrice = (line) =>
      line ? (line.priceList ? BREAK.price : product.price) * line.quantity - line.amounts.subtotal : 0;
    const discount = (line) => (line ? line.amounts.lineDiscount + line.amounts.manualDiscount : 0);
    expect(belowPrice(after), 'price').toBeLessThanOrEqual(belowPrice(before));
    expect(discount(after), 'discount').toBeLessThanOrEqual(
      Math.max(LIMIT * after.amounts.subtotal + 1, discount(before)) + 1,
    );
  }
}

export function checkCoupons({ rows, coupons }) {
  const uses = [
    ...rows.all('orders').filter((order) => isOpen(order) || order.completedAt),
    ...rows
      .all('dueInvoices')
      .flatMap(({ status, orderNumber, quote }) => (status === 'due' && !orderNumber ? [quote] : [])),
  ];
  for (const { code, usageLimit, limitPerCustomer } of coupons) {
    const users = uses.filter(({ coupon }) => coupon?.code === code).map(({ customer }) => customer.id);
    expect(users.length, `uses of ${code}`).toBeLessThanOrEqual(usageLimit);
    if (limitPerCustomer) expect(new Set(users).size, `users of ${code}`).toBe(users.length);
  }
}

/** Money in less money out is what the drawers, the bank, the gateway and the carrier hold. */
export async function checkMoney({ paper, rows, step: { till } }) {
  const shift = rows.all('shifts').findLast(({ drawer }) => drawer === till.id);
  expect(shiftReport(shift.float, await readShiftCounts(till.db, shift.id)).expectedCash, 'drawer').toBe(
    paper.holds[till.id] ?? 0,
  );
  expect(add(rows.all('orders').map(({ paid, refunded }) => paid - refunded)), 'takings').toBe(paper.takings);
}

export async function checkHolders({ paper, rows }, { db }) {
  const [holders, tenders] = await Promise.all([
    listCodHolders(db, 'live'),
    readByName(db, 'live', 'tender', ALWAYS),
  ]);
  const kept = (method) => (tenders.get(method)?.taken ?? 0) - (tenders.get(method)?.refunded ?? 0);
  const { carrier = 0, fees = 0, gateway = 0, bank = 0 } = paper.holds;
  const remitted =
    add(rows.all('shipments').map(({ cod }) => cod.remitted)) -
    add(rows.all('tallies').map(({ counts }) => counts.codCash ?? 0));
  expect({
    carrier: add(holders.map(({ held }) => held)),
    fees: add(holders.map((holder) => holder.fees)),
    gateway: kept('card'),
    bank: kept('bank_transfer') + remitted,
    exchange: kept('exchange'),
  }).toEqual({ carrier, fees, gateway, bank, exchange: 0 });
}

/** Each customer's debt is the same on their page, on their statement and in the report, and is what their papers say. */
export async function checkDebts({ rows, paper }, { db }, customerIds) {
  const settings = rows.get('shop', 'shop');
  const debtors = await readDebtors(db, settings);
  for (const id of customerIds) {
    const orders = rows.all('orders').filter(({ customer }) => customer.id === id);
    const dues = rows.all('dueInvoices').filter(({ customerId }) => customerId === id);
    const isApart = (order) => isOpen(order) && !order.invoice && !order.dueNumber;
    const apart = add(orders.filter(isApart).map((order) => owedOn(rows, order)));
    const debt =
      add(orders.map((order) => owedOn(rows, order))) -
      apart +
      (paper.oldDebt[id] ?? 0) +
      add(
        dues.map(({ status, orderNumber, quote }) =>
          status === 'due' && !orderNumber ? quote.totals.total : 0,
        ),
      );

    const { counts } = await readCustomer(db, id, 'live');
    const files = orders.map((order) => ({
      order,
      documents: rows.of('documents', order.id),
      transactions: rows.of('transactions', order.id),
    }));
    const statement = statementOf(
      files,
      { from: null, to: ALWAYS.to },
      settings.timeZone,
      dues,
      rows.all('customerEntries').filter(({ customerId }) => customerId === id),
    );
    const listed = debtors.find(({ name }) => name === id);
    expect({
      page: [debtOf(counts), counts.unbilled ?? 0],
      statement: [statement.owed, statement.uninvoiced],
      report: [listed?.total ?? 0, listed?.unbilled ?? 0],
    }).toEqual({ page: [debt, apart], statement: [debt, apart], report: [Math.max(0, debt), apart] });
  }
}

export async function checkStock({ paper, rows }, { db }) {
  const variantIds = Object.keys(paper.shelf);
  const levels = await db.stock.bulkGet(variantIds);
  for (const [index, variantId] of variantIds.entries()) {
    const waiting = (...states) =>
      add(
        rows
          .all('orders')
          .map(({ id, status }) => (states.includes(status) ? (paper.pieces.get(id)[variantId] ?? 0) : 0)),
      );
    const { onHand, toPack, reserved } = levels[index];
    expect({
      onShelf: Number(onHand) + Number(toPack),
      toPack: Number(toPack),
      reserved: Number(reserved),
    }).toEqual({
      onShelf: paper.shelf[variantId] + (paper.missing[variantId] ?? 0),
      toPack: waiting('confirmed', 'processing'),
      reserved: waiting('pending', 'awaiting_payment'),
    });
  }
}
