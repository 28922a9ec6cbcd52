import { bookBankLine, importBankStatement } from '@renderer/books/commands/bankStatements';
import { saveCustomer } from '@renderer/books/commands/customers';
import { collectDebt, payOutCredit, reverseCollection, writeOffDebt } from '@renderer/books/commands/debts';
import { correctTender, refundOrder, takePayment } from '@renderer/books/commands/payments';
import { removePriceList, savePriceList } from '@renderer/books/commands/priceLists';
import { bookSlip, reverseSlip, saveFund, setOpeningBalance } from '@renderer/books/commands/slips';
import { readCustomer } from '@renderer/books/queries/customers';
import { changesOver, listAccountBook, readBalances, readPostedDays } from '@renderer/books/queries/postings';
import { transferMemo } from '@shared/payments/vietqr';
import { expect } from 'vitest';
import { marketOf } from './imports';
import { ALWAYS } from './invariants';
import { BREAK, POINTS, add, bump, owedOn, refundsOnTheWay, signed } from './paper';

const ofSlips = (paper, account) => paper.slips[account] ?? 0;

function pointsOf({ rows, paper }, customerId) {
  const earned = rows
    .all('orders')
    .filter(({ customer, invoice }) => customer.id === customerId && invoice && paper.givesPoints)
    .map((order) => {
      const kept = order.paid - order.refunded - refundsOnTheWay(rows, order.id);
      return Math.max(
        0,
        Math.floor(Math.min(kept, add(rows.of('documents', order.id).map(signed))) / POINTS.spendPerPoint),
      );
    });
  return add(earned) - (paper.pointsSpent[customerId] ?? 0);
}

/** Postings balance, and every account holds what the paper says. */
export async function checkPostings(shop, { db }) {
  const { paper, rows, a, b } = shop;
  const balances = Object.fromEntries(await readBalances(db, rows.get('shop', 'shop')));
  expect(add(Object.values(balances)), 'postings balance').toBe(0);
  const { holds } = paper;
  const documents = rows.all('documents');
  const net = (kind) =>
    add(documents.map((one) => (one.kind === kind ? one.totals.total - one.totals.tax : 0)));
  const writtenOff = add(rows.all('orders').map((order) => order.writtenOff));
  const market = marketOf(paper);
  const wanted = {
    [`drawer:${a.id}`]: holds[a.id] ?? 0,
    [`drawer:${b.id}`]: holds[b.id] ?? 0,
    'fund:bank': (holds.bank ?? 0) + ofSlips(paper, 'fund:bank'),
    'fund:stripe': (holds.gateway ?? 0) + ofSlips(paper, 'fund:stripe'),
    'fund:safe': ofSlips(paper, 'fund:safe'),
    customers: add(documents.map(signed)) - paper.takings - writtenOff + add(Object.values(paper.oldDebt)),
    carriers: holds.carrier ?? 0,
    suppliers: 0 - add(Object.values(paper.owed)),
    storeCredit: 0 - add(Object.values(paper.credit)),
    exchanges: 0,
    sales: 0 - net('invoice') - market.gross,
    returns: net('creditNote') + market.returns,
    platformFees: market.fees,
    'fund:shopee': market.gross - market.returns - market.fees,
    carrierFees: holds.fees ?? 0,
    badDebts: writtenOff + ofSlips(paper, 'badDebts'),
    points: POINTS.pointWorth * add(Object.values(paper.pointsSpent)),
    ...Object.fromEntries(
      ['gatewayFees', 'expense:Rent', 'income:Scrap', 'cashDifference'].map((name) => [
        name,
        ofSlips(paper, name),
      ]),
    ),
  };
  expect(Object.fromEntries(Object.keys(wanted).map((name) => [name, balances[name] ?? 0]))).toEqual(wanted);
  for (const id of shop.customers.slice(-3)) {
    const { credit = 0, points = 0 } = (await readCustomer(db, id, 'live')).counts;
    expect({ id, credit, points }).toEqual({ id, credit: paper.credit[id] ?? 0, points: pointsOf(shop, id) });
    expect(credit, 'credit is never spent twice').toBeGreaterThanOrEqual(0);
  }
}

/** The days add up to the balances, and each account's book finds every entry and runs from nothing to its balance. */
export async function checkAccountBooks({ rows }, { db }) {
  const settings = rows.get('shop', 'shop');
  const balances = await readBalances(db, settings);
  const changes = [...changesOver(await readPostedDays(db, settings, ALWAYS))].filter(
    ([, amount]) => amount !== 0,
  );
  expect(new Map(changes)).toEqual(new Map([...balances].filter(([, amount]) => amount !== 0)));
  for (const account of ['fund:bank', 'customers', 'stock']) {
    const book = await listAccountBook(
      db,
      settings,
      { ...ALWAYS, accounts: [account] },
      { after: null, limit: Infinity },
    );
    expect([account, add(book.rows.map(({ change }) => change))]).toEqual([
      account,
      balances.get(account) ?? 0,
    ]);
    expect(book.rows.at(-1).balance).toBe(book.rows.at(-1).change);
  }
}

