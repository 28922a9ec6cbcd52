import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/app';
import { seriousFaults } from '../support/axe';
import * as till from '../support/till';

const { button, dialog, field, open } = till;

const PLACES = [
  '12/3 Phan Xích Long, P2, Phú Nhuận, HCM',
  '3 Trần Phú, phường Lộc Thọ, Khánh Hòa',
  '7 Hoa Lan, phường Thảo Điềm, Thủ Đức',
  '22 Hàm Long, Hàng Bài, Hoàn Kiếm, HN',
  '14 Lê Lợi, phường Sài Gòn, TP Hồ Chí Minh',
];
const NAMES = 'Lan Hoa Tuấn Vy Khoa Ngân Trúc Diệu Phúc Oanh'.split(' ');

async function openShop(app) {
  const page = await app.start();
  await page.setViewportSize({ width: 1024, height: 768 });
  await till.setUpShop(page);
  await till.addProduct(page, { Name: 'Túi tote', Price: '100.000', SKU: 'T01', 'On hand': '20' });
  await till.addProduct(page, { Name: 'Kẹp tóc', Price: '50.000', SKU: 'K02', 'On hand': '3' });
  await open(page, 'Sell');
  await till.ready(page);
  return page;
}

async function paste(page, text) {
  await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await page.keyboard.press('Control+V');
}

const buyer = (page, name) => dialog(page).getByRole('listitem').filter({ hasText: name });

async function look(page, name) {
  if (process.env.TILLBOOK_SHOTS)
    await page.screenshot({ path: join(process.env.TILLBOOK_SHOTS, `${name}.png`) });
  expect(await seriousFaults(page, '[role=dialog]')).toEqual([]);
}

test('ten clean orders take one paste and two more shortcuts', async ({ app }) => {
  const page = await openShop(app);
  await paste(
    page,
    NAMES.map((name, at) => `${name} 090000001${at}, ${PLACES[at % 5]}, 2 túi tote, ship 30k`).join('\n'),
  );
  await expect(button(dialog(page), 'Place orders: 10')).toBeEnabled();
  await page.keyboard.press('Control+Enter');
  await expect(dialog(page)).toContainText('Placed: 10');
  await page.keyboard.press('Control+Enter');
  await till.ready(page);

  await till.openOrder(page, '0900000010');
  await expect(page.getByRole('main')).toContainText('12/3 Phan Xích Long');
  await expect(page.getByRole('main')).toContainText('Phường Cầu Kiệu');
  await expect(page.getByRole('main')).toContainText('₫230,000');
  await open(page, 'Shipping');
  await expect(page.getByRole('row', { name: /ORD-/ })).toHaveCount(10);
});

test('a livestream: comments are gathered, stock goes to the first to ask, and a nickname is taught', async ({
  app,
}) => {
  const page = await openShop(app);
  await paste(
    page,
    [
      'Lan Phạm: T01 1c 0900000001',
      'Hoa Lê: K02 x2 0900000002',
      'Mèo Con: xinh quá',
      'Lan Phạm: thêm K02 2c',
      'Bích Ngọc: lấy 1 giỏ vải',
      'Thu Vân: 2 giỏ vải 0900000004',
      'Lan Phạm: 40 Lê Đức Thọ, Nam Từ Liêm, đã ck 100k',
    ].join('\n'),
  );
  await expect(dialog(page).getByRole('listitem')).toHaveCount(4);
  await expect(buyer(page, 'Hoa Lê').getByRole('checkbox')).toBeChecked();
  await expect(buyer(page, 'Lan Phạm')).toContainText('Short of stock');
  await expect(dialog(page)).toContainText('Only 1 left for this buyer');
  await expect(dialog(page)).toContainText('Comments with no order: 1');
  await look(page, 'sheet');

  await button(dialog(page), 'Phường Từ Liêm').click();
  await dialog(page).getByLabel('I have seen the money arrive').check();
  await page.keyboard.press('F8');
  await button(dialog(page), 'Choose the product').click();
  await page.keyboard.type('tui');
  await page.keyboard.press('Enter');
  await look(page, 'teach');
  await button(dialog(page), 'Remember “giỏ vải”').click();
  await expect(buyer(page, 'Thu Vân')).toContainText('2 Túi tote');
  await button(dialog(page), 'Place orders: 4').click();
  await expect(dialog(page)).toContainText('Placed: 4');
  await look(page, 'placed');
  await till.submit(page, 'Done');

  await till.openOrder(page, '0900000001');
  await expect(page.getByRole('main')).toContainText('Out of stock: 1 Kẹp tóc');
  await expect(page.getByRole('main')).toContainText(/₫150,000.*₫100,000.*₫50,000/s);
  await open(page, 'Products');
  await page.getByRole('cell', { name: 'Túi tote' }).last().click();
  await button(page, 'Forget “giỏ vải”').click();
  await expect(page.getByText('giỏ vải', { exact: true })).toHaveCount(0);
});

test('one pasted order is cash on delivery less its deposit, and never a counter sale', async ({ app }) => {
  const page = await openShop(app);
  await paste(
    page,
    'Ngọc Anh - 0900000001 - CC Sunrise block V3, 23 Nguyễn Hữu Thọ, Tân Hưng, Q7 - 3 túi tote freeship, đã cọc 100k',
  );
  await dialog(page).getByLabel('I have seen the money arrive').check();
  await look(page, 'one');
  await till.submit(page, 'Put in the cart');
  await till.pay(page);
  await expect(page.getByRole('status', { name: 'Last sale' })).toContainText(/ORD-.*₫200,000/s);

  await paste(page, 'Hoa 0900000002 lấy 1 túi tote');
  await till.submit(page, 'Put in the cart');
  await till.pay(page);
  await expect(page.getByRole('status', { name: 'Last sale' })).toContainText(/ORD-.*₫100,000/s);
});

test('a ward field suggests by an old name, and keeps that name for the label', async ({ app }) => {
  const page = await openShop(app);
  await till.pressFor(page, 'F7');
  const ward = field(dialog(page), 'Ward or commune');
  const former = field(dialog(page), 'Old ward and district');
  await ward.pressSequentially('p2 phu nh');
  await expect(
    page.getByRole('option', { name: /Cầu Kiệu.*formerly Phường 2, Quận Phú Nhuận/ }),
  ).toBeVisible();
  await look(page, 'ward');
  await page.keyboard.press('Enter');
  await expect(ward).toHaveValue('Phường Cầu Kiệu');
  await expect(field(dialog(page), 'Province or city')).toHaveValue('Hồ Chí Minh');
  await expect(former).toHaveValue('Phường 2, Quận Phú Nhuận');
  await ward.fill('Phường Bến Thành');
  await expect(former).toHaveCount(0);
});
