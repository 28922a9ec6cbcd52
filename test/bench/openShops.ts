import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { seed } from '../support/seededShop';
import { callHost } from '../support/tills';
import { launch } from './rig';
import { IS_QUICK, SHOPS } from './shops';

// Seeded shops are slow to make. Playwright empties test-results at each run; those in TILLBOOK_BENCH_SHOPS are used again.
export const root = resolve(
  process.env.TILLBOOK_BENCH_SHOPS ?? 'test-results/shops',
  IS_QUICK ? 'quick' : '',
);

export async function withRig(folder, port, work) {
  const rig = await launch(folder, port);
  try {
    return await work(rig);
  } finally {
    await rig.close();
  }
}

export async function withShop(name, work) {
  const folder = join(root, name);
  if (!existsSync(folder)) await seed(folder, SHOPS[name]);
  return withRig(folder, SHOPS[name].port, async (rig) => work(rig, await rig.open()));
}

export const loadingNotice = (page: Page) => page.getByText('Older orders are loading');

export const historyLoaded = (page: Page) => loadingNotice(page).waitFor({ state: 'detached', timeout: 0 });

export const backfilled = (page: Page) =>
  page.getByText('Tillbook is updating its figures').waitFor({ state: 'detached', timeout: 0 });

/** Leaves the till alone until its checkpoint is up to date and its closed files are compressed, and says how long that took. */
export async function housekept(rig) {
  const start = performance.now();
  const plainFiles = () =>
    readdirSync(join(rig.folder, 'shop/journal')).filter((name) => name.endsWith('.jsonl'));
  while (
    plainFiles().length > 1 ||
    (await callHost(rig, 'countSinceCheckpoint', { book: 'shop' })).entries >= 200
  )
    await sleep(500);
  return performance.now() - start;
}
