import { balanceOf } from '@shared/orders/balance';
import { basketOf } from '@shared/orders/edit';
import { ORDER_MOVES, ORDER_STATUSES } from '@shared/orders/status';
import { REFUND_STATUSES } from '@shared/refunds/refund';
import { Refusal } from '@shared/refusal';
import { totalOf } from '@shared/reports/sums';
import { cash, delivery, openShop } from '@test/support/books';
import { add, expectAddsUp, percent } from '@test/support/money';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verifyBooks } from '../db/verify';
import { readByName, readSales } from '../queries/reports';
import { checkInParcel, issueInvoice, moveOrder } from './orders';
import { moveRefund, refundOrder, takePayment } from './payments';
import { editOrder } from './sales';

const STEPS = 450;
const OPENING_STOCK = 5000;

/** What a shopkeeper would note on paper, knowing nothing of how the books work. */
interface Model {
  cashIn: number;
  /** By order id: the pieces of each product that it keeps from other buyers. */
  taken: Map<string, number[]>;
}

function actionsFor(shop, products, customers, model: Model, roll) {
  const pick = (options) => options[roll(options.length)];
  const someLines = () =>
    products.flatMap((product, index) =>
      index === 0 || roll(2) ? [product.line(1 + roll(4), { discount: pick([null, percent(7)]) })] : [],
    );
  const piecesIn = (lines) =>
    products.map(({ variantId }) =>
      add(lines.filter((line) => line.variantId === variantId).map(({ quantity }) => Number(quantity))),
    );
  const giveBack = (orderId, pieces) =>
    model.taken.set(
      orderId,
      model.taken.get(orderId).map((count, index) => count - pieces[index]),
    );
  const someReturn = ({ items }) => {
    const item = pick(items);
    const quantity = String(1 + roll(2));
    return {
      goods: {
        type: 'lines',
        lines: [{ id: item.id, quantity }],
        withShipping: !roll(3),
        restock: Boolean(roll(3)),
      },
      pieces: piecesIn([{ ...item, quantity }]),
    };
  };
  const tendered = () => ({ method: pick(['cash', 'bank_transfer']), amount: pick([1000, 20_000, 900_000]) });
  const sell = async (more = {}) => {
    const [lines, tender] = [someLines(), tendered()];
    const parcel = roll(2) ? delivery({ fee: 15_001 }) : null;
    const tenders = roll(3) ? [tender] : [];
    const rest = pick(['later', 'transfer', 'account', parcel ? 'cod' : 'later']);
    const sale = await shop.sell(lines, {
      tenders,
      rest,
      delivery: parcel,
      customerId: pick(customers),
      discount: pick([null, percent(3.5)]),
      ...more,
    });
    model.cashIn += add(tenders.map(({ amount }) => amount)) - sale.change;
    model.taken.set(sale.orderId, piecesIn(lines));
  };
  const refund = async (orderId, request) => {
    model.cashIn -= (
      await shop.run(refundOrder, {
        orderId,
        request,
        payout: { to: pick(['original', 'cash']), sent: !roll(2) },
      })
    ).amount;
  };
  const move = ({ order }) =>
    shop.run(moveOrder, {
      orderId: order.id,
      to: roll(5) ? (ORDER_MOVES[order.status][0] ?? 'pending') : pick(ORDER_STATUSES),
      reason: 'Because',
    });

  return {
    sell: () => sell(),
    move,
    moveAgain: move,
    end: ({ order }) =>
      shop.run(moveOrder, {
        orderId: order.id,
        to: order.status === 'shipping' ? 'failed' : 'cancelled',
        reason: 'Because',
      }),
    invoice: ({ order }) => shop.run(issueInvoice, { orderId: order.id }),
    pay: async ({ order }) => {
      const tender = roll(2) ? cash(900_000) : tendered();
      model.cashIn +=
        tender.amount - (await shop.run(takePayment, { orderId: order.id, tenders: [tender] })).change;
    },
    edit: async (file) => {
      const basket = basketOf(file);
      const lines = [
        ...basket.lines.filter(() => roll(2)).map((line) => ({ ...line, quantity: String(1 + roll(3)) })),
        pick(products).line(),
      ];
      await shop.run(editOrder, {
        orderId: file.order.id,
        revision: file.order.revision,
        basket: { ...basket, lines },
      });
      model.taken.set(file.order.id, piecesIn(lines));
    },
    refundAmount: ({ order }) =>
      refund(order.id, { type: 'amount', amount: pick([1, 7777, order.paid || 1]) }),
    payBack: ({ order }) =>
      refund(order.id, { type: 'payBack', amount: pick([500, Math.abs(balanceOf(order)) || 1]) }),
    returnGoods: async (file) => {
      const { goods, pieces } = someReturn(file);
      await refund(file.order.id, goods);
      if (goods.restock || !file.order.shippedAt) giveBack(file.order.id, pieces);
    },
    exchange: async (file) => {
      const { goods, pieces } = someReturn(file);
      await sell({ exchange: { orderId: file.order.id, goods } });
      if (goods.restock || !file.order.shippedAt) giveBack(file.order.id, pieces);
    },
    settleRefund: async () => {
      const waiting = pick(
        (await shop.db.refunds.toArray()).filter(
          ({ status }) => status === 'pending' || status === 'processing',
        ),
      );
      const status = pick(REFUND_STATUSES);
      await shop.run(moveRefund, {
        orderId: waiting?.orderId ?? 'none',
        refundId: waiting?.id ?? 'none',
        status,
      });
      if (status === 'failed' || status === 'cancelled') model.cashIn += waiting.amount;
    },
    checkIn: async ({ order, items }) => {
      await shop.run(checkInParcel, { orderId: order.id });
      giveBack(
        order.id,
        piecesIn(items.map((item) => ({ ...item, quantity: item.quantity - item.returned }))),
      );
    },
  };
}

