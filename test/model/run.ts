import { scheduleRebuild } from '@renderer/books/db/recovery';
import { verifyBooks } from '@renderer/books/db/verify';
import { readByName, readSales } from '@renderer/books/queries/reports';
import { Refusal } from '@shared/refusal';
import { expect } from 'vitest';
import { billingActions } from './billing';
import { doorActions } from './door';
import { checkEInvoices, eInvoiceActions } from './eInvoices';
import { checkGoodsIn, goodsInActions } from './goodsIn';
import { checkImports, importActions, marketOf } from './imports';
import {
  ALWAYS,
  checkCashier,
  checkCoupons,
  checkDebts,
  checkDocuments,
  checkHolders,
  checkMoney,
  checkStock,
  noteEvents,
} from './invariants';
import { checkAccountBooks, checkPostings, moneyActions } from './money';
import { add, bump } from './paper';
import { providerActions } from './providers';
import { openModelShop } from './shop';
import { checkSubscriptions } from './time';
import { tradeActions } from './trade';
import { upkeepActions } from './upkeep';

const OFTEN = [
  'sell',
  'sell',
  'advance',
  'ship',
  'ship',
  'deliver',
  'pay',
  'subscribe',
  'payDues',
  'payDues',
  'changePlan',
  'daysPass',
  'edit',
];

async function checkStep(shop) {
  const { step, rows } = shop;
  const changed = rows.changes();
  noteEvents(shop, changed);
  checkDocuments(shop, changed);
  checkCashier(shop, changed);
  checkEInvoices(shop, changed);
  checkCoupons(shop);
  checkSubscriptions(shop, changed);
  await checkMoney(shop);
  // A till that is apart knows only its own drawer for sure. The rest is checked when it has caught up.
  if (shop.link.isUp) await step.till.sync();
  const named = [
    ...changed('orders').flatMap(({ before, after }) => [before?.customer.id, after.customer.id]),
    ...changed('dueInvoices').map(({ after }) => after.customerId),
  ];
  for (const id of named.filter(Boolean)) shop.unchecked.add(id);
  if (!step.till.isCurrent()) return;
  await Promise.all([
    checkHolders(shop, step.till),
    checkDebts(
      shop,
      step.till,
      [...shop.unchecked].filter((id) => !shop.erased.has(id)),
    ),
    checkStock(shop, step.till),
    checkGoodsIn(shop, step.till),
    checkPostings(shop, step.till),
    checkImports(shop, step.till),
  ]);
  shop.unchecked.clear();
}

/** Every way of cutting sales adds up to the documents issued, and both tills and a rebuilt one hold the same books. */
async function checkEnd(shop) {
  const { a, b, rows } = shop;
  await shop.sync();
  for (const till of [a, b]) expect(await verifyBooks(till.books)).toEqual([]);
  await checkAccountBooks(shop, b);
  const { gross, returns, tax } = await readSales(a.db, 'live', ALWAYS);
  const issued = (kind) =>
    add(rows.all('documents').map((document) => (document.kind === kind ? document.totals.total : 0)));
  const market = marketOf(shop.paper);
  expect([gross, returns]).toEqual([issued('invoice') + market.gross, issued('creditNote') + market.returns]);
  const totalBy = async (dimension, measure) =>
    add([...(await readByName(a.db, 'live', dimension, ALWAYS)).values()].map((row) => row[measure] ?? 0));
  for (const dimension of ['product', 'type', 'channel', 'staff'])
    for (const [measure, total] of Object.entries({ gross, returns, tax }))
      expect(await totalBy(dimension, measure)).toBe(total);
  expect([await totalBy('tax', 'tax'), await totalBy('refund', 'amount')]).toEqual([tax, returns]);

  const shared = async (till) => {
    const { stock, orders, subscriptions, dueInvoices, stockDocuments, stockTakes } = await till.dump();
    return { stock, orders, subscriptions, dueInvoices, stockDocuments, stockTakes };
  };
  const before = await shared(a);
  expect(await shared(b)).toEqual(before);
  // First from the checkpoint that some step wrote, with the entries after it, and then from the first entry.
  const whole = await a.dump();
  await a.books.erase();
  await a.restart();
  expect(await a.dump()).toEqual(whole);
  await scheduleRebuild(a.books);
  await a.restart();
  expect(await a.dump()).toEqual(whole);
}

/** Runs a shop for so many random steps, checking it after each. Returns how often each action was done and refused. */
export async function runModel(seed, steps) {
  const shop = Object.assign(await openModelShop(seed), { unchecked: new Set(), erased: new Set() });
  const { roll, pick, paper, link } = shop;
  const actions = {
    ...tradeActions(shop),
    ...doorActions(shop),
    ...billingActions(shop),
    ...providerActions(shop),
    ...upkeepActions(shop),
    ...goodsInActions(shop),
    ...moneyActions(shop),
    ...importActions(shop),
    ...eInvoiceActions(shop),
  };
  const names = [...Object.keys(actions), ...OFTEN];
  const outcomes = { done: Object.fromEntries(names.map((name) => [name, 0])), refused: {}, asked: 0 };
  const log = [];
  try {
    while (log.length < steps) {
      // An action that seldom finds its rows gets more turns until it has been done once.
      const untried = names.filter((one) => outcomes.done[one] === 0);
      const choices = untried.length > 0 && roll(6) === 0 ? untried : names;
      const name = !link.isUp && roll(6) === 0 ? 'connection' : pick(choices);
      const till = roll(5) ? shop.step.till : pick([shop.a, shop.b]);
      shop.step = { till, who: pick(['manager', 'cashier']) };
      paper.now += (1 + roll(90)) * 60_000;
      if (link.isUp) await till.sync();
      const refusal = await Promise.resolve()
        .then(actions[name])
        .then(
          () => null,
          (error) => error,
        );
      if (refusal?.details?.isSkipped) continue;
      log.push(
        `${name} by ${shop.step.who} at ${till === shop.a ? 'A' : 'B'}${refusal ? `: ${refusal.message}` : ''}`,
      );
      if (refusal && !(refusal instanceof Refusal)) throw refusal;
      bump(refusal ? outcomes.refused : outcomes.done, refusal?.code ?? name, 1);
      outcomes.asked += Number(shop.step.wasAsked ?? 0);
      await checkStep(shop);
    }
    await checkEnd(shop);
    return outcomes;
  } catch (error) {
    error.message = `Seed ${seed}, step ${log.length} (${log.slice(-3).join('; ')}): ${error.message}`;
    throw error;
  } finally {
    await shop.erase();
  }
}
