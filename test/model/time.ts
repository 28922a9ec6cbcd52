import { expect } from 'vitest';
import { DAY, TRIAL_DAYS, add, isRunning, moneyOnLine } from './paper';

// Time served on a subscription equals time paid for and not refunded, plus what was given or is billed and still due.

/** Tax is rounded once for a whole document, and once each time that credit changes hands. */
const SLACK = 4;
const daysIn = ({ from, to }) => (Date.parse(to) - Date.parse(from)) / DAY;
const creditOf = (line) => add((line.credits ?? []).map(({ amount }) => amount));

function expectNear(actual, expected, what) {
  expect(Math.abs(actual - expected), `${what}: ${actual}, not ${expected}`).toBeLessThanOrEqual(SLACK);
}

function isUndone({ rows }, line) {
  const wasPaid =
    add(
      rows
        .of('items', line.orderId)
        .map((item) => (item.id === line.id || item.amounts.subtotal < 0 ? item.amounts.total : 0)),
    ) > 0;
  const { status } = rows.get('orders', line.orderId);
  return (
    ['cancelled', 'failed'].includes(status) ||
    line.returned === line.quantity ||
    (wasPaid && moneyOnLine(rows, line) === 0)
  );
}

/** A customer gets each plan's trial or opening discount once. */
function noteOffer(shop, line, customerId, key) {
  const offer = `${customerId} ${line.productId}`;
  const hasOffer = line.unitPrice === '0' || line.amounts.lineDiscount > 0;
  if (hasOffer) expect(shop.paper.offers.has(offer), `${key} gives an opening offer again`).toBe(false);
  if (hasOffer) shop.paper.offers.add(offer);
}

function noteStart(shop, subscription, earlier) {
  const { paper, rows } = shop;
  const line = rows.get('items', subscription.id);
  const product = shop.productOf(line);
  const isTrial = line.unitPrice === '0';
  const periods = line.periods ?? 1;
  const kept = line.quantity - line.returned;
  noteOffer(shop, line, subscription.customer.id, subscription.firstOrder.number);
  const days = isTrial ? TRIAL_DAYS : product.plan.count * (periods > 1 ? kept : 1);
  paper.subscriptions.set(subscription.id, {
    product,
    seats: periods > 1 ? 1 : kept,
    price: product.price,
    pausedDays: 0,
    givenDays: 0,
    /** By line: the days that it pays for. The last is the latest period. */
    paid: new Map([[line.id, days]]),
    latest: line.id,
    earlierLines: earlier ? [...earlier.earlierLines, ...earlier.paid.keys()] : [],
    isRefunded: earlier?.isRefunded ?? false,
  });
}

/** A change of plan carries over the unused share of what the latest period cost, and no more. */
function checkChange(shop, next) {
  const { paper, rows } = shop;
  const old = rows.get('subscriptions', next.changedFrom);
  const notes = paper.subscriptions.get(old.id);
  const latest = rows.get('items', notes.latest);
  const paidUntil = Date.parse(old.lastPaid?.period.to ?? old.startedAt);
  const left = notes.product.isSeeded
    ? 0
    : Math.max(
        0,
        (paidUntil - paper.now) /
          DAY /
          daysIn(old.lastPaid?.period ?? { from: old.startedAt, to: old.renewsAt }),
      );
  const carried = creditOf(rows.get('items', next.id)) + next.credit;
  const most = notes.credit + Math.min(1, left) * (moneyOnLine(rows, latest) + notes.creditFor);
  if (notes.isRefunded) expect(carried).toBeLessThanOrEqual(most + SLACK);
  else expectNear(carried, most, 'credit from the old plan');
}

function checkBill(shop, due, isAgain) {
  const { paper } = shop;
  const notes = paper.subscriptions.get(due.renewal.subscriptionId);
  const [line] = due.quote.lines;
  expect(Number(line.quantity), 'seats billed').toBe(notes.seats * (line.periods ?? 1));
  if (isAgain) return;
  const rate = paper.rateOn(notes.product, due.renewal.period.from);
  const listed = notes.price * line.quantity * (paper.pricesIncludeTax ? 1 : 1 + rate / 100);
  expect(Number(line.taxRate ?? 0)).toBe(rate);
  expectNear(add(due.quote.lines.map(({ amounts }) => amounts.total)) + creditOf(line), listed, 'a renewal');
}