function expectBooksAgree(rows, products, model: Model) {
  const { orders, documents, transactions, sums } = rows;
  const count = (id, name) => sums.find((tally) => tally.id === id)?.counts[name] ?? 0;
  const signed = (document) => (document.kind === 'invoice' ? 1 : -1) * document.totals.total;

  for (const series of [
    orders,
    ...['invoice', 'creditNote'].map((kind) => documents.filter((document) => document.kind === kind)),
  ]) {
    expect(series.map(({ sequence }) => sequence).toSorted((a, b) => a - b)).toEqual(
      series.map((_, index) => index + 1),
    );
  }
  for (const { lines, totals, pricesIncludeTax } of documents)
    expectAddsUp(
      lines.map(({ amounts }) => amounts),
      totals,
      pricesIncludeTax,
    );
  for (const order of orders) {
    const own = (all) => all.filter(({ orderId }) => orderId === order.id);
    const moved = (status) =>
      add(own(transactions).map((transaction) => (transaction.status === status ? transaction.total : 0)));
    const owed = order.invoice
      ? add(own(documents).map(signed))
      : ['cancelled', 'failed', 'refunded'].includes(order.status)
        ? 0
        : order.totals.total;
    expect(order.refunded + order.refundPending).toBeLessThanOrEqual(moved('succeeded'));
    expect(balanceOf(order)).toBe(owed - moved('succeeded') + moved('refunded'));
  }
  expect(add(orders.map((order) => order.paid - order.refunded - order.refundPending))).toBe(model.cashIn);

  for (const [index, { variantId }] of products.entries()) {
    const held = (matches) => add(orders.filter(matches).map(({ id }) => model.taken.get(id)[index]));
    const reserved = held(({ status }) => status === 'pending' || status === 'awaiting_payment');
    const gone = held(
      ({ status, shippedAt }) => shippedAt || status === 'confirmed' || status === 'processing',
    );
    const movements = rows.movements.filter((movement) => movement.variantId === variantId);
    expect(rows.stock.find(({ id }) => id === variantId)).toMatchObject({
      onHand: String(OPENING_STOCK - gone),
      reserved: String(reserved),
    });
    expect(
      ['onHand', 'reserved'].map((field) => add(movements.map((movement) => Number(movement[field])))),
    ).toEqual([OPENING_STOCK - gone, reserved]);
  }
  for (const status of ORDER_STATUSES)
    expect(count('live|orders', `status:${status}`)).toBe(
      orders.filter((order) => order.status === status).length,
    );
  expect(count('live|orders', 'type:own:Cups')).toBe(
    new Set(rows.items.filter(({ name }) => name === 'Cup').map(({ orderId }) => orderId)).size,
  );
  for (const { id } of rows.customers)
    expect(count(`live|customer|${id}`, 'balance')).toBe(
      add(orders.filter(({ customer }) => customer.id === id).map(balanceOf)),
    );
  expect(add(sums.map(({ counts }) => (counts.gross ?? 0) - (counts.returns ?? 0)))).toBe(
    add(documents.map(signed)),
  );
}

