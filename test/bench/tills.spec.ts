import { expect } from '@playwright/test';
import { open } from '../support/till';
import { inStep, readTables, test } from '../support/tills';
import { p95, repeat, report } from './rig';
import { IS_QUICK } from './shops';

test.skip(IS_QUICK, 'Not in the quick run');

const SALE = { lines: [{ sku: 'SHIRT' }], payment: { method: 'cash' } };

test('from till to till', async ({ shopOf }) => {
  const [seller, { app }] = await shopOf(2);
  await open(app.page, 'Orders');
  const delays = await repeat(60, async (turn) => {
    const start = performance.now();
    const shown = app.page.waitForFunction(
      (number) => document.querySelector('[role=rowgroup]')?.textContent.includes(number),
      `ORD-${turn + 1}`,
    );
    await seller.ok('POST /api/admin/orders', SALE);
    await shown;
    return performance.now() - start;
  });
  report('A sale on one till shown on another, p95', p95(delays), 1000);
});

test('ten tills catch up', async ({ shopOf }) => {
  const tills = await shopOf(10);
  for (const { line } of tills) line.cut();
  for (const till of tills) await repeat(50, () => till.ok('POST /api/admin/orders', SALE));
  const start = performance.now();
  for (const { line } of tills) line.mend();
  await inStep(tills, 600_000);
  report('Ten tills catch up on 50 sales each', performance.now() - start);
  expect((await readTables(tills[9].app.page, ['orders'])).orders).toHaveLength(500);
});
