import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from '@playwright/test';
import { MINUTE } from '@shared/online/timing';
import fc from 'fast-check';
import { apiOf } from '../support/api';
import { test } from '../support/app';
import { filesWith } from '../support/folderText';
import { seed } from '../support/seededShop';
import { ready } from '../support/till';
import { callHost, readTables } from '../support/tills';
import { cutPower, flushAll } from './disk.cjs';

const ROUNDS = Math.ceil(Number(process.env.TILLBOOK_KILLS ?? 200) / 40);
const ORDERS = 360;
const PHONE = '0912345678';
const SALE = { lines: [{ sku: 'SP1' }], payment: { method: 'cash' } };

let template;
test.beforeAll(async () => {
  template = mkdtempSync(join(tmpdir(), 'tillbook-'));
  await seed(template, { orders: ORDERS, products: 20, customers: 20, years: 1 });
});
test.afterAll(() => rmSync(template, { recursive: true }));

const isAlive = (pid) => existsSync(`/proc/${pid}`);
/** Lets the time pass after which a till is at rest. */
const rest = ({ page }) => page.clock.fastForward(MINUTE / 4);
const hasCheckpoint = ({ folder }) => existsSync(join(folder, 'shop/checkpoint/current.json'));
const isCompressed = ({ folder }) => !readdirSync(join(folder, 'shop/journal')).includes('0000000001.jsonl');

test.describe('a power cut, which drops every write that was not flushed', () => {
  test.skip(process.platform !== 'linux', 'The disk is watched through /proc');

  /** The paths whose flushes, renames and removals are counted, and the first and last count to die at. */
  const MOMENTS = {
    selling: ['journal/\\d+\\.jsonl$', 4, 9],
    compression: ['journal/0000000001', 1, 3],
    'a checkpoint': ['checkpoint', 1, 60],
    'the switch to a checkpoint': ['checkpoint/current', 1, 2],
    'an erasure from the journal': ['jsonl\\.new|erasures', 1, 4],
    'an erasure from the backups': ['snapshots', 1, 4],
  };
  const cases = Object.entries(MOMENTS).flatMap(([moment, [paths, min, max]]) =>
    fc
      .sample(fc.noBias(fc.integer({ min, max })), { seed: 18, numRuns: ROUNDS })
      .map((count, round) => ({ moment, paths, count, round })),
  );

  for (const [place, { moment, paths, count, round }] of cases.entries())
    test(`during ${moment} loses nothing that was confirmed (${round + 1})`, async ({ app }, info) => {
      const api = await apiOf(app);
      const disk = mkdtempSync(join(tmpdir(), 'tillbook-disk-'));
      const start = async () => ready(await app.start((page) => page.clock.install()));
      cpSync(template, app.folder, { recursive: true });
      flushAll(disk, app.folder);
      if (moment.includes('erasure')) writeFileSync(join(disk, 'paused'), '');
      const usual = app.env;
      const NODE_OPTIONS = `--require ${JSON.stringify(resolve('test/faults/disk.cjs'))}`;
      app.env = { ...usual, NODE_OPTIONS, TILLBOOK_DISK: disk, TILLBOOK_DIE_AT: `${count} ${paths}` };
      await start();
      info.annotations.push({ type: 'dies at', description: app.env.TILLBOOK_DIE_AT });

      const confirmed = [
        await api.ok('POST /api/admin/orders', { ...SALE, customer: { name: 'Quỳnh', phone: PHONE } }),
      ];
      const erase = `POST /api/admin/customers/${confirmed[0].customer.id}/erase`;
      const untilDead = (error) => expect(error.code).toMatch(/^(ECONNRESET|ECONNREFUSED|EPIPE)$/);
      const sellOn = async () => {
        for (let sale = 0; sale < 10; sale += 1) confirmed.push(await api.ok('POST /api/admin/orders', SALE));
      };
      if (moment === 'selling') await sellOn().catch(untilDead);
      else if (moment.includes('erasure')) {
        await callHost(app, 'backUp', { reason: 'manual' });
        rmSync(join(disk, 'paused'));
        await api.ok(erase, {}).catch(untilDead);
      } else await rest(app);
      await expect.poll(() => isAlive(app.pid), { timeout: 60_000 }).toBe(false);
      await app.kill();
      app.forgiveErrors(/net::ERR_|Failed to fetch/);
      cutPower(disk, app.folder, (place + round) % 2 === 0);
      rmSync(disk, { recursive: true });

      app.env = usual;
      await start();
      for (const { id, invoiceNumber } of confirmed)
        expect(await api.ok(`GET /api/admin/orders/${id}`)).toMatchObject({ invoiceNumber });
      // What was cut short is finished with nobody's help.
      await rest(app);
      await expect.poll(() => hasCheckpoint(app) && isCompressed(app), { timeout: 60_000 }).toBe(true);
      await expect
        .poll(() => filesWith(app.folder, [PHONE.slice(1)]).length === 0)
        .toBe(moment.includes('erasure'));
      await app.kill();
      await start();
      expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
      expect((await readTables(app.page, ['orders'])).orders).toHaveLength(ORDERS + confirmed.length);
    });
});

test.describe('the desktop app', () => {
  test.use({ shell: 'electron' });

  /** Reloads the window with some of `local` changed, and kills the app in the middle of a write to the database. */
  async function killAt(app, changes, [store, method, key], count) {
    const { page } = app;
    await page.addInitScript(
      (trap) => {
        const real = IDBObjectStore.prototype[trap.method];
        IDBObjectStore.prototype[trap.method] = function (...written) {
          if (
            this.name === trap.store &&
            (!trap.key || written.includes(trap.key)) &&
            (trap.count -= 1) === 0
          )
            for (console.info('Trapped'); ;);
          return real.apply(this, written);
        };
      },
      { store, method, key, count },
    );
    const trapped = page.waitForEvent('console', {
      predicate: (message) => message.text() === 'Trapped',
      timeout: 60_000,
    });
    await page.evaluate(async (values) => {
      const [{ name }] = await indexedDB.databases();
      const db = await new Promise(
        (done) => (indexedDB.open(name).onsuccess = ({ target }) => done(target.result)),
      );
      const transaction = db.transaction('local', 'readwrite');
      for (const [field, value] of Object.entries(values)) transaction.objectStore('local').put(value, field);
      transaction.oncomplete = () => location.reload();
    }, changes);
    await trapped;
    await app.kill();
  }

  test('is killed during an upgrade, a backfill and the loading of a checkpoint, and carries on', async ({
    app,
  }) => {
    test.slow();
    const api = await apiOf(app);
    cpSync(template, app.folder, { recursive: true });
    await ready(await app.start());
    await expect.poll(() => hasCheckpoint(app), { timeout: 90_000 }).toBe(true);
    const numbers = [];
    for (const [changes, trap, count] of [
      [{ layout: null }, ['pendingParts', 'delete'], 3],
      [{ layout: null }, ['orders', 'put'], 150],
      [{ layout: 2 }, ['local', 'put', 'layout'], 1],
      [{ layout: 2 }, ['sums', 'put'], 300],
    ]) {
      numbers.push((await api.ok('POST /api/admin/orders', SALE)).invoiceNumber);
      await killAt(app, changes, trap, count);
      await ready(await app.start());
      expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
    }
    const { documents, orders } = await readTables(app.page, ['documents', 'orders']);
    expect(documents.map(({ number }) => number)).toEqual(expect.arrayContaining(numbers));
    expect(orders).toHaveLength(ORDERS + 4);
    expect(await api.ok('GET /api/admin/orders/ORD-7')).toMatchObject({ invoiceNumber: 'HD-7' });
  });
});
