import { expect } from '@playwright/test';
import { test } from '../support/app';
import * as till from '../support/till';

const { button, dialog, field, fill, open, submit } = till;

async function sendParcel(page) {
  await till.setUpShop(page);
  await till.watchPdfs(page);
  await till.addProduct(page, {
    Name: 'Ấm trà',
    Price: '530.000',
    SKU: 'AM',
    'On hand': '5',
    'Weight (g)': '900',
  });
  await open(page, 'Sell');
  await till.ready(page);
  await till.type(page, 'AM\n');
  await till.pressFor(page, 'F7');
  await fill(dialog(page), { Recipient: 'Chị Lan', Phone: '0901234567', 'Street address': '12 Lê Lợi' });
  await submit(page, 'Save');
  await till.pressFor(page, 'F9');
  await till.pressFor(page, 'F1');
  await till.type(page, '100000\n');
  await submit(page, 'Place order');
  await open(page, 'Shipping');
  await button(page, 'Prepare shipment').click();
  await field(page, 'Carrier').selectOption({ label: 'GHN' });
  await field(page, 'Tracking number').fill('GYK7X9');
  await submit(page, 'Save');
  await expect(page.getByRole('cell', { name: 'GYK7X9' })).toBeVisible();
}

async function handOver(page) {
  await page.getByRole('searchbox').focus();
  await till.scan(page, 'GYK7X9');
  await expect(page.getByText('ORD-1 handed over')).toBeVisible();
}

test('a parcel is labelled, handed over and paid for by statement, and the carrier owes nothing', async ({
  app,
}) => {
  const page = await app.start();
  await sendParcel(page);
  await button(page, 'Labels').click();
  for (const paper of ['A6', '100×150', 'A4 × 4']) {
    const label = await till.shownPdf(page, paper);
    expect(label.text).toMatch(/Chị Lan.*900 G.*1 × Ấm trà.*₫430,000/);
    expect([label.pages.length, await label.barcodes()]).toEqual([1, ['GYK7X9']]);
  }
  await page.keyboard.press('Escape');
  for (const [paper, content] of [
    ['Packing slips', /Chị Lan.*Ấm trà AM 1/],
    ['Pick list', /Ấm trà AM 1.*ORD-1/],
    ['Hand-over sheet', /GHN.*GYK7X9.*₫430,000/],
  ] as const) {
    await button(page, paper).click();
    expect((await till.shownPdf(page)).text).toMatch(content);
    await page.keyboard.press('Escape');
  }
  await handOver(page);

  await open(page, 'COD');
  await page.getByRole('cell', { name: 'GHN' }).click();
  await page.getByRole('cell', { name: 'GYK7X9' }).click();
  await submit(page, 'Save');
  await till.pressFor(page, 'Control+k');
  await till.type(page, 'import statement\n');
  const csv = 'Mã vận đơn;Tiền thu hộ;Khấu trừ\nGYK7X9;430.000;22.000\nOTHER;5.000;0';
  await dialog(page)
    .locator('input[type=file]')
    .setInputFiles({ name: 'ghn.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
  await dialog(page).getByLabel('Fees').first().focus();
  await page.keyboard.press('ArrowDown');
  await page.getByRole('listbox').getByText('Khấu trừ').click();
  await dialog(page).getByText('Import statement: GHN').click();
  await submit(page, 'Import statement');
  await open(page, 'COD');
  await expect(page.getByRole('row', { name: /GHN/ })).toHaveText('GHN₫0₫0₫22,000');
  await page.getByRole('cell', { name: 'OTHER' }).click();
  await page.getByLabel('Leave it out').check();
  await submit(page, 'Save');
  await till.openOrder(page, 'GYK7X9');
  await expect(page.getByRole('main').getByRole('status')).toContainText('CompletedPaid');
});

test('a returned parcel is scanned back in', async ({ app }) => {
  const page = await app.start();
  await sendParcel(page);
  await handOver(page);
  await page.getByText('Coming back', { exact: true }).click();
  await page.getByRole('searchbox').focus();
  await till.scan(page, 'GYK7X9');
  await expect(page.getByText('ORD-1 checked back in')).toBeVisible();
  await open(page, 'Stock');
  await expect(page.getByRole('row', { name: /Ấm trà/ })).toContainText('AM5005');
  await till.openOrder(page, 'GYK7X9');
  await expect(till.region(page, 'Balance')).toContainText('To refund₫100,000');
  await expect(till.region(page, 'Documents')).toContainText('CN-HD-1');
});

test('a shift closes 9,000 short, and the Z report says so', async ({ app }) => {
  const page = await app.start();
  await till.setUpShop(page);
  await till.watchPdfs(page);
  await till.openMoney(page, 'Shift');
  await button(page, 'Open shift').click();
  await field(page, 'Float').fill('500k');
  await submit(page, 'Open shift');
  await open(page, 'Sell');
  await till.ready(page);
  await till.addFreeLine(page, 'Tea', '749k');
  await till.pay(page);
  await till.pressFor(page, 'Control+k');
  await till.type(page, 'close shift\n');
  await field(page, 'Cash counted').fill('1.240.000');
  await submit(page, 'Close shift');
  expect((await till.shownPdf(page)).text).toMatch(
    /Z REPORT.*Cash 749,000.*Expected cash ₫1,249,000.*Short ₫9,000/,
  );
});
