import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { DAY } from '@shared/online/timing';
import { apiOf } from '../support/api';
import { ROOT_FLAGS, packagedApp, serve, test } from '../support/app';
import { addFreeLine, button, open, openSettings, pressFor, ready, region, setUpShop } from '../support/till';
import { callHost, readTables } from '../support/tills';

const SALE = { lines: [{ name: 'Tea', unitPrice: '12345', quantity: 1 }], payment: { method: 'cash' } };
const journalOf = (app) => join(app.folder, 'shop/journal/0000000001.jsonl');

/** There must be some, or a test would go on with nothing harmed. */
function filesIn(folder, ending = '') {
  const files = readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile() && path.endsWith(ending));
  expect(files).not.toEqual([]);
  return files;
}

const logOf = ({ folder }) => readFile(join(folder, 'logs/tillbook.log'), 'utf8').catch(() => '');

async function shopWithSales(app) {
  const api = await apiOf(app);
  const sell = async () => (await api.ok('POST /api/admin/orders', SALE)).invoiceNumber;
  await setUpShop(await app.start());
  for (let count = 0; count < 5; count += 1) await sell();
  const expectWhole = async (next) => {
    expect(await sell()).toBe(next);
    expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
  };
  return { api, expectWhole };
}

test.describe('the desktop app', () => {
  test.use({ shell: 'electron' });

  test('IndexedDB is deleted, corrupted, and then cut short', async ({ app }) => {
    const { expectWhole } = await shopWithSales(app);
    const database = join(app.folder, 'chromium/IndexedDB');
    const harms = [
      () => rmSync(database, { recursive: true }),
      () =>
        filesIn(database).forEach((path) =>
          writeFileSync(path, Buffer.alloc(statSync(path).size, 'rubbish')),
        ),
      () => filesIn(database, '.log').forEach((path) => truncateSync(path, statSync(path).size >> 1)),
    ];
    for (const [index, harm] of harms.entries()) {
      await app.kill();
      harm();
      await ready(await app.start());
      await expectWhole(`HD-${6 + index}`);
    }
  });

  test('the journal’s last entry is torn, and then one in its middle is altered', async ({ app }) => {
    const { expectWhole } = await shopWithSales(app);
    await app.kill();
    appendFileSync(journalOf(app), '{"hash":"12ab');
    await expect((await app.start()).getByText('A half-written entry')).toBeVisible();
    await expectWhole('HD-6');

    await app.kill();
    writeFileSync(journalOf(app), readFileSync(journalOf(app), 'utf8').replace('12345', '10000'));
    const page = await app.start();
    await openSettings(page, 'Backups');
    await button(page, 'Verify the books').click();
    await expect(page.getByText('The journal is altered or missing at entry 2.')).toBeVisible();
    await button(page, 'Repair').click();
    await expect(page.getByText('Everything agrees.')).toBeVisible();
    await expectWhole('HD-7');
  });

  test('a second instance leaves, and a crashed window comes back with its cart', async ({ app }) => {
    const { api, expectWhole } = await shopWithSales(app);
    const env = { ...process.env, TILLBOOK_DATA: app.folder };
    expect(await once(spawn(packagedApp!, [...ROOT_FLAGS, '--disable-gpu'], { env }), 'exit')).toEqual([
      0,
      null,
    ]);
    await expect(serve(['out/main/web.cjs', '--port', '0', '--no-open'], env)).rejects.toThrow(app.folder);

    await addFreeLine(app.page, 'Unfinished', '500');
    await expect
      .poll(async () => JSON.stringify(await readTables(app.page, ['local'])))
      .toContain('Unfinished');
    const session = await app.page.context().newCDPSession(app.page);
    const crashed = app.page.waitForEvent('crash');
    session.send('Page.crash').catch(() => {});
    await crashed;
    await expect.poll(() => logOf(app)).toContain('renderer');
    await expect.poll(async () => (await api.send('GET /api/admin/verify')).status).toBe(200);
    await expectWhole('HD-6');
    await expect(region(await app.restart(), 'Cart')).toContainText('Unfinished');
  });
});

test('an altered journal with no database is repaired from an automatic backup, or else refused by name', async ({
  app,
}) => {
  const { expectWhole } = await shopWithSales(app);
  const alter = () =>
    writeFileSync(journalOf(app), readFileSync(journalOf(app), 'utf8').replace('12345', '10000'));
  await callHost(app, 'backUp', { reason: 'manual' });
  await app.kill();
  alter();
  await ready(await app.start());
  await expectWhole('HD-6');

  await app.kill();
  alter();
  rmSync(join(app.folder, 'snapshots'), { recursive: true });
  await expect((await app.start()).getByRole('alert')).toContainText('entry 2');
});

/** The fault stops a sale with its cause, and once it is put right the same sale stands. */
async function expectHalt(app, expectWhole, cause, cure) {
  await addFreeLine(app.page, 'Tea', '500');
  await pressFor(app.page, 'F9');
  await app.page.keyboard.press('Enter');
  await expect(app.page.getByRole('dialog', { name: 'The last step is not saved yet' })).toContainText(cause);
  cure();
  await button(app.page, 'Try again').click();
  await expect(app.page.getByText('The last step is not saved yet')).toHaveCount(0);
  await ready(await app.restart());
  await expectWhole('HD-7');
}

test('the data folder is full', async ({ app }) => {
  test.skip(process.platform !== 'linux', 'The limit is set with prlimit');
  const { expectWhole } = await shopWithSales(app);
  const limit = (bytes) => execFileSync('prlimit', [`--pid=${app.pid}`, `--fsize=${bytes}:unlimited`]);
  limit(statSync(journalOf(app)).size + 100);
  await expectHalt(app, expectWhole, 'is full', () => limit('unlimited'));
});

test('the data folder is read-only', async ({ app }) => {
  test.skip(process.platform !== 'linux', 'The permissions are those of Linux');
  // Root may write anywhere, unless it gives that right up.
  if (process.getuid() === 0) app.wrapper = ['setpriv', '--bounding-set=-dac_override'];
  const { expectWhole } = await shopWithSales(app);
  const permit = (mode) => execFileSync('chmod', ['-R', mode, app.folder]);
  permit('a-w');
  await expectHalt(app, expectWhole, 'not allowed to write', () => permit('u+w'));
});

test('the clock is set back a day', async ({ app }) => {
  const { expectWhole } = await shopWithSales(app);
  const page = await app.restart((starting) => starting.clock.install({ time: Date.now() - DAY }));
  await expect(page.getByText('clock is behind the last entry')).toBeVisible();
  await expectWhole('HD-6');
  await ready(await app.restart());
  await expectWhole('HD-7');
});

test('a screen that crashes keeps the cart and offers a way back', async ({ app }) => {
  const page = await app.start();
  await setUpShop(page);
  await addFreeLine(page, 'Unfinished', '500');
  await page.route('**/StockScreen-*.js', (route) => route.abort());
  await open(page, 'Stock');
  await button(page, 'Back to selling').click();
  await expect(region(page, 'Cart')).toContainText('Unfinished');
  await expect.poll(() => logOf(app)).toContain('screen TypeError');
  app.forgiveErrors(/net::ERR_FAILED|Failed to fetch dynamically imported module.*StockScreen/);
});
