import { expect } from '@playwright/test';
import { apiOf } from '../support/api';
import { test } from '../support/app';
import * as till from '../support/till';

const { button, chooseFile, dialog, field, fill, open, ready, region, scan, submit, type } = till;

const tab = (page, name) => page.getByRole('tab', { name }).click();
const stat = (page, name) => page.getByRole('group', { name, exact: true });
const itemAt = async (api, code) => (await api.ok(`GET /api/admin/products?q=${code}`)).items[0];

test('cases are bought on credit, labelled, sold, returned, counted and paid for', async ({ app }) => {
  const api = await apiOf(app);
  let page = await app.start();
  await till.setUpShop(page);
  await till.watchPdfs(page);
  await open(page, 'Products');
  await button(page, 'New product').click();
  await fill(page, { Name: 'Beer', Unit: 'can', 'Price per can': '15000' });
  await button(page, 'Add a pack').click();
  await fill(page, { 'Pack, pack 1': 'case', 'Holds (can), pack 1': '24', 'Price, pack 1': '340000' });
  await button(page, 'Save').click();
  await expect(page.getByRole('cell', { name: '15,000 / can' })).toBeVisible();

  await open(page, 'Stock');
  await button(page, 'Receive goods').click();
  await expect(page.getByText('Scan the first item')).toBeVisible();
  await type(page, 'beer case\n');
  await expect(field(page, 'Quantity Beer (case)')).toBeFocused();
  await type(page, '10');
  await page.keyboard.press('Tab');
  await type(page, '240k');
  await scan(page, '96385074');
  await fill(dialog(page), { Name: 'Water', 'Selling price': '8000' });
  await submit(page, 'Add');
  await expect(field(page, 'Quantity Water')).toBeFocused();
  await type(page, '20');
  await fill(page, {
    'Unit cost Water': '5000',
    Supplier: 'Đại lý Mây',
    'Discount on the whole': '4',
    Freight: '25000',
  });
  await expect(stat(page, 'Total')).toContainText('₫2,425,000');
  await page.keyboard.press('F9');
  await expect(region(page, 'Details')).toContainText('Owed to them in all₫2,425,000');
  await button(page, 'Print').click();
  expect((await till.shownPdf(page)).text).toMatch(/PUR-HD-1.*Đại lý Mây.*Beer \(case\).*10 case.*2,425,000/);
  await page.keyboard.press('Escape');

  const decoded = {};
  for (const paper of ['35x22', '50x30', 'A4x65', 'A4x40']) {
    await button(page, 'Print price labels').click();
    await expect(field(page, 'Labels Beer')).toHaveValue(paper === '35x22' ? '240' : /./);
    await button(dialog(page), 'One of each').click();
    await field(page, 'Paper').selectOption(paper);
    await submit(page, 'Preview 3 labels');
    const pdf = await till.shownPdf(page);
    const pages = await Promise.all(
      pdf.pages.map((_text, index) => pdf.barcodes(['EAN13', 'EAN8'], index + 1)),
    );
    decoded[paper] = [pdf.widthMm, pages.length, ...pages.flat().sort()];
    expect(pdf.text).toContain('₫340,000 / case');
    await page.keyboard.press('Escape');
  }
  const [can, box] = (await api.ok('GET /api/admin/products?q=beer')).items.map(({ barcode }) => barcode);
  const codes = [can, box, '96385074'].sort();
  expect(decoded).toEqual({
    '35x22': [72, 2, ...codes],
    '50x30': [50, 3, ...codes],
    A4x65: [210, 1, ...codes],
    A4x40: [210, 1, ...codes],
  });
  // 2,400,000 less 96,000 of the discount and with 24,000 of the freight, over 240 cans.
  expect(await itemAt(api, can)).toMatchObject({ unit: 'can', cost: '9700', onShelf: '240' });
  expect(await itemAt(api, box)).toMatchObject({ unit: 'case', cost: '232800', stock: '10' });

  const sell = async (...scanned) => {
    await open(page, 'Sell');
    await ready(page);
    for (const code of scanned) await scan(page, code);
    await till.pay(page);
  };
  await till.openMoney(page, 'Shift');
  await button(page, 'Open shift').click();
  await field(page, 'Float').fill('500000');
  await submit(page, 'Open shift');
  await sell(can, can, can, box);

  await open(page, 'Stock');
  await tab(page, 'Deliveries');
  await page.getByText('PUR-HD-1').click();
  await button(page, 'Return to supplier').click();
  await field(page, 'Quantity Beer (case)').fill('2');
  await page.keyboard.press('F9');
  await expect(region(page, 'Details')).toContainText(/Total₫460,800.*Owed to them in all₫1,964,200/);

  await open(page, 'Stock');
  await button(page, 'Stock-take').click();
  await submit(page, 'Start counting');
  await expect(stat(page, 'Counted')).toContainText('0 / 2');
  for (const [code, count] of [
    [box, '6'],
    [can, '19\n'],
  ]) {
    await scan(page, code);
    await expect(field(page, 'Quantity of the last scan')).toBeFocused();
    await type(page, count);
  }
  await expect(field(page, 'Counted Beer')).toHaveValue('163');
  await sell(can, can);
  page = await app.restart();
  await ready(page);
  await open(page, 'Stock');
  await button(page, 'Stock-take').click();
  await submit(page, 'Carry on with ST-HD-1');
  // 213 cans at 9,700, less the 460,800 that went back, leave 165 at 9,729.09.
  await expect(page.getByRole('row', { name: /Beer/ })).toContainText('165-2-₫19,458');
  expect(await itemAt(api, can)).toMatchObject({ onShelf: '163' });
  await till.pressFor(page, 'F9');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await till.pressFor(page, 'F9');
  await expect(dialog(page)).toContainText('1 item was not counted');
  await submit(page, 'Book the counts');
  expect(await itemAt(api, can)).toMatchObject({ onShelf: '161', cost: '9729.090909' });
  await till.watchPdfs(page);
  await button(page, 'Print').click();
  expect((await till.shownPdf(page)).text).toMatch(/ST-HD-1.*Beer.*· can.*165.*163.*-2.*-19,458.*Counted by/);
  await page.keyboard.press('Escape');

  await open(page, 'Stock');
  await tab(page, 'Suppliers');
  await page.getByText('Đại lý Mây').click();
  await button(page, 'Pay supplier').click();
  await field(page, 'Amount').fill('600000');
  await submit(page, 'Save');
  await expect(stat(page, 'You owe')).toContainText('₫1,364,200');
  await button(page, 'Pay supplier').click();
  await field(page, 'Method').selectOption('bank_transfer');
  await submit(page, 'Save');
  await expect(stat(page, 'You owe')).toHaveText(/₫0$/);
  await till.openMoney(page, 'Shift');
  await expect(page.getByRole('main')).toContainText(/₫315,000.*Supplier · Đại lý Mây-₫600,000/);
  await open(page, 'Stock');
  await tab(page, 'Stock value');
  await expect(page.getByRole('row', { name: /Beer/ }).getByRole('cell')).toHaveText([
    /Beer/,
    '00',
    '2402,328,000',
    '79761,616',
    '1611,566,384',
    '9,729.09',
  ]);
  await open(page, 'Reports');
  await tab(page, 'Margin');
  await expect(page.getByRole('row', { name: /^Total/ })).toContainText('₫281,358');
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
});