export function moneyActions(shop) {
  const { pick, rows, paper, run, some, link } = shop;
  const whileLinked = () => some('shop', () => link.isUp);
  const known = (table, fits = (_row) => true) => some(table, (row) => link.isUp && fits(row));
  const drawer = () => `drawer:${shop.step.till.id}`;
  const note = (account, amount) =>
    account.startsWith('drawer:')
      ? bump(paper.holds, account.slice(7), amount)
      : bump(paper.slips, account, amount);
  const noteSlip = ({ from, to, amount, fee = 0 }) => {
    note(from, -amount - fee);
    note(to, amount);
    note('gatewayFees', fee);
  };
  const customer = () => pick(shop.customers.slice(-3));
  const placeOf = (method) => (method === 'cash' ? shop.step.till.id : 'bank');
  const accountOf = (method) => (method === 'cash' ? drawer() : 'fund:bank');
  /** Cash that was booked in a shift which has been counted since is corrected against that shift's difference. */
  const noteCorrected = ({ till, at, meta }, method, amount) => {
    const isCounted =
      meta.cashAccount ||
      rows.all('shifts').some((shift) => shift.drawer === till && shift.closing?.at >= at);
    if (method !== 'cash' || !isCounted) return paper.takeIn(placeOf(method), amount);
    paper.takeIn('counted', amount);
    note('cashDifference', amount);
  };
  const standing = ({ id, orderId, status, provider, method, meta }) =>
    status === 'succeeded' &&
    provider === 'manual' &&
    ['cash', 'bank_transfer'].includes(method) &&
    !meta.reverses &&
    rows.of('transactions', orderId).every((other) => other.meta.reverses !== id);
  const statement = (line) => {
    shop.step.who = 'manager';
    return importBankStatement({ db: shop.step.till.db, run }, [
      { receivedAt: shop.at(), bankReference: '', content: '', ...line },
    ]);
  };

  return {
    async slip() {
      const account = pick([drawer(), 'fund:bank']);
      const [request, slip] = pick([
        [
          { purpose: 'expense', category: pick(['Rent', 'Rent ']) },
          { from: account, to: 'expense:Rent' },
        ],
        [
          { purpose: 'income', category: 'Scrap' },
          { from: 'income:Scrap', to: account },
        ],
        [{ purpose: 'ownerIn' }, { from: 'owner', to: account }],
        [{ purpose: 'ownerOut' }, { from: account, to: 'owner' }],
        [
          { purpose: 'transfer', account: 'fund:stripe', to: account, fee: 70 },
          { from: 'fund:stripe', to: account, fee: 70 },
        ],
      ]);
      await run(bookSlip, { account, amount: 3000, ...request });
      noteSlip({ ...slip, amount: 3000 });
    },
    async reverseSlip() {
      const slip = known('slips');
      await run(reverseSlip, { id: slip.id });
      noteSlip({ ...slip, amount: -slip.amount, fee: -slip.fee });
    },
    async openSafe() {
      whileLinked();
      const isNew = !rows.get('funds', 'safe');
      await (isNew
        ? run(saveFund, { id: 'safe', name: 'Safe', balance: 9000 })
        : run(setOpeningBalance, { account: 'fund:safe', balance: 9000 }));
      paper.slips['fund:safe'] = 9000;
    },
    async customerTerms() {
      whileLinked();
      const id = customer();
      const [openingDebt, before] = [pick([0, 25_000]), paper.openingDebt[id] ?? 0];
      await run(saveCustomer, { id, name: id, openingDebt, creditLimit: pick([null, 200_000]) });
      paper.openingDebt[id] = openingDebt;
      bump(paper.oldDebt, id, openingDebt - before);
      shop.unchecked.add(id);
    },
    async collect() {
      whileLinked();
      const [customerId, method, amount] = [
        customer(),
        pick(['cash', 'bank_transfer']),
        pick([7000, 90_000, 3_000_000]),
      ];
      const { slip } = await run(collectDebt, { customerId, method, amount });
      const old = Math.min(amount, paper.oldDebt[customerId] ?? 0);
      const onOrders = add(slip.parts.map((part) => part.amount)) - old;
      const unpaid = rows
        .all('orders')
        .filter(
          (order) =>
            order.customer.id === customerId && order.expectedMethod !== 'cod' && owedOn(rows, order) > 0,
        );
      if (old + onOrders < amount) expect(unpaid, 'credit is left only when all is paid').toEqual([]);
      paper.takeIn(placeOf(method), onOrders);
      note(accountOf(method), amount - onOrders);
      bump(paper.oldDebt, customerId, -old);
      bump(paper.credit, customerId, amount - onOrders - old);
      shop.unchecked.add(customerId);
    },
    async reverseCollection() {
      const entry = known(
        'customerEntries',
        ({ kind, slip, customerId }) => kind === 'payment' && slip.amount > 0 && !shop.erased.has(customerId),
      );
      const {
        id,
        customerId,
        debt,
        credit,
        slip: { method, amount },
      } = entry;
      const payments = rows.all('transactions');
      const parts = payments.filter(
        (part) =>
          part.meta.slip === entry.slip.number && payments.every(({ meta }) => meta.reverses !== part.id),
      );
      await run(reverseCollection, { id });
      const onOrders = amount + debt - credit;
      const isCounted =
        method === 'cash' &&
        rows.all('shifts').some((shift) => shift.drawer === entry.till && shift.closing?.at >= entry.at);
      for (const part of parts) noteCorrected(part, part.method, -part.total);
      note(isCounted ? 'cashDifference' : accountOf(method), onOrders - amount);
      bump(paper.oldDebt, customerId, -debt);
      bump(paper.credit, customerId, -credit);
      shop.unchecked.add(customerId);
    },
    async writeOffDebt() {
      const order = known('orders', (row) => row.completedAt && owedOn(rows, row) > 0);
      const [customerId, old] = [order.customer.id, Math.min(100, paper.oldDebt[order.customer.id] ?? 0)];
      const parts = [
        { id: order.id, amount: pick([1, owedOn(rows, order)]) },
        { id: 'opening', amount: old },
      ];
      await run(writeOffDebt, { customerId, parts });
      expect(rows.get('orders', order.id).writtenOff).toBe(order.writtenOff + parts[0].amount);
      bump(paper.oldDebt, customerId, -old);
      note('badDebts', old);
    },
    async spendCredit() {
      const order = some(
        'orders',
        (row) => owedOn(rows, row) > 0 && (paper.credit[row.customer.id] > 0 || paper.givesPoints),
      );
      const [{ id }, amount] = [order.customer, Math.min(owedOn(rows, order), pick([300, 50_000]))];
      await run(takePayment, { orderId: order.id, tenders: [{ method: 'store_credit', amount }] });
      // A till that is apart may not have heard of all the credit, and then uses points sooner.
      const spent =
        rows.all('customerEntries').find(({ kind, at }) => kind === 'pointsSpent' && at === shop.at())
          ?.points ?? 0;
      if (link.isUp)
        expect(0 - spent).toBe(
          Math.max(0, Math.ceil((amount - (paper.credit[id] ?? 0)) / POINTS.pointWorth)),
        );
      bump(paper.pointsSpent, id, -spent);
      bump(paper.credit, id, -spent * POINTS.pointWorth - amount);
      paper.takeIn('credit', amount);
    },
    refundAsCredit: () =>
      run(refundOrder, {
        orderId: some('orders', ({ invoice, type, paid }) => invoice && type === 'payment' && paid > 0).id,
        request: { type: 'amount', amount: 800 },
        payout: { to: 'store_credit' },
      }),
    async payOutCredit() {
      const [{ id: customerId }, method] = [
        some('customers', ({ id }) => paper.credit[id] > 0),
        pick(['cash', 'bank_transfer']),
      ];
      const amount = pick([1, paper.credit[customerId]]);
      await run(payOutCredit, { customerId, method, amount });
      bump(paper.credit, customerId, -amount);
      note(accountOf(method), -amount);
    },
    async correctTender() {
      const charge = known('transactions', standing);
      const method = pick([null, charge.method === 'cash' ? 'bank_transfer' : 'cash']);
      await run(correctTender, { orderId: charge.orderId, chargeId: charge.id, method });
      noteCorrected(charge, charge.method, -charge.total);
      if (method) noteCorrected(charge, method, charge.total);
    },
    async quantityBreak() {
      whileLinked();
      const [{ id: productId, variantId }] = shop.goods;
      const prices = [
        { productId, variantId, minQuantity: String(BREAK.from), price: String(BREAK.price / paper.scale) },
      ];
      await (paper.hasBreak
        ? run(removePriceList, { id: 'many' })
        : run(savePriceList, { list: { id: 'many', name: 'Many' }, prices }));
      paper.hasBreak = !paper.hasBreak;
      await shop.sync();
    },
    async statementRepeatsSePay() {
      const { vendorId, amount, content, receivedAt } = known('transfers', (row) =>
        row.vendorId.startsWith('T'),
      );
      expect(
        await statement({ vendorId: `statement:${vendorId}`, amount, content, receivedAt }),
      ).toMatchObject({ known: 1, named: 0 });
    },
    async statementPaysOrder() {
      const order = known('orders', (row) => owedOn(rows, row) > 5000);
      const [vendorId, amount] = [`statement:${rows.entries}`, 1001 + 2 * rows.entries];
      if ((await statement({ vendorId, amount, content: transferMemo(order.id) })).named > 0)
        paper.takeIn('bank', amount);
    },
    async statementHasRent() {
      whileLinked();
      const [vendorId, amount] = [`statement:${rows.entries}`, 5001 + 2 * rows.entries];
      await statement({ vendorId, amount: -amount });
      await run(bookBankLine, {
        transferId: `live|${vendorId}`,
        purpose: 'expense',
        category: 'Rent',
        account: 'fund:bank',
        amount,
      });
      noteSlip({ from: 'fund:bank', to: 'expense:Rent', amount });
    },
  };
}
