import { cpSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Page, expect, test } from '@playwright/test';
import { MINUTE, SECOND } from '@shared/online/timing';
import { postgresPrograms, startPostgres } from '../support/postgres';
import { button, dialog, ready } from '../support/till';
import { callHost, joinFromScreens } from '../support/tills';
import { backfilled, housekept, loadingNotice, root, withRig, withShop } from './openShops';
import { atRest, compacted, p95, report, timed, yardstick } from './rig';
import { GLANCE, payCart, sales } from './selling';
import { IS_QUICK, SHOPS, barcodeOf } from './shops';

const { large, small } = SHOPS;
const FIRST_SALE = 30 * SECOND;
const A_DAY = 200;

test.skip(IS_QUICK, 'Not in the quick run');
test.afterEach(() => report('  yardstick', yardstick()));

const bytesIn = (...path) =>
  readdirSync(join(...path), { recursive: true })
    .map((name) => statSync(join(...path, name)))
    .reduce((total, stats) => total + (stats.isFile() ? stats.size : 0), 0);

async function scanOne(page: Page, product = 1) {
  await page.keyboard.insertText(barcodeOf(product));
  await page.keyboard.press('Enter');
  await page.locator('.cart-lines li').first().waitFor({ timeout: 0 });
}

const sellOne = (page: Page, product?) => scanOne(page, product).then(() => payCart(page, 0, MINUTE));

/** From the host's start to the empty cart after one sale. */
const firstSale = async (rig) => (await rig.open()) + (await timed(() => sellOne(rig.page)));

/** Runs work on a new computer, whose data folder starts as a copy of some of another's. */
async function onNewComputer(port, [from, ...parts], work) {
  const folder = join(root, 'new');
  rmSync(folder, { recursive: true, force: true });
  for (const part of parts) cpSync(join(from, part), join(folder, part), { recursive: true });
  await withRig(folder, port, work);
  rmSync(folder, { recursive: true });
}

test('room on disk, and the daily backup', () =>
  withShop('large', async (rig) => {
    await housekept(rig);
    // The daily backup is made in the same way, but only when it is due.
    const backUp = () => callHost(rig, 'backUp', { reason: 'migration' });
    await backUp();
    await compacted(rig.folder);
    const [books, first] = [bytesIn(rig.folder, 'shop'), bytesIn(rig.folder, 'snapshots')];
    const [journal, database] = [
      bytesIn(rig.folder, 'shop/journal'),
      bytesIn(rig.folder, 'profile/Default/IndexedDB'),
    ];
    report(
      'Journal and checkpoint, an order',
      books / large.orders,
      2000,
      `(journal ${(journal / 1e6).toFixed(0)} MB)`,
      'B ',
    );
    report('Database, an order', database / large.orders, 8000, '', 'B ');

    for (let sale = 0; sale < A_DAY; sale += 1) await sellOne(rig.page, (sale * 97) % large.products);
    report(`Checkpoint after ${A_DAY} sales, from the last`, await housekept(rig), MINUTE);
    report('The day’s backup', await timed(backUp), 2 * SECOND);
    const added = bytesIn(rig.folder, 'snapshots') - first;
    report('  what it added', added / 1e6, Infinity, '', 'MB');
    const all = bytesIn(rig.folder, 'shop') + 21 * added;
    report('  22 such backups, against the books', all / books, 2, `(${(all / 1e6).toFixed(0)} MB)`, '× ');
  }));

test('a crash between the database and the disk', async () => {
  const folder = join(root, 'large');
  await withShop('large', async ({ page }) => atRest(page));
  const ordinary = await withRig(folder, large.port, async (rig) => {
    const time = await firstSale(rig);
    await rig.page.route('**/appendJournal', (route) => route.abort());
    await scanOne(rig.page);
    await rig.page.keyboard.press('F9');
    await rig.page.locator('[role=dialog] [data-autofocus]:focus').press('Enter');
    await rig.page.getByText('The last step is not saved yet').waitFor();
    return time;
  });
  await withRig(folder, large.port, async (rig) => {
    report(
      'First sale after that crash',
      await firstSale(rig),
      ordinary + 2 * SECOND,
      `(ordinarily ${ordinary.toFixed(0)} ms)`,
    );
    await button(rig.page.getByRole('alert'), /./).click();
  });
});

test('IndexedDB is lost', async () => {
  const empty = await withShop('empty', (_rig, time) => time);
  await withShop('small', housekept);
  await onNewComputer(small.port, [join(root, 'small'), 'shop'], async (rig) =>
    report(
      `First sale with no database, ${small.orders} orders`,
      await firstSale(rig),
      5 * empty,
      `(empty shop ${empty.toFixed(0)} ms)`,
    ),
  );
  await withShop('large', housekept);
  await onNewComputer(large.port, [join(root, 'large'), 'shop'], async (rig) => {
    const start = performance.now();
    report('First sale with no database', await firstSale(rig), FIRST_SALE);
    const pays = [];
    for (let from = 0; await loadingNotice(rig.page).isVisible(); from += 1) {
      pays.push(...(await sales(rig.page, large, { from, count: 1, pause: GLANCE })).pay);
      await sleep(3 * SECOND);
    }
    report('All history back', performance.now() - start, 6 * MINUTE);
    report('  pay meanwhile, p95', p95(pays), 150, `(${pays.length} sales)`);
  });
});

test('a restore on a new computer', async () => {
  await withShop('large', (rig) => callHost(rig, 'exportBackup', { passphrase: '' }));
  await onNewComputer(large.port, [], async ({ page, url }) => {
    await page.goto(url);
    const time = await timed(async () => {
      await page.getByLabel('Restore from a file').setInputFiles(join(root, 'large/export.part'));
      await button(dialog(page), 'Restore').click({ timeout: 0 });
      await button(page, 'Start selling').click({ timeout: 0 });
      await ready(page);
      await sellOne(page);
    });
    report('First sale after choosing a backup', time, FIRST_SALE);
  });
  rmSync(join(root, 'large/export.part'));
});

test('a new till', async () => {
  test.skip(!postgresPrograms, 'PostgreSQL is not installed');
  const hub = await startPostgres();
  await withShop('large', async (rig) => {
    // The first sync is longer than a request may take, and goes on without it.
    callHost(rig, 'connectHub', { url: hub.url, certificate: '' }).catch(() => {});
    const isSent = () => hub.sql('SELECT count(*) FROM tillbook_checkpoint').catch(() => '');
    report(
      'Sending the shop to a new hub',
      await timed(() => expect.poll(isSent, { timeout: 0, intervals: [SECOND] }).toBe('1')),
    );
    await callHost(rig, 'leaveHub');
  });
  await onNewComputer(large.port, [], async ({ page, url }) => {
    await page.goto(url);
    const time = await timed(() => joinFromScreens(page, hub.url, 'New').then(() => sellOne(page)));
    report('First sale on a new till', time, FIRST_SALE);
  });
  await hub.close();
});

test('an upgrade', async () => {
  const released = process.env.TILLBOOK_BENCH_RELEASED;
  test.skip(!released, 'TILLBOOK_BENCH_RELEASED is not set');
  await onNewComputer(large.port, [released, '.'], async (rig) => {
    report('First sale after an upgrade', await firstSale(rig), FIRST_SALE);
    report('  until its reports are back', await timed(() => backfilled(rig.page)));
  });
});
