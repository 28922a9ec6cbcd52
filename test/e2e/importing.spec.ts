import { readFileSync } from 'node:fs';
import { type Page, expect } from '@playwright/test';
import { test } from '../support/app';
import { shopeeRows } from '../support/marketplaces';
import {
  button,
  chooseFile,
  dialog,
  field,
  open,
  pay,
  pressFor,
  ready,
  setUpShop,
  submit,
  type,
} from '../support/till';
import { bookOf, readSheet } from '../support/workbook';

async function downloaded(page: Page, name, format = 'CSV file') {
  await button(page, name).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: format }).click(),
  ]);
  return readFileSync(await download.path());
}

test('a sheet is mapped by hand and imported, its goods are found and sold, and the report is exported', async ({
  app,
}) => {
  const page = await app.start();
  await setUpShop(page);
  await open(page, 'Products');
  await button(page, 'Import').click();
  await chooseFile(
    page,
    'hàng.csv',
    'Bảng giá\n\nTên hàng;Mã hàng;Bao nhiêu\n=Trà sen;TS;125.000 đ\nCà phê;CP;hỏi giá\nBánh;B;variable',
  );
  await expect(page.getByRole('alert')).toContainText('Price');
  await field(page, 'Price').selectOption({ label: 'Bao nhiêu' });
  await expect(page.getByRole('row', { name: /=Trà sen TS.*125,000/ })).toBeVisible();
  await expect(page.getByRole('row', { name: /^5 Left out.*hỏi giá/ })).toBeVisible();
  expect(String(await downloaded(page, 'Download these rows'))).toMatch(
    /^\ufeffTên hàng,.*\r\nCà phê,CP,hỏi giá,5,/,
  );
  await button(page, 'Start the import').click();
  await expect(page.getByText('New or changed: 2 · Already here: 0')).toBeVisible();

  await open(page, 'Sell');
  await type(page, 'TS\nB\n');
  await field(dialog(page), 'Unit price').fill('5000');
  await submit(page, 'Add');
  await ready(page);
  expect(await pay(page)).toBe('HD-1');

  await pressFor(page, 'Control+k');
  await type(page, 'hd-1\n');
  await expect(page.getByRole('heading', { level: 1 })).toContainText('ORD-1');
  await pressFor(page, 'Control+k');
  await type(page, 'reports product\n');
  await expect(page.getByRole('row', { name: /^Total 2 ₫130,000/ })).toBeVisible();
  await expect(page.getByRole('img', { name: 'Net' })).toBeVisible();
  expect(String(await downloaded(page, 'Export'))).toContain(`'=Trà sen · TS,1,125000,0,125000,0`);
});

test('a workbook is imported sheet by sheet and undone, and Shopee’s orders take stock', async ({ app }) => {
  const page = await app.start();
  await setUpShop(page);
  await open(page, 'Products');
  await button(page, 'Import').click();
  const headings = ['Tên hàng', 'Mã hàng', 'Giá bán', 'Giá bán lẻ', 'Tồn kho', 'Vị trí'];
  const sheets = {
    Đèn: [headings, ['Đèn bàn', 'D1', 90_000, 120_000, 10, 'Kệ 1']],
    Quạt: [headings, ['Quạt', 'Q1', 1, 2, 3]],
  };
  await chooseFile(page, 'hàng.xls', Buffer.from(bookOf(sheets, 'xls')));
  const findings = page.getByRole('region', { name: 'In the file' });
  await expect(findings).toContainText(
    /Stock in all10.*not read: Quạt.*taken from “Giá bán”.*left out: Giá bán lẻ, Vị trí/,
  );
  await field(page, 'Price').selectOption({ label: 'Giá bán lẻ' });
  await expect(page.getByRole('row', { name: /Đèn bàn.*120,000/ })).toBeVisible();
  await button(page, 'Start the import').click();
  await field(page, 'Import another sheet').selectOption('Quạt');
  await expect(findings).toContainText('taken from “Giá bán lẻ”');
  await button(page, 'Start the import').click();
  await button(page, 'Undo the import').click();
  await submit(page, 'Undo the import');
  await expect(page.getByRole('region', { name: 'Recent imports' })).toContainText(/Undone.*Undo the import/);

  await open(page, 'Orders');
  await button(page, 'Imported orders').click();
  await button(page, 'Import').click();
  const orders = shopeeRows([
    { number: '260301AA', sku: 'DEN-BAN', price: 110_000, quantity: 2, fixedFee: 9000 },
  ]);
  await chooseFile(page, 'Order.all.xlsx', Buffer.from(bookOf({ orders })));
  await page.getByRole('radio', { name: 'As today’s trade' }).check();
  await button(page, 'Match to a product').click();
  await dialog(page).getByRole('searchbox').fill('D1');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Not in your catalogue')).toBeHidden();
  await button(page, 'Start the import').click();
  await expect(page.getByText('New or changed: 1')).toBeVisible();

  await open(page, 'Products');
  const [, ...rows] = await readSheet(await downloaded(page, 'Export', 'Excel workbook (xlsx)'));
  expect(rows.map((row) => row.slice(0, 6))).toEqual([['Đèn bàn', 'D1', '', '120000', '', '8']]);
});