const creditFor = ({ rows }, { lastPaid }) =>
  lastPaid ? creditOf(lastPaid.credits ? lastPaid : rows.get('items', lastPaid.itemId)) : 0;

/** A period that refunded credit had paid for is as much shorter, unless staff give it away. */
function noteCreditRefunded(shop, current) {
  const notes = shop.paper.subscriptions.get(current.id);
  const line = shop.rows.get('items', notes.latest);
  const money = isUndone(shop, line) ? 0 : moneyOnLine(shop.rows, line);
  const [before, left] = [money + (notes.creditFor ?? creditOf(line)), money + creditFor(shop, current)];
  if (left === before || shop.step.stops === false || notes.hadLaterBill) return;
  const days = notes.period ? daysIn(notes.period) : notes.paid.get(line.id);
  notes.givenDays -= days * (1 - left / before);
}

/** A refund takes back what its line bought, and nothing else. */
function noteRefund(shop, line, before, subscriptionId, wasUnpaid) {
  const { paper, rows, step } = shop;
  const notes = paper.subscriptions.get(subscriptionId);
  let current = rows.get('subscriptions', subscriptionId);
  while (!isRunning(current) && current.changedTo) current = rows.get('subscriptions', current.changedTo);
  paper.subscriptions.get(current.id).isRefunded = true;
  if (current.id !== subscriptionId && isRunning(current)) noteCreditRefunded(shop, current);
  if (current.id !== subscriptionId || !notes.wasRunning || step.isStopping) return;

  const isLatest = notes.latest === line.id;
  const returned = line.returned - before.returned;
  const isFailedBox = line.period && rows.get('orders', line.orderId).status === 'failed';
  if (isUndone(shop, line)) {
    const isLaterOwed = rows
      .all('dueInvoices')
      .some(
        ({ id, status, renewal }) =>
          status === 'due' &&
          renewal?.subscriptionId === subscriptionId &&
          renewal.period.to > (notes.paidTo ?? '') &&
          rows.get('orders', id)?.shippedAt,
      );
    const stops =
      isLatest &&
      !isLaterOwed &&
      creditOf(line) === 0 &&
      (step.stops ?? (wasUnpaid ? line.returned === line.quantity : !isFailedBox));
    if (stops || !isLatest)
      expect(isRunning(current), 'a refunded period stops its subscription, and no other').toBe(!stops);
    notes.givenDays += notes.paid.get(line.id);
    notes.paid.set(line.id, 0);
    return;
  }
  expect(isRunning(current), 'a period that is still paid for goes on').toBe(true);
  if (!isLatest || returned === 0 || (step.stops === false && !wasUnpaid)) return;
  const kept = line.quantity - line.returned;
  if (!line.periods) notes.seats = Math.min(notes.seats, kept);
  else if (!notes.hadLaterBill)
    notes.paid.set(line.id, notes.paid.get(line.id) - returned * notes.product.plan.count);
}

function checkTime(shop, subscription) {
  const { paper, rows } = shop;
  const notes = paper.subscriptions.get(subscription.id);
  const dues = rows
    .all('dueInvoices')
    .filter(({ renewal, status }) => status === 'due' && renewal?.subscriptionId === subscription.id);
  const covered = add([
    ...notes.paid.values(),
    notes.givenDays,
    ...dues.map(({ renewal }) => daysIn(renewal.period)),
  ]);
  const until = (instant) => daysIn({ from: subscription.startedAt, to: instant }) - notes.pausedDays;
  if (isRunning(subscription)) expect(until(subscription.renewsAt), 'days granted').toBeCloseTo(covered, 4);
  else if (notes.wasRunning && subscription.status === 'expired' && !notes.product.isSeeded)
    expect(until(subscription.endedAt), 'days served').toBeLessThanOrEqual(covered + 1e-4);

  expect(Number(subscription.goods.quantity), 'seats').toBe(notes.seats);
  const backing = add(notes.earlierLines.map((id) => moneyOnLine(rows, rows.get('items', id))));
  expect(subscription.credit, 'credit is money that the shop still has').toBeLessThanOrEqual(backing);
  if (isRunning(subscription))
    expect(
      subscription.credit + creditFor(shop, subscription),
      'credit with what it paid for',
    ).toBeLessThanOrEqual(backing);
  if (!notes.isRefunded && isRunning(subscription) && notes.credit !== undefined)
    expect(subscription.credit, 'credit in hand').toBe(notes.credit - notes.spent);
  Object.assign(notes, {
    credit: subscription.credit,
    creditFor: creditFor(shop, subscription),
    period: subscription.lastPaid?.period,
    spent: 0,
    wasRunning: isRunning(subscription),
    hadLaterBill: subscription.renewsAt !== subscription.billedTo,
  });
}