test('the catalogue is worked by keys, scans, pastes and files', async ({ app }) => {
  const api = await apiOf(app);
  const page = await app.start();
  await till.setUpShop(page);
  await api.ok(
    'POST /api/admin/import/products',
    'Name,SKU,Barcode,Price,Stock,Unit,Size,Colour\nÁo thun,SD,,1,5,,S,Đen\nÁo thun,MT,,1,5,,M,Trắng\nÁo thun,MD,,1,5,,M,Đen\nTrà,TRA,96385074,20000,5,,,\nXoài,123,,40000,9,kg,,',
  );

  await test.step('a form fills down, takes a paste, asks before it is left, and its list keeps the search', async () => {
    await open(page, 'Products');
    await page.getByRole('searchbox').fill('thun');
    await page.getByText('Áo thun').click();
    await field(page, 'Price S / Đen').fill('100000');
    await page.keyboard.press('Control+d');
    await page.evaluate(() => navigator.clipboard.writeText('60.000\tMT2\r\n70k\tMD2\r\n'));
    await field(page, 'Cost M / Trắng').press('Control+v');
    await expect(field(page, 'SKU M / Đen')).toHaveValue('MD2');
    await open(page, 'Sell');
    await submit(page, 'Go back');
    await button(page, 'Save').click();
    await expect(page.getByRole('searchbox')).toHaveValue('thun');
    await button(page, 'Change price, category…').click();
    await field(page, 'Percent (minus to lower)').fill('10');
    await expect(dialog(page).locator('tbody tr')).toHaveText(Array(3).fill(/100,000110,000/));
    await submit(page, 'Change 1 product');
    expect([await itemAt(api, 'MD2'), await itemAt(api, 'TRA')]).toMatchObject([
      { price: '110000', cost: '70000' },
      { price: '20000' },
    ]);
  });

  await test.step('the counter takes a variant by name, a scale’s label and an unknown barcode', async () => {
    await till.openSettings(page, 'Selling');
    await field(page, 'First two digits of labels with a weight').first().fill('21');
    await page.keyboard.press('Enter');
    await button(page, 'Save').click();
    await expect(page.getByText('Saved', { exact: true })).toBeVisible();
    await open(page, 'Sell');
    await ready(page);
    await type(page, 'ao thun m den\n');
    await scan(page, '2100123012503');
    await scan(page, '4006381333931');
    await expect(page.getByText('No product matches “4006381333931”')).toBeVisible();
    await till.pressFor(page, 'Alt+n');
    await fill(dialog(page), { Name: 'Bút', 'Selling price': '7000' });
    await submit(page, 'Add');
    await expect(page.locator('.cart-lines li')).toHaveText([
      /Áo thun \(M \/ Đen\)/,
      /Xoài.*1.2550,000/,
      /Bút.*7,000/,
    ]);
  });

  await test.step('in Stock a barcode is no quantity, and the next scan shows the next product', async () => {
    await open(page, 'Stock');
    await expect(page.getByRole('row', { name: /Xoài/ })).toBeVisible();
    await scan(page, '96385074');
    await expect(page.locator('tbody tr')).toHaveText([/Trà/]);
    await button(page, 'Receive').click();
    await expect(field(page, 'Quantity received')).toBeFocused();
    await scan(page, '96385124');
    await expect(dialog(page)).toContainText('96385124 looks like a barcode');
    await field(page, 'Quantity received').fill('3');
    await submit(page, 'Save');
    await scan(page, '4006381333931');
    await expect(page.locator('tbody tr')).toHaveText([/Bút/]);
    await expect(page.getByRole('dialog')).toHaveCount(0);
  });

  await test.step('an e-invoice fills a delivery once, and a file fills a count', async () => {
    const item = (code, name, quantity, price) =>
      `<HHDVu><TChat>1</TChat><MHHDVu>${code}</MHHDVu><THHDVu>${name}</THHDVu><SLuong>${quantity}</SLuong><DGia>${price}</DGia><TSuat>8%</TSuat></HHDVu>`;
    const xml = `<HDon><DLHDon><TTChung><KHHDon>C26TAA</KHHDon><SHDon>7</SHDon></TTChung><NDHDon><NBan><Ten>Công ty Gió</Ten><MST>01</MST></NBan><DSHHDVu>${item('T9', 'TRA XANH 500G', 2, 10_000)}${item('K1', 'Kẹo', 10, 1000)}</DSHHDVu><TToan><TgTThue>2400</TgTThue><TgTTTBSo>32400</TgTTTBSo></TToan></NDHDon></DLHDon></HDon>`;
    await button(page, 'Receive goods').click();
    await chooseFile(page, 'hd.xml', xml);
    await button(page.getByRole('row', { name: /TRA XANH/ }), 'Choose product').click();
    await expect(dialog(page).getByRole('searchbox')).toBeFocused();
    await type(page, 'tra\n');
    await expect(page.getByText('1 line matches no product')).toBeVisible();
    await button(page, 'Create them all').click();
    await expect(page.getByText(/match(es)? no product/)).toHaveCount(0);
    await page.keyboard.press('F9');
    await expect(region(page, 'Details')).toContainText(/Công ty Gió.*C26TAA 7.*Total₫32,400/);
    await open(page, 'Stock');
    await button(page, 'Receive goods').click();
    await chooseFile(page, 'hd.xml', xml);
    await expect(page.getByText('already booked as PUR-HD-1')).toBeVisible();
    await chooseFile(page, 'next.xml', xml.replace('<SHDon>7', '<SHDon>8'));
    await expect(field(page, 'Quantity Trà')).toHaveValue('2');

    await open(page, 'Stock');
    await button(page, 'Stock-take').click();
    await submit(page, 'Start counting');
    await chooseFile(page, 'count.csv', 'SKU,Counted\nK1,7\nNOPE,1');
    await expect(dialog(page)).toContainText('Row 3: No product matches NOPE');
    await submit(page, 'Take 1 count');
    await expect(stat(page, 'Short')).toContainText('-₫3,240');
  });

  await test.step('a file that counts in another unit is asked about, and can add its pack', async () => {
    await open(page, 'Stock');
    await button(page, 'Receive goods').click();
    await button(page, 'Clear the sheet').click();
    await submit(page, 'Clear the sheet');
    await chooseFile(page, 'mango.csv', 'SKU,ĐVT,Số lượng,Đơn giá\n123,sọt,2,300000');
    await expect(page.getByText('The file counts in “sọt”')).toBeVisible();
    await till.pressFor(page, 'F9');
    await expect(dialog(page)).toContainText('1 line needs a look');
    await submit(page, 'Go back');
    await button(page, 'Add “sọt” as a pack').click();
    await field(page, 'How many kg are in one sọt?').fill('12');
    await submit(page, 'Save');
    await page.keyboard.press('F9');
    await expect(region(page, 'Details')).toContainText('Total₫600,000');
    expect(await itemAt(api, '123')).toMatchObject({ cost: '25000', onShelf: '33' });
  });

  await test.step('the API buys and counts', async () => {
    const purchase = {
      supplier: { name: 'công ty gió' },
      lines: [{ sku: 'K1', quantity: 10, unitCost: '1320' }],
      payment: { method: 'card', amount: '3200' },
    };
    for (const _try of [1, 2])
      expect(await api.ok('POST /api/admin/purchases', purchase, { 'idempotency-key': 'once' })).toEqual({
        number: 'PUR-HD-3',
        total: '13200',
        balance: '10000',
        supplierBalance: '42400',
      });
    expect(
      (await api.ok('POST /api/admin/stock-takes', { lines: [{ sku: 'K1', counted: '18' }] })).lines,
    ).toEqual([{ sku: 'K1', expected: '20', counted: '18' }]);
    expect(
      (await api.send('POST /api/admin/stock-takes', { lines: [{ sku: 'NOPE', counted: 1 }] })).status,
    ).toBe(400);
    expect(await itemAt(api, 'K1')).toMatchObject({ unit: 'piece', cost: '1200', onShelf: '18' });
    expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
  });
});
