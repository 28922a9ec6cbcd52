import { updateApiOrder } from '@renderer/books/commands/api';
import { collectCod, remitCod } from '@renderer/books/commands/cod';
import { handOver, issueInvoice, moveOrder } from '@renderer/books/commands/orders';
import { expectPayment, refundOrder, resolvePayment, takePayment } from '@renderer/books/commands/payments';
import { editOrder, ringUpSale } from '@renderer/books/commands/sales';
import { cancelShipment, handOverParcel, prepareShipment } from '@renderer/books/commands/shipping';
import { decideQuestion, importStatement } from '@renderer/books/commands/statements';
import { basketOf } from '@shared/orders/edit';
import { ORDER_STATUSES } from '@shared/orders/status';
import { expect } from 'vitest';
import { delivery } from '../support/books';
import { percent } from '../support/money';
import { noteDoorMoney, noteInPost, noteRemittance } from './door';
import { BREAK, CASE, add, bump, isOpen, owedOn, refundsOnTheWay } from './paper';

const isUnshipped = (order) => isOpen(order) && !order.shippedAt;

/** A line of cases as the pieces in them. */
const loose = ({ item, quantity }) =>
  item.pack ? { item: { variantId: item.pack.of }, quantity: quantity * CASE } : { item, quantity };

export function tenderFor({ pick }) {
  return { method: pick(['cash', 'cash', 'bank_transfer']), amount: pick([1000, 20_000, 9_000_000]) };
}

/** Notes the money that was handed over. Change always comes out of the drawer. */
export function notePayment({ paper, step }, tenders, change) {
  for (const { method, amount, unverified } of tenders)
    if (!unverified) paper.takeIn(method === 'cash' ? step.till.id : 'bank', amount);
  paper.takeIn(step.till.id, -change);
}

/** Sells, and notes what was paid. A transfer is for no more than a little over what is likely to be due. */
export async function ringUp(shop, basket, more = {}) {
  const { pick, roll } = shop;
  const tender = tenderFor(shop);
  const tenders = roll(4)
    ? [tender.method === 'cash' ? tender : { ...tender, amount: pick([1000, 60_000]) }]
    : [];
  const rest = pick(['later', 'transfer', 'account', ...(basket.delivery ? ['cod', 'cod', 'cod'] : [])]);
  const paid = rest === 'cod' && roll(3) ? [] : tenders;
  const sale = await shop.run(ringUpSale, { basket, tenders: paid, rest, ...more });
  // What an exchange pays out is noted with its refund.
  const paidOut = more.exchange
    ? add(
        shop.rows
          .of('refunds', more.exchange.orderId)
          .filter((refund) => refund.at === shop.at() && refund.method === 'cash')
          .map(({ amount }) => amount),
      )
    : 0;
  notePayment(shop, paid, sale.change - paidOut);
  return sale;
}

