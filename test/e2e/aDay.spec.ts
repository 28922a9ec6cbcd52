import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/app';
import { handsOn } from '../support/hands';
import { dialog, ready, scan, shownPdf, watchPdfs } from '../support/till';

const GOODS = 'Tên hàng;Mã hàng;Giá bán;Tồn kho\nẤm trà;AM01;430.000;5\nTrà sen;TS01;125.000;9';
const MESSAGE = 'Chị Lan 0901234567\n12 Lê Lợi, P. Bến Nghé, HCM\n1 am tra';
const STATEMENT = 'Mã vận đơn;Tiền thu hộ;Tổng phí\nGYK7X9;430.000;22.000';

for (const [language, device] of [
  ['vi', 'keyboard'],
  ['en', 'mouse'],
] as const) {
  test(`a shop’s day, from set-up to restore (${language}, ${device})`, async ({ app }) => {
    test.slow();
    writeFileSync(join(app.folder, 'preferences.json'), JSON.stringify({ language }));
    const startOn = (day) =>
      app.restart((next) => next.clock.install({ time: new Date(`${day}T10:00:00+07:00`) }));
    let page = await startOn('2027-03-01');
    let hands = handsOn(page, language, device);
    const step = (name, work) =>
      test.step(name, async () => {
        await work();
        if (process.env.TILLBOOK_SHOTS)
          await page.screenshot({ path: join(process.env.TILLBOOK_SHOTS, `day-${language}-${name}.png`) });
      });
    const pay = async (name) => {
      await expect(page.locator('.cart-lines li')).toHaveCount(1);
      await hands.ask(/\d{3}\W*$/, 'F9');
      await hands.submit(name);
      await ready(page);
    };
    const pick = async (name) => {
      await hands.go('sell');
      await ready(page);
      await (device === 'mouse'
        ? hands.press(new RegExp(`^${name}`))
        : page.keyboard.type(`${name}\n`, { delay: 60 }));
    };

    await step('set-up', async () => {
      await expect(page.getByRole('main')).toBeVisible();
      await hands.enter('Shop name', 'Tiệm Thử');
      await hands.press('Start selling');
      await ready(page);
    });
    await step('import', async () => {
      await hands.go('products');
      await hands.press('Import');
      await hands.choose('Choose a spreadsheet', 'hàng.csv', GOODS);
      await hands.press('Start the import');
      await expect(page.getByRole('heading', { name: hands.say('Finished') })).toBeVisible();
    });
    await step('sell', async () => {
      await hands.go('money', 'shift');
      await hands.ask('Open shift');
      await hands.enter('Float', '500k');
      await hands.submit('Open shift');
      await pick('Trà sen');
      await pay('Complete sale');
    });
    await step('refund', async () => {
      await hands.press('Open order');
      await hands.ask('Refund or exchange');
      await hands.press('Everything');
      await hands.submit(/125/);
      await expect(page.getByRole('main')).toContainText('CN-HD-1');
    });
    await step('chat', async () => {
      await hands.go('sell');
      await hands.ask('Paste an order', 'Alt+V');
      await hands.enter('Message', MESSAGE);
      await expect(dialog(page)).toContainText('Ấm trà');
      await hands.submit('Put in the cart');
      await pay('Place order');
    });
    await step('pack', async () => {
      await hands.go('shipping');
      await hands.ask('Prepare shipment');
      await hands.enter('Carrier', 'GHN');
      await hands.enter('Tracking number', 'GYK7X9');
      await hands.submit('Save');
      await hands.use(page.getByRole('searchbox'));
      await scan(page, 'GYK7X9');
      await expect(page.getByRole('row')).toHaveCount(0);
    });
    await step('cod', async () => {
      await hands.go('cod');
      await hands.openRow('GHN');
      await hands.ask('Import statement');
      await hands.choose('Statement (Excel or CSV)', 'ghn.csv', STATEMENT);
      await hands.submit('Import statement');
      await hands.go('cod');
      await expect(page.getByRole('row', { name: /GHN/ })).toHaveText(/^GHN\D*0\D+0\D+22.000\D*$/);
    });
    await step('subscribe', async () => {
      await hands.go('billing');
      await hands.press('New plan');
      await hands.enter('Name', 'Trà tháng');
      await hands.enter('Price', '300k');
      await hands.press('Save');
      await expect(page.getByRole('button', { name: hands.say('New plan') })).toBeVisible();
      await pick('Trà tháng');
      await hands.ask('Walk-in customer', 'F4');
      await hands.submit(/Lan/);
      await expect(page.locator('.cart')).toContainText('Lan');
      await pay('Complete sale');
    });

    page = await startOn('2027-04-02');
    hands = handsOn(page, language, device);
    await step('renew', async () => {
      await ready(page);
      await hands.go('billing');
      await hands.openRow('Trà tháng');
      await hands.press('DUE-HD-1');
      await hands.ask('Take payment');
      await hands.submit('Record payment');
      await expect(page.getByRole('main')).toContainText('ORD-4');
    });
    await step('close', async () => {
      await watchPdfs(page);
      await hands.go('money', 'shift');
      await hands.ask('Close shift');
      await hands.enter('Cash counted', '1100k');
      await hands.submit('Close shift');
      expect((await shownPdf(page)).text).toMatch(/1.100.000.*1.100.000/);
    });
    await step('restore', async () => {
      await hands.submit('Close');
      await hands.go('settings', 'backups');
      await hands.press('Back up now');
      await hands.ask('Restore');
      await expect(dialog(page)).toContainText('HD-4');
      await Promise.all([page.waitForEvent('load'), hands.press('Restore')]);
      await ready(page);
      await hands.go('settings', 'backups');
      await hands.press('Verify the books');
      await expect(page.getByText(hands.say('Everything agrees.'))).toBeVisible();
    });
  });
}
