import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { apiOf, shopIn } from '../support/api';
import { test } from '../support/app';
import * as till from '../support/till';
import { readSheet, workbookOf } from '../support/workbook';

const { button, dialog, field, open, region, submit } = till;

/** A shop with orders of two shirts and shipping, 330,000 each, to be paid at the door. */
async function shopWithOrders(app, count) {
  const api = await apiOf(app);
  const page = await app.start();
  await expect(field(page, 'Shop name')).toBeVisible();
  await api.ok('PUT /api/admin/shop', shopIn('VND', true));
  await till.ready(page);
  await api.ok('POST /api/admin/import/products', 'Name,SKU,Price,Stock\nShirt,SHIRT,150000,10');
  for (let at = 1; at <= count; at += 1) {
    const address = { street: `${at} Lê Lợi`, ward: 'Phường Sài Gòn', province: 'Hồ Chí Minh' };
    const { id } = await api.ok('POST /api/admin/orders', {
      lines: [{ sku: 'SHIRT', quantity: 2 }],
      shipping: { amount: '30000' },
      paymentMethod: 'cod',
      customer: { name: `Buyer ${at}`, phone: `090000000${at}`, address },
    });
    await api.ok(`PUT /api/admin/orders/${id}`, { status: 'confirmed' });
  }
  await till.watchPdfs(page);
  await till.watchPrints(page);
  const stock = async () => (await api.ok('GET /api/admin/products')).items[0].stock;
  return { api, page, stock };
}

async function scan(page, code) {
  await page.getByRole('searchbox').focus();
  await till.scan(page, code);
}

async function print(page) {
  const pdf = await till.shownPdf(page);
  await submit(page, 'Print');
  return pdf;
}

test('a template is learnt, numbers are scanned in, and an old label is stopped until it is reprinted', async ({
  app,
}) => {
  const { page } = await shopWithOrders(app, 2);
  await open(page, 'Shipping');
  await button(page, 'Export for a carrier').click();
  await field(page, 'Carrier').selectOption({ label: 'J&T Express' });
  const headings = [
    'Mã đơn KH',
    'Tên người nhận',
    'SĐT người nhận',
    'Địa chỉ nhận',
    'Tiền thu hộ',
    'Loại hàng',
  ];
  await till.chooseFile(dialog(page), 'mau.xlsx', workbookOf([['Mẫu'], headings]));
  await field(page, 'Loại hàng: Text for every parcel').fill('Hàng hóa');
  await submit(page, 'Save');
  await expect(dialog(page)).toContainText('the template that you saved');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Export 2 parcels').click(),
  ]);
  expect((await readSheet(readFileSync(await download.path()))).slice(0, 3)).toEqual([
    ['Mẫu'],
    headings,
    ['ORD-1', 'Buyer 1', '0900000001', '1 Lê Lợi, Phường Sài Gòn, Hồ Chí Minh', '330000', 'Hàng hóa'],
  ]);

  await expect(page.getByRole('dialog')).toHaveCount(0);
  await till.pressFor(page, 'F7');
  for (const code of ['ORD-2', 'JT0002', 'JT0001']) await till.scan(page, code);
  await submit(page, 'Save 2 of 2');
  await expect(page.getByRole('row', { name: /ORD-2/ })).toContainText('JT0002');
  await button(page, 'Labels').click();
  await print(page);

  await till.openOrder(page, 'JT0001');
  await button(page, 'Correct address').click();
  await till.fill(dialog(page), {
    'Street address': '99 Pasteur',
    "Customer's note": 'cho xem hàng, giao giờ hành chính',
  });
  await submit(page, 'Save');
  await expect(region(page, 'Parcel')).toContainText('has changed since its label was printed');
  await open(page, 'Shipping');
  await scan(page, 'JT0001');
  await submit(page, 'Print the label again');
  expect((await print(page)).text).toMatch(/99 Pasteur.*cho xem hàng, giao giờ hành chính/);
  await scan(page, 'JT0001');
  await expect(page.getByText('ORD-1 handed over')).toBeVisible();

  await button(page, 'Hand-over sheet').click();
  const { text } = await print(page);
  expect([text.includes('JT0001'), text.includes('JT0002')]).toEqual([true, false]);
  await page.getByText('Hand-overs', { exact: true }).click();
  await page.getByRole('cell', { name: 'Printed', exact: true }).click();
  expect((await till.shownPdf(page)).text).toBe(text);
});

