import { readFileSync } from 'node:fs';
import { type Page, expect } from '@playwright/test';
import {
  addFreeLine,
  button,
  chooseFile,
  dialog,
  field,
  fill,
  open,
  openSettings,
  pay,
  ready,
  setUpShop,
  submit,
} from '../support/till';
import { test } from '../support/tills';

async function sell(page: Page) {
  await open(page, 'Sell');
  await ready(page);
  await addFreeLine(page, 'Tea', '10000');
  return pay(page);
}

async function restore(page: Page, ...shown) {
  for (const text of shown) await expect(dialog(page)).toContainText(text);
  await Promise.all([page.waitForEvent('load'), button(dialog(page), 'Restore').click()]);
}

async function expectOrders(page: Page, numbers) {
  await ready(page);
  await open(page, 'Orders');
  await expect(page.getByRole('rowgroup').getByRole('button', { name: /^ORD-/ })).toHaveText(numbers);
  await openSettings(page, 'Backups');
  await button(page, 'Verify the books').click();
  await expect(page.getByText('Everything agrees.')).toBeVisible();
  await expect.poll(() => page.evaluate(() => indexedDB.databases())).toHaveLength(1);
}

test('a restore reissues no number, can be undone, and starts a new series on another computer', async ({
  app,
  newApp,
}) => {
  const page = await app.start();
  await setUpShop(page);
  await sell(page);
  await open(page, 'Reports');
  await expect(page.getByText('There is no backup outside this computer.')).toBeVisible();

  await openSettings(page, 'Backups');
  await button(page, 'Export a backup').click();
  await fill(dialog(page), { Passphrase: 'con mèo', 'Passphrase again': 'con mèo' });
  const [download] = await Promise.all([page.waitForEvent('download'), submit(page, 'Export a backup')]);
  const backup = readFileSync(await download.path());
  await button(page, 'Back up now').click();
  await expect(page.getByRole('cell', { name: 'By hand' })).toBeVisible();
  expect(await sell(page)).toBe('HD-2');

  await openSettings(page, 'Backups');
  await chooseFile(page, 'notes.tillbook', 'Not a backup');
  await expect(dialog(page).getByRole('alert')).toContainText('not a Tillbook backup');
  await page.keyboard.press('Escape');
  await button(page.getByRole('row', { name: /By hand/ }), 'Restore').click();
  await restore(page, 'Last invoiceHD-1', 'go on from the last one issued');
  await expectOrders(page, ['ORD-1']);
  expect(await sell(page)).toBe('HD-3');

  await openSettings(page, 'Backups');
  await button(page, 'Undo the restore').click();
  await restore(page, 'Last invoiceHD-2');
  await ready(page);
  expect(await sell(page)).toBe('HD-4');
  await open(page, 'Sell');
  await expectOrders(page, ['ORD-4', 'ORD-2', 'ORD-1']);

  const other = await newApp().start();
  await other
    .getByLabel('Restore from a file')
    .setInputFiles({ name: 'shop.tillbook', mimeType: 'application/octet-stream', buffer: backup });
  await field(other, 'Passphrase').fill('con mèo');
  await button(dialog(other), 'Open').click();
  await restore(other, 'Tiệm Thử', 'start a new series');
  await expect(other.getByRole('heading', { name: 'A new series of numbers' })).toBeVisible();
  await field(other, 'Receipt prefix').fill('N');
  await button(other, 'Start selling').click();
  await ready(other);
  expect(await sell(other)).toBe('N-1');
});
