import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import jsQR from 'jsqr';
import { installQueue } from '../simulators/printer';
import { apiOf } from '../support/api';
import { test } from '../support/app';
import { pngOf } from '../support/pdf';
import * as till from '../support/till';

const { button, dialog, field, open, region } = till;

test('a USB printer gets a test page, and a receipt whose largest amounts fit on 58 mm', async ({
  app,
}, info) => {
  info.skip(process.platform === 'win32', 'This stands in for CUPS');
  const queue = installQueue(join(app.folder, 'cups'), 'XP-58');
  app.env.PATH = queue.PATH;
  const page = await app.start();
  await till.setUpShop(page, { language: 'vi' });
  await till.addBankAccount(page);
  await field(page, 'Bank').fill('VietinBank');
  await field(page, 'Tax for new products and free-text lines').selectOption({ index: 1 });
  await button(page, 'Save').click();
  await page.getByRole('tab', { name: 'This computer' }).click();
  await field(page, 'USB receipt printer').selectOption('XP-58');
  await field(page, 'Print width').selectOption('512');
  await page.getByLabel('Open the drawer for cash').check();
  await button(page, 'Print a test page').click();
  await expect
    .poll(() => queue.jobs().map(({ width, cuts, drawerPulses }) => [width, cuts, drawerPulses]), {
      timeout: 60_000,
    })
    .toEqual([
      [512, 1, 0],
      [0, 0, 1],
    ]);

  await field(page, 'Print width').selectOption('auto');
  await page.getByText('58 mm', { exact: true }).click();
  await open(page, 'Sell');
  await till.addFreeLine(page, 'Xe máy điện', '1.250.000.000');
  await till.pay(page, 'F4');
  await till.watchPdfs(page);
  await button(page, 'Issue invoice').click();
  const { text, printedMm } = await till.shownPdf(page);
  expect(text).toMatch(/SEVQR TB/);
  const [left, right] = await printedMm();
  expect([left > 4.7, right < 53.3], `Ink from ${left} to ${right} mm`).toEqual([true, true]);
  await till.submit(page, 'Print');
  const { rgba, width, height } = queue.jobs()[2];
  expect([width, jsQR(rgba, width, height)?.data]).toEqual([384, expect.stringContaining('SEVQR TB')]);
  for (const index of [0, 2]) writeFileSync(info.outputPath(`job-${index}.png`), pngOf(queue.jobs()[index]));
});

test('a scan comes through whole under UniKey and under the system’s Telex', async ({ app }) => {
  const api = await apiOf(app);
  const page = await app.start();
  await till.setUpShop(page);
  await api.ok('POST /api/admin/import/products', 'Name,SKU,Price\nÁo sơ mi,AS-DD1,1000\nÁo khác,A-D1,7');
  const session = await page.context().newCDPSession(page);
  let clock = 0;
  const key = (type, more) =>
    session.send('Input.dispatchKeyEvent', { type, timestamp: (clock += 0.003), ...more });
  const placeOf = (sign) => ({ '-': 'Minus', 1: 'Digit1' })[sign] ?? `Key${sign}`;
  const ENTER = { key: 'Enter', code: 'Enter', text: '\r', windowsVirtualKeyCode: 13 };
  const taken = (sign) => ({
    key: 'Process',
    code: placeOf(sign),
    windowsVirtualKeyCode: 229,
    modifiers: /[A-Z]/.test(sign) ? 8 : 0,
  });

  async function underUniKey() {
    clock = Math.max(clock, Date.now() / 1000) + 1;
    for (const sign of 'A<Á-D<Đ1')
      await (sign === '<'
        ? key('rawKeyDown', { key: 'Backspace', windowsVirtualKeyCode: 8 })
        : key('keyDown', { key: sign, text: sign }));
    await key('keyDown', ENTER);
  }
  async function underTelex() {
    clock = Math.max(clock, Date.now() / 1000) + 1;
    for (const [index, text] of ['A', 'Á', 'Á-', 'Á-D', 'Á-Đ', 'Á-Đ1'].entries()) {
      await key('rawKeyDown', taken('AS-DD1'[index]));
      await session.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
    }
    await key('rawKeyDown', { ...taken(''), code: 'Enter' });
    await key('keyDown', ENTER);
  }

  let count = 0;
  const expectOneMore = () => expect(till.payButton(page)).toContainText(`₫${(count += 1)},000`);
  for (const scan of [underUniKey, underTelex]) {
    await scan();
    await expectOneMore();
    await expect(page.getByRole('searchbox')).toHaveValue('');
    await till.pressFor(page, 'F9');
    await scan();
    await expectOneMore();
    await expect(dialog(page).locator('[data-autofocus]:focus')).not.toHaveValue(/[ÁĐ]/);
    await page.keyboard.press('Escape');
    await till.ready(page);
  }
  await expect(region(page, 'Cart').getByRole('listitem')).toHaveText([/Áo sơ mi/]);

  await open(page, 'Shipping');
  await page.getByRole('searchbox').focus();
  await underTelex();
  await expect(page.getByText('AS-DD1')).toBeVisible();
});
