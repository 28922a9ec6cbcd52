// What a shopkeeper would note on paper. Nothing here comes from the product.

export const DAY = 86_400_000;
export const PERIOD_DAYS = 30;
export const TRIAL_DAYS = 7;
export const LIMIT = 0.1;
/** How many pieces are in a case of any of the goods. */
export const CASE = 6;

export const POINTS = { spendPerPoint: 1000, pointWorth: 20 };
/** The price of the first of the goods from some quantity, while its list is on. */
export const BREAK = { from: 3, price: 30_000 };

export const add = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
export const bump = (sums, key, amount) => (sums[key] = (sums[key] ?? 0) + amount);

/** A small seeded generator (mulberry32), so that a failing run can be repeated. */
export function dice(seed) {
  let state = seed;
  const roll = (sides) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % sides;
  };
  return { roll, pick: (options) => options[roll(options.length)] };
}

/** The rows that the tills' journals hold, and what each step changed in them. */
export function journalRows() {
  const tables = new Map();
  const table = (name) => tables.get(name) ?? tables.set(name, new Map()).get(name);
  const ofOrder = new Map();
  let changes = new Map();
  const rows = {
    entries: 0,
    get: (name, id) => table(name).get(id),
    all: (name) => [...table(name).values()],
    of: (name, orderId) => [...(ofOrder.get(`${name} ${orderId}`)?.values() ?? [])],
    take({ writes, command }) {
      if (command !== 'giveHold') rows.entries += 1;
      for (const { table: name, put, remove } of writes) {
        for (const id of remove) {
          ofOrder.get(`${name} ${table(name).get(id)?.orderId}`)?.delete(id);
          table(name).delete(id);
        }
        for (const after of put) {
          const key = `${name} ${after.id}`;
          changes.set(key, {
            name,
            before: changes.has(key) ? changes.get(key).before : table(name).get(after.id),
            after,
          });
          table(name).set(after.id, after);
          const group = `${name} ${after.orderId}`;
          if (after.orderId) ofOrder.set(group, (ofOrder.get(group) ?? new Map()).set(after.id, after));
        }
      }
    },
    /** What has changed since the last call, by table. */
    changes() {
      const all = [...changes.values()];
      changes = new Map();
      return (name) => all.filter((change) => change.name === name);
    },
  };
  return rows;
}

export const signed = ({ kind, totals }) => (kind === 'invoice' ? totals.total : -totals.total);
export const isOpen = ({ status }) => !['cancelled', 'failed', 'refunded'].includes(status);
export const isRunning = ({ status }) =>
  ['trialing', 'active', 'awaiting_renewal', 'paused'].includes(status);

/** What an order's papers charge, less the money that the shop has kept for it. */
export function owedOn(rows, order) {
  const charged = order.invoice
    ? add(rows.of('documents', order.id).map(signed))
    : isOpen(order)
      ? order.totals.total
      : 0;
  const moved = ({ status, total }) => ({ succeeded: total, refunded: -total })[status] ?? 0;
  return charged - order.writtenOff - add(rows.of('transactions', order.id).map(moved));
}

export const refundsOnTheWay = (rows, orderId) =>
  add(
    rows
      .of('refunds', orderId)
      .map(({ status, amount }) => (['pending', 'processing'].includes(status) ? amount : 0)),
  );

/** The money that is still on a plan's line, less any credit at another tax rate that stands beside it. */
export function moneyOnLine(rows, line) {
  const own = rows
    .of('items', line.orderId)
    .filter((item) => item.id === line.id || item.amounts.subtotal < 0);
  return add(own.map(({ amounts, credited }) => amounts.total - credited.net - credited.tax));
}

export const shopDay = (at) => new Date(Date.parse(at) + 7 * 3_600_000).toISOString().slice(0, 10);

export function newPaper({ currency, pricesIncludeTax, loyalty }) {
  const paper = {
    now: Date.parse('2026-11-01T03:00:00Z'),
    scale: currency === 'VND' ? 1 : 1000,
    pricesIncludeTax,
    rates: [{ from: '2000-01-01', percent: '8' }],
    /** Where money is: each drawer, the bank, the gateway, the carrier, and fees and expenses that have gone. */
    holds: {},
    /** By account: what has moved for no order, other than in a drawer. */
    slips: {},
    /** By customer: their debt from before as it was stated and as it is now, their store credit, and points spent. */
    openingDebt: {},
    oldDebt: {},
    credit: {},
    pointsSpent: {},
    givesPoints: Boolean(loyalty),
    hasBreak: false,
    /** From customers, less what went back to them. */
    takings: 0,
    /** By variant: what is really on the shelf, and what has gone missing since the last count. */
    shelf: {},
    missing: {},
    /** By variant, in the open stock-take: how much was missing when it was counted. */
    counted: new Map(),
    /** By supplier's name: what the shop owes. */
    owed: {},
    /** By delivery or return, and variant: what the goods were worth. */
    values: new Map(),
    /** By order: how many of each variant the customer is to get or has. */
    pieces: new Map(),
    /** By order: how many of each variant the customer has sent back, and nobody has checked in. */
    inPost: new Map(),
    /** By subscription: its seats, price and credit, and the days that it was paused or was given. */
    subscriptions: new Map(),
    offers: new Set(),
    /** By number: a marketplace's orders, as its latest export has them. */
    market: new Map(),
    rateOn: (product, at) =>
      product.isTaxed ? Number(paper.rates.findLast(({ from }) => from <= shopDay(at)).percent) : 0,
    takeIn(place, amount) {
      bump(paper.holds, place, amount);
      paper.takings += amount;
    },
  };
  return paper;
}
