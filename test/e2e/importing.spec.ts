import { readFileSync } from 'node:fs';
import { type Page, expect } from '@playwright/test';
import { test } from '../support/app';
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

async function downloaded(page: Page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await download.path(), 'utf8');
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
  expect(await downloaded(page, 'Download these rows')).toMatch(/^\ufeffTên hàng,.*\r\nCà phê,CP,hỏi giá,5,/);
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
  await expect(page.getByRole('heading', { level: 1 })).toContainText('ORD-HD-1');
  await pressFor(page, 'Control+k');
  await type(page, 'reports product\n');
  await expect(page.getByRole('row', { name: /^Total 2 ₫130,000/ })).toBeVisible();
  await expect(page.getByRole('img', { name: 'Net' })).toBeVisible();
  expect(await downloaded(page, 'Export')).toContain(`'=Trà sen · TS,1,125000,0,125000,0`);
});