export function checkSubscriptions(shop, changed) {
  const { paper, rows, step } = shop;
  const touched = new Set(changed('subscriptions').map(({ after }) => after.id));
  for (const { before, after } of changed('subscriptions')) {
    if (after.startedAt && !before?.startedAt)
      noteStart(shop, after, paper.subscriptions.get(after.changedFrom));
    if (!before && after.changedFrom) step.change = after;
  }
  const justPaid = new Set();
  const dues = changed('dueInvoices').filter(({ after }) => after.renewal);
  const spend = (due, sign) => {
    const notes = paper.subscriptions.get(due.renewal.subscriptionId);
    notes.spent = (notes.spent ?? 0) + sign * creditOf(due.quote.lines[0]);
    touched.add(due.renewal.subscriptionId);
    return notes;
  };
  for (const { before, after } of dues) {
    if (!before) spend(after, 1);
    if (after.status === (before?.status ?? 'due')) continue;
    const notes = spend(after, 0);
    if (after.status === 'cancelled' && (after.renewal.period.to > (notes.paidTo ?? '') || after.orderNumber))
      spend(after, -1);
    if (after.status !== 'paid') continue;
    const [line] = rows.of('items', after.id);
    notes.paid.set(line.id, daysIn(after.renewal.period));
    justPaid.add(line.id);
    const isLater = ({ renewal }) =>
      renewal?.subscriptionId === after.renewal.subscriptionId &&
      renewal.period.from >= after.renewal.period.to;
    if (notes.latest !== line.id && after.renewal.period.to > (notes.paidTo ?? ''))
      notes.hadLaterBill = rows.all('dueInvoices').some(isLater);
    if (after.renewal.period.to > (notes.paidTo ?? ''))
      Object.assign(notes, { latest: line.id, paidTo: after.renewal.period.to });
  }
  const lines = new Map(changed('items').map((change) => [change.after.id, change]));
  for (const after of [...justPaid].map((id) => rows.get('items', id)))
    lines.set(after.id, { after, before: { ...after, returned: '0' } });
  for (const { before, after } of lines.values()) {
    if (!before || !(after.plan ?? after.period)) continue;
    const subscriptionId = after.plan ? after.id : rows.get('orders', after.orderId).subscriptionId;
    const notes = paper.subscriptions.get(subscriptionId);
    const isLess =
      before.returned !== after.returned ||
      before.credited.net !== after.credited.net ||
      isUndone(shop, after);
    if (!isLess || !notes?.paid.has(after.id) || notes.undone?.has(after.id)) continue;
    noteRefund(shop, after, before, subscriptionId, justPaid.has(after.id));
    if (isUndone(shop, after)) notes.undone = new Set([...(notes.undone ?? []), after.id]);
    touched.add(subscriptionId);
  }
  for (const { after } of dues.filter((change) => !change.before)) {
    const isAgain = rows
      .all('dueInvoices')
      .some(
        (other) =>
          other !== after &&
          other.renewal?.subscriptionId === after.renewal.subscriptionId &&
          other.renewal.period.from === after.renewal.period.from,
      );
    checkBill(shop, after, isAgain);
  }
  if (step.repriced) paper.subscriptions.get(step.repriced.id).price = step.repriced.price;
  if (step.change && dues.length === 0) checkChange(shop, step.change);
  for (const id of touched) if (paper.subscriptions.has(id)) checkTime(shop, rows.get('subscriptions', id));
}
