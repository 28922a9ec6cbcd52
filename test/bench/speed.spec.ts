import { existsSync, rmSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { runnerImport } from 'vite';
import { alias } from '../../electron.vite.config';
import { button, dialog } from '../support/till';
import { callHost } from '../support/tills';
import {
  FIRST_SALES,
  GLANCE,
  ROUNDS,
  SALES,
  documents,
  fsyncs,
  heapOver,
  importing,
  nameLists,
  orderList,
  selling,
  yearReports,
} from './measures';
import { atRest, baseline, compacted, launch, median, p95, repeat, report, yardstick } from './rig';
import { SHOPS } from './shops';

// Seeded shops are slow to make. Playwright empties test-results at each run; those in TILLBOOK_BENCH_SHOPS are used again.
const root = resolve(process.env.TILLBOOK_BENCH_SHOPS ?? 'test-results/shops');
const IMPORT_ROWS = 5000;

async function seed(folder, size) {
  // The books' modules need Vite to load, and look for the desktop's bridge as they do.
  globalThis.window = {};
  const { module } = await runnerImport('./test/bench/seed.ts', { resolve: { alias } });
  delete globalThis.window;
  await module.seedShop(folder, size);
}

async function withShop(name, work) {
  const folder = join(root, name);
  if (!existsSync(folder)) await seed(folder, SHOPS[name]);
  const rig = await launch(folder, SHOPS[name].port);
  try {
    return await work(rig, await rig.open());
  } finally {
    await rig.close();
  }
}

/** The small shop's and the large one's times, by name. They take turns, so that a slow minute falls on both. */
function inBoth(measure) {
  return withShop('small', (small) =>
    withShop('large', async (large) => {
      report('Reading into memory after the start', await atRest(large.page));
      const shops = [
        { rig: small, size: SHOPS.small, times: {} },
        { rig: large, size: SHOPS.large, times: {} },
      ];
      for (let round = 0; round < ROUNDS; round += 1)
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
  report('  against 10,000 orders', large / small, 1.5, `(${small.toFixed(1)} ms there)`, '× ');
}

const p95sOf = (shops, name) => shops.map((times) => p95(times[name]));

test.afterEach(() => report('  yardstick', yardstick()));

test('first opening', async () => {
  console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`);
  for (const name of Object.keys(SHOPS))
    await withShop(name, async (rig, time) => {
      report(`First opening of the ${name} shop`, time);
      // Made now, so that the day's automatic backup does not fall in a measure.
      const start = performance.now();
      await callHost(rig, 'backUp', { reason: 'daily' });
      report('  its backup', performance.now() - start);
      // The measures are of a shop in use, and a database is slower straight after its rebuild.
      if (SHOPS[name].orders > 0)
        await selling(rig.page, SHOPS[name], 0).then(() => orderList(rig.page, SHOPS[name], 0));
      await compacted(join(root, name));
    });
  report('Next opening of the large shop', await withShop('large', (_rig, time) => time));
});

test('selling', async () => {
  const shops = await inBoth(async (rig, size, round) => {
    const times = await selling(rig.page, size, round);
    const syncs = fsyncs(root, SALES);
    const writes = await baseline(rig, 'sales', [SALES, GLANCE]);
    return { ...times, bare: writes.map((time, index) => time + syncs[index]).slice(FIRST_SALES) };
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
});

test('lists by name', async () => {
  const shops = await inBoth(({ page }, _size, round) => nameLists(page, round));
  for (const name of Object.keys(shops[0]))
    compare(`${name} screen: key to results, p95`, p95sOf(shops, name), 50);
});

test('order list', async () => {
  const shops = await inBoth(({ page }, size, round) => orderList(page, size, round));
  for (const name of ['open', 'filter', 'search', 'scroll'])
    compare(`Order list: ${name}, p95`, p95sOf(shops, name), 100);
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

// After some use: until then, each start reads through what the rebuild has left in Chromium's files.
test('start', async () => {
  const times = await repeat(5, () =>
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
    const { invoice, job, labels, frozen } = await documents(rig.page);
    const bare = median(await baseline(rig, 'pdfs', [job, 11]));
    report(`Invoice PDF (${job.paper})`, invoice, 1.5 * bare, `(bare pdfmake ${bare.toFixed(1)} ms)`);
    report('200 labels', labels, 5000);
    report('  longest pause of the window', frozen, 200);
  }));

test('import', () =>
  withShop('large', async (rig) => {
    const [{ sequence }] = Object.values(await callHost(rig, 'readHeads', { book: 'shop' }));
    await atRest(rig.page);
    const time = await importing(rig.page, IMPORT_ROWS);
    const { inShop, inEmpty } = await baseline(rig, 'imported', sequence);
    report(
      `Import of ${IMPORT_ROWS} products`,
      time,
      2 * inShop,
      `(bare bulkAdd ${inShop.toFixed(0)} ms; ${inEmpty.toFixed(0)} ms into empty tables)`,
    );
  }));

test('restore', async () => {
  const backup = await withShop('small', async (rig) => {
    await callHost(rig, 'backUp', { reason: 'manual' });
    return join(root, 'small/snapshots', (await callHost(rig, 'readBackups')).snapshots[0].name);
  });
  const folder = join(root, 'restored');
  rmSync(folder, { recursive: true, force: true });
  const rig = await launch(folder, SHOPS.small.port);
  const { page } = rig;
  await page.goto(rig.url);
  const start = performance.now();
  await page.getByLabel('Restore from a file').setInputFiles(backup);
  await button(dialog(page), 'Restore').click({ timeout: 0 });
  await page.getByRole('heading', { name: 'A new series of numbers' }).waitFor({ timeout: 0 });
  const time = performance.now() - start;
  await expect.poll(() => page.evaluate(() => indexedDB.databases())).toHaveLength(1);
  const bare = await baseline(rig, 'wholeShop');
  await rig.close();
  report('Rebuild of 10,000 orders from a backup', time, 2 * bare, `(bare bulkAdd ${bare.toFixed(0)} ms)`);
});

test('memory', () =>
  withShop('large', async ({ page }) => {
    await atRest(page);
    const [before, half, after] = await heapOver(page, 2000, SHOPS.large);
    report('Heap after 2,000 more sales', after, 200, `(${before.toFixed(1)} MB before)`, 'MB');
    report('  growth over the second thousand', after - half, 2, '', 'MB');
  }));
