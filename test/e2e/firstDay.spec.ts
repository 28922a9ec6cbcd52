import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { ROOT_FLAGS, packagedApp, test } from '../support/app';
import {
  addBankAccount,
  addFreeLine,
  addProduct,
  button,
  chooseCustomer,
  dialog,
  field,
  fill,
  open,
  openOrder,
  pay,
  payButton,
  pressFor,
  ready,
  region,
  scan,
  setUpShop,
  shownPdf,
  submit,
  type,
  watchPdfs,
} from '../support/till';

for (const shell of ['browser', 'electron'] as const) {
  test.describe(`with no network, in ${shell}`, () => {
    test.use({ shell });

    test('a shop is set up, sells, is killed, and reads its invoices back', async ({ app }) => {
      let page = await app.start();
      await page.getByLabel('Logo').setInputFiles('resources/icons/icon.png');
      await expect(page.getByAltText('Logo')).toBeVisible();
      await setUpShop(page, { language: 'vi' });
      await addBankAccount(page);
      await addProduct(page, {
        Name: 'Đường đen',
        Price: '125.000',
        Barcode: '0012345678905',
        'On hand': '10',
      });
      await addProduct(page, { Name: 'Trà sen', Price: '40k', Barcode: '8930000000017' });
      await open(page, 'Customers');
      await button(page, 'New customer').click();
      await fill(dialog(page), {
        Name: 'Nguyễn Thị Hường',
        Phone: '0901 234 567',
        'Street address': '12 Lê Lợi',
      });
      await submit(page, 'Save');
      await open(page, 'Sell');
      await ready(page);

      // Three scans and two keys.
      for (const code of ['0012345678905', '0012345678905', '8930000000017']) await scan(page, code);
      expect(await pay(page)).toBe('HD-1');

      // A phone order with no mouse.
      await type(page, 'duong den\n');
      await page.keyboard.press('F6');
      await chooseCustomer(page, '+84 901.234.567', '12 Lê Lợi');
      await pressFor(page, 'F7');
      await field(dialog(page), 'Charge a different fee').fill('30.000');
      await page.keyboard.press('Enter');
      await expect(payButton(page)).toContainText('155,000');
      expect(await pay(page)).toBe('ORD-2');

      page = await app.restart();
      await ready(page);
      await watchPdfs(page);
      await open(page, 'Orders');
      await button(page, 'Invoice HD-1').click();
      const counter = await shownPdf(page);
      expect(counter.text).toMatch(/HD-1.*Hai trăm chín mươi nghìn đồng.*Tổng cộng 290\.000 ₫/);
      expect(await counter.qr()).toBeNull();
      await page.keyboard.press('Escape');

      await openOrder(page, 'ORD-2');
      await button(page, 'Issue invoice').click();
      await submit(page, 'Issue invoice');
      for (const [paper, width] of [
        ['A4', 210],
        ['A5', 148],
        ['80 mm', 80],
        ['58 mm', 58],
      ] as const) {
        const pdf = await shownPdf(page, paper);
        expect(pdf.text).toMatch(/ HD-2.*Nguyễn Thị Hường.*125\.000.*Tổng cộng 155\.000 ₫/);
        expect([pdf.widthMm, await pdf.boxes()]).toEqual([width, 0]);
        expect(await pdf.qr()).toMatch(/^000201.*970416.*123456789.*5406155000.*6304[0-9A-F]{4}$/);
      }
      await page.keyboard.press('Escape');

      // The browser's own storage is lost; the journal brings everything back.
      await app.kill();
      rmSync(join(app.folder, 'chromium'), { recursive: true, force: true, maxRetries: 5 });
      page = await app.start();
      await expect(button(page, /Đường đen/)).toContainText('7 left');
      await ready(page);
      await addFreeLine(page, 'Abandoned', '1');
      await pressFor(page, 'Alt+x');
      await submit(page, 'Clear');
      await ready(page);
      await scan(page, '8930000000017');
      await expect(region(page, 'Cart')).not.toContainText('Abandoned');
      expect(await pay(page)).toBe('HD-3');
    });
  });
}

test.describe('the desktop app', () => {
  test.use({ shell: 'electron' });

  test('is locked down and runs once', async ({ app }) => {
    const page = await app.start();
    await setUpShop(page);
    expect(await page.evaluate(() => [typeof require, typeof process, window.open('about:blank')])).toEqual([
      'undefined',
      'undefined',
      null,
    ]);
    expect(await page.evaluate(() => window.tillbookHost('openJournal', { book: '..' }))).toMatchObject({
      code: 'badRequest',
    });

    const violated = await page.evaluate(
      () =>
        new Promise((resolve) => {
          document.addEventListener('securitypolicyviolation', (event) => resolve(event.violatedDirective));
          document.body.append(
            Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
          );
        }),
    );
    expect([violated, await page.evaluate(() => window.ran)]).toEqual(['script-src-elem', undefined]);
    app.forgiveErrors(/inline script.*Content Security Policy/);

    const env = { ...process.env, TILLBOOK_DATA: app.folder };
    expect(spawnSync(packagedApp!, ROOT_FLAGS, { env, timeout: 60_000 }).status).toBe(0);
    const browserMode = spawnSync(process.execPath, ['out/main/web.cjs', '--no-open'], {
      env,
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(browserMode.stderr).toContain('Another Tillbook is already using the data folder');

    const session = await page.context().newCDPSession(page);
    const stopped = new Promise((resolve) => session.once('Page.frameStoppedLoading', resolve));
    await session.send('Page.enable');
    await page.evaluate(() => location.assign('tillbook://app/elsewhere'));
    await stopped;
    expect((await session.send('Runtime.evaluate', { expression: 'location.href' })).result.value).toBe(
      'tillbook://app/',
    );
  });

  test('keeps the sale and says so when the chosen printer is gone', async ({ app }) => {
    const page = await app.start();
    await setUpShop(page);
    await page.evaluate(() =>
      window.tillbookHost('writePreferences', { printer: 'Gone', printAfterSale: true }),
    );
    await page.reload();
    await ready(page);
    await addFreeLine(page, 'Tea', '5000');
    expect(await pay(page)).toBe('HD-1');
    await expect(page.getByText(/It was not printed/)).toBeVisible({ timeout: 60_000 });
  });
});
