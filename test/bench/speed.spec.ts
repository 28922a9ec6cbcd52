import { cpSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { test } from '@playwright/test';
import { App, packagedApp } from '../support/app';
import { callHost } from '../support/tills';
import {
  documents,
  fsyncs,
  heapOver,
  importing,
  nameLists,
  openOrders,
  orderList,
  yearProfit,
  yearReports,
} from './measures';
import {
  atRest,
  baseline,
  compacted,
  median,
  noteInputs,
  p95,
  repeat,
  report,
  timed,
  yardstick,
} from './rig';
import { backfilled, historyLoaded, housekept, root, withShop } from './openShops';
import { GLANCE, ROUNDS, SALES, sales, scanSearchPay, selling } from './selling';
import { IS_QUICK, SHOPS } from './shops';

const IMPORT_ROWS = 5000;
const BACK_TO_BACK = 50;

/** The small shop's and the large one's times, by name. They take turns, so that a slow minute falls on both. */
function inBoth(measure, rounds = ROUNDS) {
  return withShop('small', (small) =>
    withShop('large', async (large) => {
      report('Reading into memory after the start', await atRest(large.page));
      const shops = [
        { rig: small, size: SHOPS.small, times: {} },
        { rig: large, size: SHOPS.large, times: {} },
      ];
      for (let round = 0; round < rounds; round += 1)
        for (const { rig, size, times } of shops) {
          await atRest(rig.page);
          for (const [name, more] of Object.entries(await measure(rig, size, round)))
            (times[name] ??= []).push(...more);
        }
      return shops.map(({ times }) => times);
    }),
  );
}

/** Holds the large shop to a limit, and to 1.5 times the small one. */
function compare(name, [small, large], limit, beside = '') {
  report(name, large, limit, beside);
  report('  against the small shop', large / small, 1.5, `(${small.toFixed(1)} ms there)`, '× ');
}

/** The time of a bare write of each of the last sales' rows, with an fsync. */
async function bareSales(rig, count, pause) {
  const syncs = fsyncs(root, count);
  return (await baseline(rig, 'sales', [count, pause])).map((time, index) => time + syncs[index]);
}

const p95sOf = (shops, name) => shops.map((times) => p95(times[name]));

test.afterEach(() => report('  yardstick', yardstick()));

test('first opening', async () => {
  console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`);
  for (const name of Object.keys(SHOPS))
    await withShop(name, async (rig, time) => {
      report(`First opening of the ${name} shop`, time);
      report('  its backfill, if an earlier version made it', await timed(() => backfilled(rig.page)));
      // Done now, so that the first checkpoint and the day's automatic backup do not fall in a measure.
      report('  its checkpoint and compression', await housekept(rig));
      const start = performance.now();
      await callHost(rig, 'backUp', { reason: 'daily' });
      report('  its backup', performance.now() - start);
      await compacted(join(root, name));
    });
  report('Next opening of the large shop', await withShop('large', (_rig, time) => time));
});

test('the first of each, straight after a start', () =>
  withShop('large', async ({ page }) => {
    const { scan, pay } = await sales(page, SHOPS.large, { from: 500, count: 1, pause: GLANCE });
    report('First scan', scan[0]);
    report('First pay', pay[0]);
    report('Order list: first opening', await openOrders(page), 150);
  }));

test('selling', async () => {
  const shops = await inBoth(async (rig, size, round) => {
    const times = await selling(rig.page, size, round);
    return { ...times, bare: await bareSales(rig, SALES, GLANCE) };
  });
  const [, bare] = p95sOf(shops, 'bare');
  compare('Scan to line shown, p95', p95sOf(shops, 'scan'), 33);
  compare('Key to products, p95', p95sOf(shops, 'products'), 50);
  compare('Key to customers, p95', p95sOf(shops, 'customers'), 50);
  compare(
    'Pay to confirmed on disk, p95',
    p95sOf(shops, 'pay'),
    3 * bare,
    `(bare write and fsync ${bare.toFixed(1)} ms)`,
  );
  report('  to the empty cart, p95', p95sOf(shops, 'shown')[1]);
});

test('sales back to back', () =>
  withShop('large', async (rig) => {
    await atRest(rig.page);
    const { pay } = await sales(rig.page, SHOPS.large, { from: 600, count: BACK_TO_BACK, pause: 0 });
    const bare = p95(await bareSales(rig, BACK_TO_BACK, 0));
    report(
      `Pay, ${BACK_TO_BACK} sales with no pause, p95`,
      p95(pay),
      3 * bare,
      `(bare write and fsync ${bare.toFixed(1)} ms)`,
    );
  }));

test('with the CPU slowed four times', () =>
  withShop('large', async ({ page, context }) => {
    await atRest(page);
    await (await context.newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: 4 });
    for (const [name, times] of Object.entries(await scanSearchPay(page, SHOPS.large)))
      report(`Slowed CPU: ${name}, p95`, p95(times));
  }));

test('in the packaged app', async ({ browser }) => {
  test.skip(!packagedApp, 'TILLBOOK_APP is not set');
  // It loads a database of its own from the checkpoint, which the quick run has time for only in the small shop.
  const name = IS_QUICK ? 'small' : 'large';
  await withShop(name, () => {});
  const app = new App(browser, 'electron');
  try {
    cpSync(join(root, name, 'shop'), join(app.folder, 'shop'), { recursive: true });
    const page = await app.start();
    await page.locator('.tile').first().waitFor({ timeout: 0 });
    await historyLoaded(page);
    await page.evaluate(noteInputs);
    await atRest(page);
    for (const [measure, times] of Object.entries(await scanSearchPay(page, SHOPS[name])))
      report(`Packaged, ${SHOPS[name].orders} orders: ${measure}, p95`, p95(times));
  } finally {
    await app.remove();
  }
});

test('lists by name', async () => {
  const shops = await inBoth(({ page }, _size, round) => nameLists(page, round));
  for (const name of Object.keys(shops[0]))
    compare(`${name} screen: key to results, p95`, p95sOf(shops, name), 50);
});

test('order list', async () => {
  const shops = await inBoth(({ page }, size, round) => orderList(page, size, round));
  for (const [name, limit] of Object.entries({ open: 150, filter: 50, search: 50, scroll: 100 }))
    compare(`Order list: ${name}, p95`, p95sOf(shops, name), limit);
});

test('reports', async () => {
  const slowest = (await inBoth(({ page }) => yearReports(page))).map(
    (times) =>
      Object.keys(times)
        .map((name) => ({ name, time: median(times[name]) }))
        .toSorted((a, b) => b.time - a.time)[0],
  );
  compare(
    'The slowest report of a year',
    slowest.map(({ time }) => time),
    300,
    `(${slowest[1].name})`,
  );
});

test('profit', async () => {
  // The first opening is shown apart, so a median needs more than one.
  const shops = await inBoth(({ page }) => yearProfit(page), Math.max(2, ROUNDS));
  compare(
    'This year’s profit',
    shops.map(({ profit }) => median(profit)),
    300,
    `(first ${shops[1].profit[0].toFixed(0)} ms)`,
  );
});

test('start', async () => {
  const times = await repeat(IS_QUICK ? 3 : 5, () =>
    repeat(3, (index) => withShop(Object.keys(SHOPS)[index], (_rig, time) => time)),
  );
  const [empty, small, large] = [0, 1, 2].map((index) => median(times.map((round) => round[index])));
  compare(
    'Start to first sale possible',
    [small, large],
    Math.min(2000, 1.5 * empty),
    `(empty shop ${empty.toFixed(0)} ms)`,
  );
});

test('documents', () =>
  withShop('large', async (rig) => {
    await atRest(rig.page);
    const { invoices, job, labels, frozen } = await documents(rig.page);
    const bare = median(await baseline(rig, 'pdfs', [job, invoices.length]));
    report(
      `Invoice PDF (${job.paper})`,
      median(invoices),
      1.5 * bare,
      `(bare pdfmake ${bare.toFixed(1)} ms)`,
    );
    report('  the first one', invoices[0]);
    report('200 labels', labels, 5000);
    report('  longest pause of the window', frozen, 200);
  }));

test('import', () =>
  withShop('large', async (rig) => {
    const [{ sequence }] = Object.values(await callHost(rig, 'readHeads', { book: 'shop' }));
    await atRest(rig.page);
    const time = await importing(rig.page, IMPORT_ROWS);
    const bare = await baseline(rig, 'imported', sequence);
    report(`Import of ${IMPORT_ROWS} products`, time, 2 * bare, `(bare bulkAdd ${bare.toFixed(0)} ms)`);
  }));

test('import of a large catalogue', async () => {
  const [small, large] = IS_QUICK ? [200, 2000] : [2000, 20_000];
  const times = [];
  for (const rows of [small, large])
    await withShop('empty', async ({ page }) => {
      await atRest(page);
      times.push(await importing(page, rows));
    });
  report(`Import of ${large} products`, times[1], 12 * times[0], `(${small} take ${times[0].toFixed(0)} ms)`);
});

test('memory', () =>
  withShop('large', async ({ page }) => {
    await atRest(page);
    const count = IS_QUICK ? 50 : 2000;
    const [before, half, after] = await heapOver(page, count, SHOPS.large);
    report(`Heap after ${count} more sales`, after, 200, `(${before.toFixed(1)} MB before)`, 'MB');
    report('  growth over the second half', after - half, 2, '', 'MB');
  }));