test.each([
  [1, { currency: 'VND', pricesIncludeTax: true, cashRounding: 500 }, 1],
  [2, { currency: 'KWD', pricesIncludeTax: false }, 1000],
])('random trade leaves no drift (seed %i)', async (seed, settings, scale) => {
  const taxClasses = ['8', '5'].map((rate) => ({
    id: rate,
    name: rate,
    rates: [{ from: '2000-01-01', percent: rate }],
  }));
  const shop = await openShop({ ...settings, taxClasses, shippingTaxClassId: '8' });
  const products = [
    await shop.product('Tea', 33_333 / scale, { stock: OPENING_STOCK, taxClassId: '8' }),
    await shop.product('Cup', 12_101 / scale, { stock: OPENING_STOCK, taxClassId: '5', productType: 'Cups' }),
    await shop.product('Bag', 907 / scale, { stock: OPENING_STOCK }),
  ];
  const customers = [await shop.customer('Lan'), await shop.customer('Nam')];
  const dice = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: STEPS * 30 });
  const roll = (sides) => dice.pop() % sides;
  const model: Model = { cashIn: 0, taken: new Map() };
  const actions = actionsFor(shop, products, customers, model, roll);
  const names = Object.keys(actions);
  const succeeded = new Set();

  await actions.sell();
  for (let step = 1; step <= STEPS; step += 1) {
    const name = names[roll(names.length)];
    const recent = [...model.taken.keys()].slice(-4);
    const file = await shop.file(recent[roll(recent.length)]);
    const refused = await actions[name](file).then(
      () => null,
      (error) => error,
    );
    if (refused && !(refused instanceof Refusal)) throw refused;
    if (!refused) succeeded.add(name);
    const now = await shop.file(file.order.id);
    expect(refused ? now : file).toEqual(file);
    for (const facts of ['history', 'transactions', 'documents'])
      expect(now[facts].slice(0, file[facts].length)).toEqual(file[facts]);
    if (step % 50 === 0) expectBooksAgree(await shop.dump(), products, model);
  }
  expect([...succeeded]).toEqual(expect.arrayContaining(names.filter((name) => name !== 'checkIn')));

  expect(await verifyBooks(shop.books)).toEqual([]);

  // Every way of cutting sales adds up to the documents issued.
  const always = { from: '2000-01-01', to: '2999-01-01' };
  const { gross, returns, tax } = await readSales(shop.db, 'live', always);
  const documents = await shop.db.documents.toArray();
  expect([gross, returns]).toEqual(
    ['invoice', 'creditNote'].map((kind) =>
      add(documents.map((document) => (document.kind === kind ? document.totals.total : 0))),
    ),
  );
  const totalBy = async (dimension) =>
    totalOf([...(await readByName(shop.db, 'live', dimension, always)).values()]);
  for (const dimension of ['product', 'type', 'channel', 'staff'])
    expect(await totalBy(dimension)).toMatchObject({ gross, returns, tax });
  expect(await totalBy('tax')).toMatchObject({ tax });
  expect(await totalBy('refund')).toMatchObject({ amount: returns });
  const { taken, refunded } = await totalBy('tender');
  expect(taken - refunded).toBe(
    add((await shop.db.orders.toArray()).map((order) => order.paid - order.refunded)),
  );

  const before = await shop.dump();
  await shop.books.erase();
  await shop.restart();
  expect(await shop.dump()).toEqual(before);
});
