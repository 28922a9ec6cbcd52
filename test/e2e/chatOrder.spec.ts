import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import jsQR from 'jsqr';
import { startPrinter } from '../simulators/printer';
import { test } from '../support/app';
import { pngOf } from '../support/pdf';
import * as till from '../support/till';
import { workbookOf } from '../support/workbook';

const { button, dialog, field, open, submit } = till;

const WARDS = `old_province,old_district,old_ward,new_province,new_ward
Thành phố Hồ Chí Minh,Quận 1,Phường Đò Ngang,Thành phố Hồ Chí Minh,Phường Bến Mây`;
const MESSAGE = 'Chị Lan 0901 234 567, 12 Lê Lợi, P. Đò Ngang, Q1, HCM. 1 ấm trà nha shop 🌸';

async function paste(page) {
  await open(page, 'Sell');
  await till.ready(page);
  await page.evaluate((text) => navigator.clipboard.writeText(text), MESSAGE);
  await page.keyboard.press('Control+V');
  await expect(field(dialog(page), 'Ward or commune')).toHaveValue('Phường Bến Mây');
}

async function bookFromChat(page, simulators) {
  await till.setUpShop(page);
  await till.addProduct(page, { Name: 'Ấm trà', Price: '430.000', 'On hand': '5', 'Weight (g)': '400' });
  await till.addBankAccount(page);
  await till.connect(page, 'ghn', 'GHN', simulators);
  await page.getByRole('tab', { name: 'Carriers' }).click();
  await till.chooseFile(page, 'wards.csv', WARDS);
  await expect(page.getByText('Wards: 1 · Former wards: 1')).toBeVisible();
  await button(page, 'Fetch wards from GHN').click();
  await expect(page.getByText('Wards: 4 · Former wards: 1')).toBeVisible();

  await paste(page);
  await expect(dialog(page)).toContainText('New customer');
  await submit(page, 'Put in the cart');
  await till.pay(page);
  await button(page, 'Copy confirmation').click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/ORD-1.*1 × Ấm trà.*₫430,000.*Lan.*12 Lê Lợi, Phường Bến Mây/s);

  await open(page, 'Shipping');
  await button(page, 'Prepare shipment').click();
  await field(page, 'Carrier').selectOption({ label: 'GHN' });
  await button(page, 'Get a quote').click();
  await expect(dialog(page).getByRole('status')).toContainText('₫22,000');
  simulators.ghn.failNext('loseReply', '/create');
  await submit(page, 'Save');
  await expect(page.getByRole('cell', { name: 'GHN10001 Booked' })).toBeVisible();
}

test('paste, confirm, book, label, delivered, statement: the carrier owes nothing', async ({
  app,
  simulators,
}) => {
  const page = await app.start();
  await till.watchPdfs(page);
  await bookFromChat(page, simulators);
  expect(simulators.ghn.parcels).toMatchObject([
    { recipientPays: 430_000, recipient: { phone: '0901234567' } },
  ]);
  await button(page, 'Labels').click();
  expect(await (await till.shownPdf(page)).barcodes()).toEqual(['GHN10001']);
  await page.keyboard.press('Escape');

  await paste(page);
  await expect(dialog(page)).toContainText('This may repeat ORD-1');
  await submit(page, 'Cancel');

  simulators.ghn.setStatus('GHN10001', 'delivered');
  await till.checkNow(page);
  await open(page, 'COD');
  await expect(page.getByRole('row', { name: /GHN/ })).toContainText('GHN₫0₫430,000');
  await page.getByRole('cell', { name: 'GHN' }).click();
  await button(page, 'Import statement').click();
  const cells = [
    ['Mã vận đơn', 'Tiền thu hộ', 'Tổng phí', 'Thực nhận'],
    ['GHN10001', '430000', '22000', '408000'],
  ];
  await till.chooseFile(dialog(page), 'ghn.xlsx', workbookOf(cells));
  await submit(page, 'Import statement');
  await open(page, 'COD');
  await expect(page.getByRole('row', { name: /GHN/ })).toHaveText('GHN₫0₫0₫22,000');
});

test('a parcel that the carrier returns is scanned in, and counts against the buyer', async ({
  app,
  simulators,
}) => {
  const page = await app.start();
  await bookFromChat(page, simulators);
  await till.openOrder(page, 'GHN10001');
  await button(page, 'Copy VietQR').click();
  const picture = () =>
    page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      if (!item.types.includes('image/png')) return null;
      const bitmap = await createImageBitmap(await item.getType('image/png'));
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
      context.drawImage(bitmap, 0, 0);
      return {
        width: bitmap.width,
        height: bitmap.height,
        text: new TextDecoder('latin1').decode(
          context.getImageData(0, 0, bitmap.width, bitmap.height).data.map((value) => value >> 1),
        ),
      };
    });
  await expect.poll(async () => (await picture()) !== null).toBe(true);
  const { text, width, height } = await picture();
  expect(jsQR(new Uint8ClampedArray(Buffer.from(text, 'latin1')), width, height)?.data).toContain(
    '5406430000',
  );

  simulators.ghn.setStatus('GHN10001', 'returned');
  await till.checkNow(page);
  await open(page, 'Shipping');
  await page.getByText('Coming back', { exact: true }).click();
  await expect(page.getByRole('cell', { name: 'GHN10001 Returned' })).toBeVisible();
  await page.getByRole('searchbox').focus();
  await till.scan(page, 'GHN10001');
  await expect(page.getByText('ORD-1 checked back in')).toBeVisible();
  await paste(page);
  await expect(dialog(page).getByRole('status')).toContainText(/Returned.*: 1/i);
});

for (const [paper, dots] of [
  ['80 mm', 576],
  ['58 mm', 384],
] as const) {
  test(`a network printer gets a ${paper} receipt as a raster, and one that is off costs no sale`, async ({
    app,
  }, info) => {
    const printer = await startPrinter();
    const page = await app.start();
    await till.setUpShop(page);
    await till.addBankAccount(page);
    await page.getByRole('tab', { name: 'This computer' }).click();
    await field(page, 'Network receipt printer').fill(`${printer.host}:${printer.port}`);
    await page.getByText(paper, { exact: true }).click();
    await page.getByLabel('Open the drawer for cash').check();
    await page.getByLabel(/Print .* sale/).check();
    await open(page, 'Sell');
    await till.addFreeLine(page, 'Nguyễn Thị Hường', '125k');
    await till.pay(page);
    await expect
      .poll(() => printer.jobs.map(({ width, cuts, drawerPulses }) => [width, cuts, drawerPulses]))
      .toEqual([
        [0, 0, 1],
        [dots, 1, 0],
      ]);

    // An unpaid invoice bears a QR code, which reads only if the dots came out in their places.
    await till.addFreeLine(page, 'Trà', '90k');
    await till.pay(page, 'F4');
    await button(page, 'Issue invoice').click();
    await submit(page, 'Print');
    const { rgba, width, height } = printer.jobs.at(-1);
    expect([jsQR(rgba, width, height)?.data, printer.errors]).toEqual([
      expect.stringContaining('540590000'),
      [],
    ]);
    writeFileSync(info.outputPath('receipt.png'), pngOf(printer.jobs[1]));

    await printer.close();
    await till.addFreeLine(page, 'Trà', '10k');
    expect(await till.pay(page)).toBe('HD-3');
    await expect(page.getByText(/did not answer.*the sale is saved/).first()).toBeVisible();
  });
}
