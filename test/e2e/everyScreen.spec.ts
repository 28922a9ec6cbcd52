import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/app';
import { seriousFaults } from '../support/axe';
import { picture, takesPictures } from '../support/pictures';
import { button, chooseFile, dialog, field, fill, pressFor, ready, type } from '../support/till';

// With TILLBOOK_SHOTS, a picture of each view is saved in that folder.
const shots = process.env.TILLBOOK_SHOTS;
const wordsOf = (language, file) =>
  JSON.parse(readFileSync(`resources/translations/${language}/${file}.json`, 'utf8'));

/** The views that the guide shows, with the names of their pictures. */
const PICTURES = {
  sell: 'sell',
  orders: 'orders',
  shipping: 'shipping',
  billing: 'billing',
  reports: 'reports',
  'money-3': 'profit',
  'settings-12': 'printer',
};

for (const [language, colorScheme, width] of [
  ['vi', 'light', takesPictures ? 1366 : 1024],
  ['en', takesPictures ? 'light' : 'dark', 1366],
]) {
  test(`every screen fits ${width} × 768 and passes axe (${language}, ${colorScheme})`, async ({ app }) => {
    test.slow();
    const say = (key) =>
      key.split('.').reduce((words, part) => (words ? words[part] : wordsOf(language, part)), null);
    const faults = [];
    const seen = [];
    writeFileSync(join(app.folder, 'preferences.json'), JSON.stringify({ language, colorScheme }));
    const page = await app.start();
    await page.setViewportSize({ width, height: 768 });
    const click = (key) => button(page, say(key)).last().click();

    async function look(name, scope = 'body') {
      seen.push(name);
      await expect(page.locator('[aria-busy=true], .mantine-Loader-root')).toHaveCount(0, {
        timeout: 60_000,
      });
      faults.push(...(await seriousFaults(page, scope)).map((fault) => `${name}: ${fault}`));
      if (shots) await page.waitForTimeout(400);
      if (shots)
        await page.screenshot({
          path: join(shots, `${language}-${String(seen.length).padStart(2, '0')}-${name}.png`),
        });
      if (PICTURES[name]) await picture(page, language, PICTURES[name]);
      const overflowing = await page
        .locator('html, .page, .list-panel, .rail, [role=dialog], .status-cards span')
        .evaluateAll((all) =>
          all
            .filter(
              (box) =>
                box.scrollWidth > box.clientWidth ||
                (box.matches('.rail') && box.scrollHeight > box.clientHeight),
            )
            .map((box) => box.className),
        );
      faults.push(...overflowing.map((box) => `${name}: ${box} overflows`));
    }
    async function lookAtDialog(name, show) {
      await show();
      await expect(dialog(page)).toBeVisible();
      await look(name, '[role=dialog]');
      await page.keyboard.press('Escape');
      await expect(page.getByRole('dialog')).toHaveCount(0);
    }
    async function visit(screen) {
      await page
        .locator('.rail-link')
        .filter({ hasText: say(`screens.${screen}`) })
        .first()
        .click();
      await expect(page.getByRole('heading', { level: 1 })).toHaveText(say(`screens.${screen}`));
      await look(screen);
      for (const [index, tab] of (await page.getByRole('tab').all()).slice(1).entries()) {
        await tab.click();
        await look(`${screen}-${index + 2}`);
      }
    }
    const find = async (key) => {
      await pressFor(page, 'Control+k');
      await page.keyboard.insertText(say(key));
      await page.keyboard.press('Enter');
      await expect(page.getByRole('dialog')).toHaveCount(0);
    };
    const firstRow = () => page.locator('tr.clickable').first().locator('td').last().click();

    await expect(button(page, say('setup.tryDemo'))).toBeVisible();
    await look('setup');
    await click('setup.tryDemo');
    await expect(page.getByRole('searchbox')).toBeFocused({ timeout: 90_000 });
    await type(page, 'KHAN\n');
    await expect(page.locator('.cart-lines li')).toHaveCount(1);
    await look('sell');
    for (const key of ['F2', 'F4', 'F7', 'F8', 'F9', 'Alt+V', 'Control+k'])
      await lookAtDialog(`sell-${key}`, () => page.keyboard.press(key));

    await visit('orders');
    await page
      .getByRole('rowgroup')
      .getByRole('button', { name: /^TEST-ORD/ })
      .first()
      .click();
    await look('order');
    await lookAtDialog('invoice', () => button(page, /^TEST-HD/).click());
    await visit('shipping');
    await lookAtDialog('parcel', firstRow);
    for (const key of ['F6', 'F7']) await lookAtDialog(`shipping-${key}`, () => page.keyboard.press(key));
    for (const screen of ['cod', 'billing', 'money', 'stock', 'reports', 'settings', 'customers'])
      await visit(screen);
    await firstRow();
    await look('customer');
    await lookAtDialog('link', () => click('customerPage.link'));
    await lookAtDialog('collect', () => page.keyboard.press('F9'));
    await find('priceLists.title');
    await click('priceLists.add');
    await look('price-list');
    await page
      .locator('.rail-link')
      .filter({ hasText: say('screens.money') })
      .click();
    await lookAtDialog('slip', () => click('money.sides.out'));
    await find('purchases.start.purchase');
    await expect(page.getByRole('searchbox')).toBeFocused();
    await type(page, 'KHAN\n');
    await expect(page.locator('.sheet-lines tbody tr')).toHaveCount(1);
    await look('delivery');
    await page.keyboard.press('F9');
    await lookAtDialog('labels', () => click('priceLabels.title'));
    await page
      .locator('.rail-link')
      .filter({ hasText: say('screens.stock') })
      .click();
    await click('counts.start');
    await click('counts.begin');
    await expect(page.getByPlaceholder(say('stock.findItem'))).toBeFocused();
    await type(page, 'KHAN\n');
    await expect(page.locator('tbody tr')).toHaveCount(1);
    await look('stock-take');
    await visit('products');
    await firstRow();
    await look('product');
    await visit('products');
    await click('common.import');
    await chooseFile(
      page,
      'hàng.csv',
      'Tên hàng,Mã hàng,Giá bán,Tồn kho\nTrà sen,TS,125.000,4\nCà phê,CP,hỏi giá,2',
    );
    await expect(button(page, say('importing.start'))).toBeEnabled();
    await look('import');
    await find('screens.sync');
    await look('sync');

    // The demo has no backups, hub or staff.
    await click('shell.leaveDemo');
    await field(page, say('setup.shopName')).fill('Tiệm Thử');
    await click('setup.start');
    await ready(page);
    await look('first-steps');
    await page.keyboard.press('F1');
    await expect(page.getByRole('article').getByRole('img').first()).toHaveJSProperty('naturalWidth', 1366);
    await look('guide');
    await find('verify.title');
    await click('backups.now');
    await lookAtDialog('restore', () =>
      click('backups.restore').then(() => expect(dialog(page)).toContainText('Tiệm Thử')),
    );
    await look('backups');
    await page.getByRole('tab', { name: say('settings.tabs.tills') }).click();
    await look('tills');
    await lookAtDialog('hub', () => click('tills.connect'));
    await page.getByRole('tab', { name: say('settings.tabs.staff') }).click();
    await click('staff.addOwner');
    await fill(dialog(page), {
      [say('fields.name')]: 'Hoa',
      [say('staff.pin')]: '1357',
      [say('staff.pinAgain')]: '1357',
    });
    await click('common.save');
    await click('staff.writtenDown');
    await look('staff');
    await click('staff.lock');
    await look('lock', '[role=dialog]');
    // Tabs are found by looking, so this shows that some were found.
    expect(seen).toEqual(expect.arrayContaining(['settings-2', 'reports-2']));
    expect(faults).toEqual([]);
  });
}