test('a partial delivery, a loss and an exchange by post leave the stock and the carrier’s debt right', async ({
  app,
}) => {
  const { api, page, stock } = await shopWithOrders(app, 2);
  for (const at of [1, 2])
    await api.ok(`POST /api/admin/orders/ORD-${at}/shipment`, {
      carrier: 'J&T',
      trackingNumber: `JT000${at}`,
    });
  await open(page, 'Shipping');
  await button(page, 'Hand over').click();
  await button(dialog(page), 'Hand over').click();
  await print(page);

  await till.openOrder(page, 'JT0002');
  await button(page, 'Not delivered in full').click();
  await dialog(page).getByText('Lost by the carrier').click();
  await field(page, 'Compensation to come').fill('300k');
  await submit(page, 'Save');
  await expect(region(page, 'Parcel')).toContainText('The carrier owes₫300,000');

  await till.openOrder(page, 'JT0001');
  await button(page, 'Not delivered in full').click();
  await field(page, 'Coming back Shirt').fill('1');
  await expect(dialog(page)).toContainText('The carrier owes₫180,000');
  await submit(page, 'Save');

  await button(page, 'Refund or exchange').click();
  await field(page, 'Coming back Shirt').fill('1');
  await submit(page, 'Exchange by post');
  await till.ready(page);
  await till.type(page, 'SHIRT\n');
  await till.pay(page);
  await api.ok('POST /api/admin/orders/ORD-3/shipment', { carrier: 'J&T', trackingNumber: 'JT0003' });
  await till.openOrder(page, 'JT0003');
  await button(page, 'Print label').click();
  expect((await print(page)).text).toContain('Exchange. Bring back: 1 × Shirt');
  await open(page, 'Shipping');
  await scan(page, 'JT0003');
  await expect(page.getByText('ORD-3 handed over')).toBeVisible();

  await page.getByText('Coming back', { exact: true }).click();
  await expect(page.getByRole('row', { name: /ORD-1/ })).toContainText('2 × Shirt');
  expect(await stock()).toBe('5');
  await scan(page, 'JT0003');
  await field(page, 'Damaged or missing Shirt').fill('1');
  await submit(page, 'Check parcel in');
  await expect(page.getByRole('row')).toHaveCount(0);
  expect(await stock()).toBe('6');

  const statement = [
    'Mã vận đơn,Trạng thái,Tiền COD,Cước,Bồi thường,Thực nhận',
    'JT0001,Giao một phần,180000,25000,0,155000',
    'JT0002,Thất lạc,0,0,300000,300000',
    'JT0003,Đang giao,0,0,0,0',
    'JT0009,Giao thành công,90000,20000,0,70000',
  ].join('\n');
  const book = () => api.ok('POST /api/admin/import/statement?carrier=jt&filename=a.csv', statement);
  expect(await book()).toMatchObject({
    imported: 2,
    collected: '180000',
    compensation: '300000',
    fees: '25000',
    paidOut: '455000',
    problems: [{ row: 4 }, { row: 5 }],
  });
  expect(await book()).toMatchObject({ imported: 0, unchanged: 3, paidOut: '0' });
  expect(
    await api.send('POST /api/admin/import/statement?carrier=jt', 'Mã vận đơn,COD\nJT0001,nhiều'),
  ).toMatchObject({
    status: 400,
    body: { error: { message: expect.stringContaining('Row 2 has no clear amount') } },
  });
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
});