export function tradeActions(shop) {
  const { roll, pick, rows, paper, goods, run, some } = shop;
  const order = (fits) => some('orders', roll(8) ? fits : undefined);
  const couponCode = () => (shop.link.isUp && !roll(4) ? (pick(shop.coupons.slice(-2))?.code ?? '') : '');
  const terms = () =>
    pick([
      {},
      {},
      {},
      { discount: percent(7) },
      { discount: percent(pick([50, 100])) },
      { unitPrice: String(700 / paper.scale) },
    ]);
  const someLines = () =>
    goods.flatMap((product, index) =>
      index === 0 || roll(2) ? [product.line(1 + roll(4), roll(2) ? terms() : {})] : [],
    );
  const someBasket = () => ({
    lines: someLines(),
    customerId: pick(shop.customers.slice(-3)),
    channel: pick(['counter', 'phone']),
    delivery: roll(2) ? delivery({ fee: 15_001 }) : null,
    discount: pick([null, null, null, percent(3.5), percent(30)]),
    couponCode: couponCode(),
  });
  const notePieces = (orderId, lines) => {
    const pieces = {};
    for (const line of lines) {
      const { variantId } = shop.productOf(line);
      bump(pieces, variantId, line.quantity * (line.variantId === variantId ? 1 : CASE));
    }
    paper.pieces.set(orderId, pieces);
  };
  const choice = () => (shop.step.stops = pick([null, null, true, false]));
  const move = ({ id }, to, more = {}) =>
    run(moveOrder, { orderId: id, to, reason: 'Because', stopsSubscription: choice(), ...more });

  const someReturn = (sold, isExchange = false) => {
    const items = rows.of('items', sold.id).filter(({ amounts }) => amounts.subtotal >= 0);
    const left = (item) => item.quantity - item.returned;
    const lines = roll(3)
      ? [{ item: pick(items), quantity: 1 + roll(2) }]
      : items.map((item) => ({ item, quantity: left(item) }));
    const [restock, byPost] = [Boolean(roll(3)), !roll(4)];
    const isWithCarrier = sold.delivery && sold.status === 'shipping' && !isExchange;
    return {
      goods: {
        type: 'lines',
        lines: lines.map(({ item, quantity }) => ({ id: item.id, quantity: String(quantity) })),
        withShipping: !roll(3),
        restock,
        byPost,
      },
      note: () => {
        for (const { item, quantity } of lines
          .map(loose)
          .filter((line) => line.item.variantId in paper.shelf)) {
          bump(paper.pieces.get(sold.id), item.variantId, -quantity);
          if (!sold.shippedAt || quantity === 0) continue;
          if (byPost || (restock && isWithCarrier)) noteInPost(shop, sold.id, item.variantId, quantity);
          else if (restock) paper.shelf[item.variantId] += quantity;
        }
      },
    };
  };
  const refund = async (sold, request) => {
    const pending = refundsOnTheWay(rows, sold.id);
    const payout = { to: pick(['original', 'cash']), sent: !roll(2) };
    const owed = owedOn(rows, sold) + sold.writtenOff + pending;
    const { amount, credited } = await run(refundOrder, {
      orderId: sold.id,
      request,
      payout,
      stopsSubscription: choice(),
    });
    if (sold.invoice && request.type === 'amount')
      expect(credited, 'a surplus goes back first').toBe(Math.max(0, request.amount + Math.min(0, owed)));
    if (sold.invoice && amount > 0)
      expect(owed - credited + amount, 'no money goes to someone who owes').toBeLessThanOrEqual(0);
  };
  const isBilled = ({ type, invoice }) => type !== 'payment' && invoice;
  const refundAmount = (fits) => () => {
    const sold = order(fits);
    return refund(sold, {
      type: 'amount',
      amount: pick([1, 7777, sold.totals.total - sold.credited || 1, sold.paid || 1]),
    });
  };
  const returnGoods = (fits) => async () => {
    const sold = order(fits);
    const { goods: request, note } = someReturn(sold);
    await refund(sold, request);
    note();
  };
  const held = ({ cod }) => cod.collected + cod.compensation - cod.remitted - cod.fee;

  return {
    async sell() {
      const basket = someBasket();
      const { orderId } = await ringUp(shop, basket);
      notePieces(orderId, basket.lines);
      const [{ quantity, unitPrice }] = basket.lines;
      const usual = paper.hasBreak && quantity >= BREAK.from ? BREAK.price : goods[0].price;
      expect(Number(rows.of('items', orderId)[0].unitPrice)).toBe(Number(unitPrice ?? usual / paper.scale));
    },
    async advance() {
      const open = order((row) => isOpen(row) && row.status !== 'completed');
      noteDoorMoney(shop, open);
      const next =
        { confirmed: 'processing', processing: 'shipping', shipping: 'completed' }[open.status] ??
        'confirmed';
      await move(open, roll(9) ? next : pick(ORDER_STATUSES), { carrierId: 'ghn' });
    },
    handOver: () => run(handOver, { orderId: order((row) => isUnshipped(row) && !row.delivery).id }),
    async ship() {
      const { id: orderId } = order((row) => row.delivery && row.status === 'confirmed');
      await run(prepareShipment, { orderId, carrierId: 'ghn', trackingNumber: `G${rows.entries}` });
      if (roll(4)) await run(handOverParcel, { orderId });
    },
    unpack: () =>
      run(cancelShipment, { orderId: some('shipments', ({ stage }) => stage === 'ready').orderId }),
    async deliver() {
      const sent = order(({ status }) => status === 'shipping');
      noteDoorMoney(shop, sent);
      const collected = shop.step.doorMoney > 1 && !roll(3) ? pick([0, 1, shop.step.doorMoney]) : null;
      shop.step.doorMoney = collected ?? shop.step.doorMoney;
      await (collected && roll(2)
        ? run(collectCod, { orderId: sent.id, amount: collected })
        : move(sent, 'completed', { collected }));
    },
    cancel: () => move(order(isUnshipped), 'cancelled'),
    fail: () =>
      move(
        order(({ status }) => status === 'shipping'),
        'failed',
      ),
    invoice: () => run(issueInvoice, { orderId: order((row) => isOpen(row) && !row.invoice).id }),
    expectPayment: () =>
      run(expectPayment, {
        orderId: order((row) => isUnshipped(row) && row.delivery).id,
        method: pick(['cod', 'cod', 'bank_transfer', null]),
      }),
    async pay() {
      const unpaid = order((row) => owedOn(rows, row) > 0);
      const tender = tenderFor(shop);
      const transfer = {
        amount: Math.max(1, owedOn(rows, unpaid) + pick([0, 0, 300, -300])),
        unverified: !roll(3),
      };
      const tenders = [tender.method === 'cash' ? tender : { ...tender, ...transfer }];
      notePayment(shop, tenders, (await run(takePayment, { orderId: unpaid.id, tenders })).change);
    },
    async markPaid() {
      const unpaid = some(
        'orders',
        (row) => isOpen(row) && row.expectedMethod === 'bank_transfer' && row.invoice,
      );
      const owed = Math.max(0, owedOn(rows, unpaid));
      await run(updateApiOrder, { orderId: unpaid.id, paymentStatus: 'paid', reason: '' });
      paper.takeIn('bank', owed);
    },
    async checkTransfer() {
      const charge = some(
        'transactions',
        ({ id, orderId, status }) =>
          status === 'pending' && rows.of('transactions', orderId).every(({ meta }) => meta.resolves !== id),
      );
      const status = pick(['succeeded', 'failed']);
      await run(resolvePayment, { orderId: charge.orderId, chargeId: charge.id, status });
      if (status === 'succeeded') paper.takeIn('bank', charge.total);
    },
    async edit() {
      const { id: orderId, revision, ...rest } = order((row) => isUnshipped(row) && row.type === 'payment');
      const basket = basketOf({ order: rest, items: rows.of('items', orderId) });
      const lines = [
        ...basket.lines
          .filter(() => roll(4))
          .map((line) => ({ ...line, quantity: roll(2) ? line.quantity : String(1 + roll(5)) })),
        ...(roll(2) ? [pick(goods).line()] : []),
      ];
      const customerId = shop.link.isUp && !roll(4) ? pick(shop.customers.slice(-3)) : basket.customerId;
      await run(editOrder, { orderId, revision, basket: { ...basket, lines, customerId } });
      notePieces(orderId, lines);
    },
    refundAmount: refundAmount(({ invoice }) => invoice),
    refundBill: refundAmount(isBilled),
    returnGoods: returnGoods(({ invoice }) => invoice),
    returnSeats: returnGoods(isBilled),
    payBack() {
      const overpaid = order((row) => owedOn(rows, row) < 0);
      return refund(overpaid, {
        type: 'payBack',
        amount: pick([500, Math.abs(owedOn(rows, overpaid)) || 1]),
      });
    },
    async exchange() {
      const sold = order(({ invoice, shippedAt }) => invoice && shippedAt);
      const { goods: returned, note } = someReturn(sold, true);
      const basket = { ...someBasket(), customerId: sold.customer.id };
      noteDoorMoney(shop, sold);
      const { orderId } = await ringUp(shop, basket, {
        exchange: { orderId: sold.id, goods: returned, stopsSubscription: choice() },
      });
      notePieces(orderId, basket.lines);
      note();
    },
    async remit() {
      const parcel = some('shipments', (row) => held(row) > 0);
      const [fee, inCash, customerOwesRest] = [
        Math.min(held(parcel), pick([0, 900, 1e9])),
        !roll(2),
        !roll(2) && parcel.cod.compensation === 0,
      ];
      const short = roll(3) ? 0 : Math.min(700, held(parcel) - fee);
      await run(remitCod, {
        orderId: parcel.orderId,
        received: held(parcel) - fee - short,
        fee,
        inCash,
        customerOwesRest,
      });
      noteRemittance(shop, inCash ? shop.step.till.id : 'bank', held(parcel) - short, fee);
      if (customerOwesRest) paper.takeIn('carrier', -short);
    },
    async statement() {
      const parcel = some(
        'shipments',
        ({ cod, stage, carrierId }) =>
          shop.link.isUp &&
          carrierId &&
          cod.amount > 1000 &&
          !cod.remittedAt &&
          !cod.compensation &&
          !['cancelled', 'lost'].includes(stage),
      );
      const expected = parcel.stage === 'delivered' ? held(parcel) : parcel.cod.amount;
      const [collected, fee] = [Math.max(1, expected + pick([0, 0, -400, 400])), 300];
      const decision =
        parcel.stage === 'delivered' && collected < expected && roll(2) ? 'carrierOwes' : 'accept';
      const row = { row: 1, tracking: '', order: parcel.orderNumber, collected, fee };
      shop.step.who = 'manager';
      shop.step.doorMoney = 0;
      if ((await run(importStatement, { carrierId: 'ghn', fileName: 'a.csv', rows: [row] })).questions > 0)
        await run(decideQuestion, { questionId: rows.all('codQuestions').at(-1).id, decision });
      if (decision === 'accept') paper.takeIn('carrier', collected - held(parcel));
      noteRemittance(shop, 'bank', collected, fee);
    },
  };
}
