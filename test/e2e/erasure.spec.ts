import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { filesWith } from '../support/folderText';
import { button, dialog, field, open, openOrder, ready } from '../support/till';
import { callHost, inStep, readTables, test } from '../support/tills';

const DETAILS = ['Quỳnh', '912345678', 'Hẻm Cụt'];
const customer = {
  name: 'Quỳnh',
  phone: '0912345678',
  address: { street: '5 Hẻm Cụt', province: 'Hồ Chí Minh' },
};

test('the owner erases a customer from both tills, the hub and the backups', async ({
  shopOf,
  hub,
  newApp,
}) => {
  const tills = await shopOf(2);
  const [a, b] = tills;
  const { page } = a.app;
  const stick = mkdtempSync(join(tmpdir(), 'tillbook-stick-'));
  const order = await b.ok('POST /api/admin/orders', {
    lines: [{ sku: 'SHIRT' }],
    customer,
    shipping: { amount: '0' },
  });
  await inStep(tills);
  await callHost(a.app, 'setSecondFolder', { path: stick });
  const atHub = () => hub.sql(`SELECT count(*) FROM tillbook_entries WHERE line ~ '${DETAILS.join('|')}'`);
  const copies = async () => [
    ...[stick, a.app.folder, b.app.folder].map((folder) => filesWith(folder, DETAILS).length > 0),
    ...(await Promise.all(
      tills.map(async ({ app }) => JSON.stringify(await readTables(app.page)).includes('Quỳnh')),
    )),
    (await atHub()) !== '0',
  ];
  expect(await copies()).toEqual(Array(6).fill(true));

  await open(page, 'Customers');
  await page.getByRole('cell', { name: 'Quỳnh' }).click();
  await button(page, 'Erase').click();
  await expect(page.getByText('still has ₫100,000 to pay on ORD-1-B')).toBeVisible();
  expect((await b.send(`POST /api/admin/customers/${order.customer.id}/erase`)).body).toMatchObject({
    error: { code: 'cannotErase' },
  });
  await b.ok(`PUT /api/admin/orders/${order.id}`, { status: 'cancelled', reason: 'Quỳnh changed her mind' });
  await inStep(tills);
  await hub.dump();

  b.line.cut();
  await button(page, 'Erase').click();
  await button(dialog(page), 'Erase').click();
  await expect(page.getByText(/This customer was erased on/)).toBeVisible();
  await expect.poll(copies).toEqual([false, false, true, false, true, false]);
  b.line.mend();
  await expect.poll(copies).toEqual(Array(6).fill(false));
  await hub.restore();
  await expect.poll(atHub, { timeout: 30_000 }).toBe('0');
  for (const till of tills)
    expect(await till.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
  await openOrder(b.app.page, 'ORD-1-B');
  await expect(b.app.page.getByRole('main')).toContainText('100,000');

  // The second folder alone restores the shop on another computer, still without her.
  const other = await newApp().start();
  await button(other, 'Restore from a folder').click();
  await field(dialog(other), 'Second folder').fill(stick);
  await button(dialog(other), 'Open').click();
  await expect(dialog(other)).toContainText('Tiệm Thử');
  await button(dialog(other), 'Restore').click();
  await button(other, 'Start selling').click();
  await ready(other);
  expect(await readTables(other, ['customers', 'orders'])).toMatchObject({
    customers: [],
    orders: [{ customer: { phone: '' } }],
  });
  rmSync(stick, { recursive: true });
});
