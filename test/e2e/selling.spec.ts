import { expect } from '@playwright/test';
import { test } from '../support/app';
import {
  addFreeLine,
  button,
  chooseCustomer,
  dialog,
  enterDemo,
  field,
  fill,
  keysAt,
  open,
  pay,
  payButton,
  pressFor,
  ready,
  region,
  scan,
  setUpShop,
  submit,
  type,
} from '../support/till';

const SUGAR = '2000000000602';
const HONEY = '2000000000701';

test('scans add up, and one that lands in the tender field leaves it unchanged', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  for (const code of [SUGAR, SUGAR, HONEY]) await scan(page, code);
  await expect(region(page, 'Cart').getByRole('listitem')).toHaveText([
    /Dark cane sugar.*2.*76,000/,
    /honey.*1.*135,000/,
  ]);
  await ready(page);
  await scan(page, '9999999999994');
  await expect(page.getByRole('alert')).toContainText('No product matches “9999999999994”');

  await pressFor(page, 'F9');
  await type(page, '500000');
  await scan(page, SUGAR);
  await expect(dialog(page)).toContainText('₫249,000');
  await expect(field(page, 'Cash received')).toHaveValue('500000');
  await button(dialog(page), 'Complete sale').dblclick();
  await expect(page.getByRole('status', { name: 'Last sale' })).toContainText(/TEST-HD-24.*Change.*251,000/);
  await open(page, 'Orders');
  await expect(button(page, /^All/)).toHaveText(/^All\s*29$/);

  await button(page, 'Go to my shop').click();
  await setUpShop(page);
  await addFreeLine(page, 'Real', '1000');
  expect(await pay(page)).toBe('HD-1');
});

test('digits at a scanner’s pace all arrive, with or without an Enter', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  const box = page.getByRole('searchbox');
  await keysAt(page, SUGAR, 0.004);
  await expect(box).toHaveValue(SUGAR);
  await expect(page.locator('.tile')).toHaveText([/Dark cane sugar/]);

  await page.keyboard.press('Escape');
  await keysAt(page, `12*${HONEY.slice(0, 6)}`, 0.004);
  await scan(page, HONEY.slice(6));
  await expect(region(page, 'Cart').getByRole('listitem')).toHaveText([/honey.*12.*1,620,000/]);
  await keysAt(page, '500g', 0.004);
  await expect(box).toHaveValue('500g');
});

test('Vietnamese typed by IME or Unikey loses no letter, and Enter in a composition submits nothing', async ({
  app,
}) => {
  const page = await app.start();
  await setUpShop(page);
  await pressFor(page, 'F3');
  await field(page, 'Unit price').fill('1000');
  await field(page, 'Name').focus();
  await page.keyboard.type('Tra');
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText('à ');
  const session = await page.context().newCDPSession(page);
  for (const text of ['d', 'đ', 'đa', 'đá'])
    await session.send('Input.imeSetComposition', {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
  await page.keyboard.press('Enter');
  await session.send('Input.insertText', { text: 'đá' });
  await expect(field(page, 'Name')).toHaveValue('Trà đá');
  await submit(page, 'Add');
  await expect(region(page, 'Cart').getByRole('listitem')).toHaveText([/Trà đá/]);
});

test('variants, weights, discounts, a coupon, rounding and a split payment', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  await button(page, /Cotton T-shirt/).click();
  await submit(page, /White \/ M/);
  await ready(page);
  await pressFor(page, 'F2');
  await field(dialog(page), 'Discount').fill('10');
  await submit(page, 'Save');
  await button(page, /Salted cashews/).click();
  await field(page, 'Weight (kg)').fill('0,375');
  await submit(page, 'Add');
  await expect(payButton(page)).toContainText('263,100');

  await pressFor(page, 'F8');
  await type(page, 'tra30k\n');
  await expect(dialog(page)).toContainText('Coupon TRA30K needs a spend of ₫300,000.');
  await field(page, 'Coupon code').fill('chao10');
  await submit(page, 'Apply');
  await expect(payButton(page)).toContainText('236,790');

  await pressFor(page, 'F9');
  await pressFor(page, 'F2');
  await expect(dialog(page).getByRole('img', { name: 'VietQR' })).toBeVisible();
  await type(page, '100000\n');
  await expect(dialog(page)).toContainText(/Left to pay₫136,790/);
  await pressFor(page, 'F1');
  await expect(dialog(page)).toContainText(/Cash rounding₫210/);
  await submit(page, 'Complete sale');
  await expect(page.getByRole('status', { name: 'Last sale' })).toContainText('237,000');
});

test('the open cart and parked carts survive a crash, and one window writes', async ({ app }) => {
  const first = await app.start();
  await enterDemo(first);
  await scan(first, SUGAR);
  await chooseCustomer(first, '5678', 'Trần Minh Quân');
  await first.keyboard.press('Alt+p');
  await expect(button(first, 'Parked (1)')).toBeVisible();
  await scan(first, HONEY);
  await expect(payButton(first)).toContainText('135,000');

  const page = app.watch(await first.context().newPage());
  await page.goto(app.url);
  await expect(page.getByText('Tillbook is open in another window')).toBeVisible();
  await first.close();
  await expect(payButton(page)).toContainText('135,000');
  await pressFor(page, 'Alt+o');
  await submit(page, /Trần Minh Quân/);
  await expect(payButton(page)).toContainText('38,000');
  await expect(button(page, 'Parked (1)')).toBeVisible();
});

test('tax, shipping, coupons and variants set up from the screens price a sale', async ({ app }) => {
  const page = await app.start();
  await page.getByLabel('Prices include tax').uncheck();
  await setUpShop(page, { currency: 'USD' });
  await open(page, 'Settings');
  const add = async (tab, action, values) => {
    await page.getByRole('tab', { name: tab }).click();
    await button(page, action).click();
    await fill(dialog(page), values);
    await field(dialog(page), Object.keys(values)[0]).press('Enter');
    await expect(page.getByRole('dialog')).toHaveCount(0);
  };
  await add('Tax', 'New tax class', { Name: 'Five', Percent: '5', From: '1/2/2020' });
  await add('Shipping', 'New zone', { Name: 'All', 'Shipping method': 'Post', Fee: '4' });
  await add('Shipping', 'New class', { Name: 'Bulky', 'Charge per item': '1.50' });
  await add('Coupons', 'New coupon', { Code: 'twenty', Discount: '20' });

  await open(page, 'Products');
  await button(page, 'New product').click();
  await fill(page, { Name: 'Crate' });
  await field(page, 'Tax').selectOption({ label: 'Five' });
  await field(page, 'Shipping class').selectOption({ label: 'Bulky' });
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toContainText('Price needs a number');
  await button(page, /^Add size/).click();
  await field(page, 'Attribute').fill('Size');
  await field(page, 'Values').pressSequentially('X,Y,');
  await fill(page, { 'Price X': '100', 'SKU X': 'PX', 'Price Y': '50', 'SKU Y': 'PY' });
  await button(page, 'Save').click();
  await expect(page.getByRole('cell', { name: '50.00 – 100.00' })).toBeVisible();

  await open(page, 'Sell');
  await ready(page);
  await type(page, '2*px\n2*py\n');
  await pressFor(page, 'F8');
  await type(page, 'twenty\n');
  await ready(page);
  await pressFor(page, 'F7');
  await fill(dialog(page), { Recipient: 'Ann', 'Street address': '1 High Street' });
  await submit(page, 'Save');
  await expect(payButton(page)).toContainText('$262.00');
});
