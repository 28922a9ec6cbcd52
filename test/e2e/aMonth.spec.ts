import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { apiOf } from '../support/api';
import { test } from '../support/app';
import * as till from '../support/till';

const { button, chooseFile, dialog, field, fill, open, openMoney, pressFor, ready, region, submit, type } =
  till;

const YEAR = new Date().getFullYear() + 1;
const stat = (page, name) => page.getByRole('group', { name, exact: true });
const dong = (amount) => `${amount < 0 ? '-' : ''}₫${Math.abs(amount).toLocaleString('en')}`;

test('a month of purchases, sales, COD, debts and expenses ends at the profit that paper gives', async ({
  app,
}) => {
  test.slow();
  const api = await apiOf(app);
  let page;
  const startOn = async (day) => {
    page = await app.restart((next) =>
      next.clock.install({ time: new Date(`${YEAR}-${day}T10:00:00+07:00`) }),
    );
    await page.getByRole('main').or(field(page, 'Shop name')).first().waitFor();
    await till.watchPdfs(page);
  };
  const sell = async (typed, customer?) => {
    await open(page, 'Sell');
    await ready(page);
    if (customer) await till.chooseCustomer(page, customer, customer);
    await type(page, `${typed}\n`);
    await expect(page.locator('.cart-lines li')).toHaveCount(1);
  };
  const lastInvoice = async () => {
    await page.keyboard.press('Control+p');
    const pdf = await till.shownPdf(page, '58 mm');
    await page.keyboard.press('Escape');
    return pdf;
  };
  const openLan = async () => {
    await open(page, 'Customers');
    await page.getByRole('cell', { name: 'Lan' }).click();
    await expect(stat(page, 'Bought')).toBeVisible();
  };
  const spend = async (values) => {
    await openMoney(page, 'Cash book');
    await pressFor(page, 'F3');
    await fill(dialog(page), values);
    await page.keyboard.press('Tab');
    await submit(page, 'Save');
  };

  await test.step('the shop starts with a debtor, money in the bank, goods on credit and a trade price', async () => {
    await startOn('03-02');
    await till.setUpShop(page);
    await till.addBankAccount(page);
    await api.ok('POST /api/admin/import/products', 'Name,SKU,Price,Stock\nShirt,SHIRT,200000,0');
    for (const _time of [1, 2])
      await api.ok(
        'POST /api/admin/import/customers',
        'Tên khách hàng,Điện thoại,Nợ cần thu hiện tại\nLan,0900000001,450000',
      );
    await openMoney(page, 'Cash book');
    await button(page, /^Bank account/).click();
    await button(page, 'Opening balance').click();
    await field(page, 'What it really holds now').fill('10.000.000');
    await submit(page, 'Save');
    await button(page, /^Cash/).click();
    await api.ok('POST /api/admin/purchases', {
      supplier: { name: 'Xưởng Mây' },
      lines: [{ sku: 'SHIRT', quantity: 100, unitCost: '80000' }],
      freight: '200000',
      payment: { method: 'bank_transfer', amount: '3000000' },
    });
    await open(page, 'Products');
    await button(page, 'Price lists').click();
    await button(page, 'New price list').click();
    await field(page, 'Name').fill('Ten or more');
    await page.getByRole('searchbox').focus();
    await type(page, '10*SHIRT\n');
    await field(page, 'Price Shirt').fill('170k');
    await button(page, 'Save').click();
    await expect(page.getByText('In force')).toBeVisible();
  });

  await test.step('a day at the counter has a wrong tender, a return, two sales on account and a short drawer', async () => {
    await openMoney(page, 'Shift');
    await button(page, 'Open shift').click();
    await field(page, 'Float').fill('500k');
    await submit(page, 'Open shift');
    await sell('2*SHIRT');
    await till.pay(page);
    await button(page, 'Cash · Correct').click();
    await submit(page, 'Bank transfer');

    await sell('3*SHIRT');
    const number = await till.pay(page);
    expect(await (await lastInvoice()).barcodes()).toEqual([number]);
    await ready(page);
    await till.scan(page, number);
    await field(page, 'Coming back Shirt').fill('1');
    await submit(page, 'Refund ₫200,000');

    await sell('10*SHIRT', 'Lan');
    await expect(region(page, 'Cart')).toContainText('170,000 · Ten or more');
    await pressFor(page, 'F9');
    await pressFor(page, 'F4');
    await page.getByLabel('The customer takes the goods now').check();
    await submit(page, 'Place order');
    await sell('SHIRT', 'Lan');
    await till.pay(page, 'F4');
    expect((await lastInvoice()).text).toMatch(
      /Amount due ₫200,000 Earlier debt 2,150,000 Owed in all ₫2,350,000/,
    );

    await spend({ Amount: '350k', Category: 'Electricity' });
    await openMoney(page, 'Shift');
    await button(page, 'Close shift').click();
    await field(page, 'Cash counted').fill('541k');
    await expect(dialog(page).getByRole('status')).toHaveText('Short₫9,000');
    await submit(page, 'Close shift');
    expect((await till.shownPdf(page)).text).toMatch(
      /Sales Invoices 4 .*Drawer Float 500,000.* Electricity -350,000 Expected cash ₫550,000/,
    );
  });

  let memo;
  await test.step('mid-month, parcels are paid for, a debt is collected, and the shelf is counted', async () => {
    await startOn('03-15');
    await ready(page);
    const rows = [];
    for (const at of [2, 3]) {
      const address = { street: `${at} Lê Lợi`, province: 'Hồ Chí Minh' };
      const customer = { name: `Buyer ${at}`, phone: `090000000${at}`, address };
      const { id, orderNumber } = await api.ok('POST /api/admin/orders', {
        lines: [{ sku: 'SHIRT', quantity: 2 }],
        shipping: { amount: '30000' },
        paymentMethod: 'cod',
        customer,
      });
      await api.ok(`PUT /api/admin/orders/${id}`, { status: 'confirmed' });
      await api.ok(`POST /api/admin/orders/${id}/shipment`, { carrier: 'J&T Express' });
      await api.ok(`PUT /api/admin/orders/${id}`, { status: 'shipping' });
      rows.push(`${orderNumber},430000,25000`);
    }
    expect(
      await api.ok('POST /api/admin/import/statement', ['Mã đơn hàng,Tiền thu hộ,Phí', ...rows].join('\n')),
    ).toMatchObject({ paidOut: '810000' });

    await openLan();
    await pressFor(page, 'F9');
    await type(page, '2000k');
    await expect(field(page, 'Pays now ORD-3')).toHaveValue('1,550,000');
    await submit(page, 'Record payment');
    await expect(stat(page, 'Owes')).toContainText('₫350,000');
    await button(page, 'Statement of account').click();
    await submit(page, 'Preview');
    const statement = await till.shownPdf(page);
    [memo] = /TB[0-9A-F]{10}/.exec(await statement.qr());
    expect(statement.text).toContain('Amount due ₫350,000');
    await page.keyboard.press('Escape');

    await api.ok('POST /api/admin/stock-takes', { lines: [{ sku: 'SHIRT', counted: '80' }] });
    await api.ok('POST /api/admin/expenses', {
      category: 'Rent',
      method: 'bank_transfer',
      amount: '1000000',
    });
    await spend({ Amount: '990k', Category: 'Wages' });
    await page.getByRole('cell', { name: 'Wages' }).click();
    await button(dialog(page), 'Reverse').click();
    await submit(page, 'Reverse');
    await expect(page.getByRole('row', { name: /Reverses PC-HD-3/ })).toContainText('990,0002,541,000');
  });

  await test.step('at its end, the bank’s statement is matched and the last of the debt is given up', async () => {
    await startOn('03-31');
    await openMoney(page, 'Bank statement');
    const lines = [
      `02/03/${YEAR},3000000,,tra xuong may`,
      `02/03/${YEAR},,400000,ck mua ao`,
      `15/03/${YEAR},1000000,,tien nha`,
      `17/03/${YEAR},,810000,COD`,
      `29/03/${YEAR},,300000,LAN ${memo}`,
      `30/03/${YEAR},11000,,phi sms`,
    ];
    for (const result of [
      'memo: 1. Found in the books: 4. Seen before: 0. Waiting: 1',
      'Seen before: 6. Waiting: 1',
    ]) {
      await chooseFile(
        page,
        'saoke.csv',
        ['Ngày giao dịch,Phát sinh nợ,Phát sinh có,Nội dung', ...lines].join('\n'),
      );
      await submit(page, 'Match 6 lines');
      await expect(page.getByRole('main').getByRole('status')).toContainText(result);
    }
    await button(page, 'Book it').click();
    await field(page, 'Category').fill('Bank charges');
    await page.keyboard.press('Tab');
    await submit(page, 'Save');
    await expect(page.getByText('No lines are waiting')).toBeVisible();
    await openLan();
    await button(page, 'Write off').click();
    await submit(page, 'Write off ₫50,000');
  });

  const sold = 2 + 3 - 1 + 10 + 1 + 2 * 2;
  const sales = (sold - 10) * 200_000 + 10 * 170_000 + 2 * 30_000;
  const each = (100 * 80_000 + 200_000) / 100;
  const expenses = 350_000 + 9000 + 2 * 25_000 + (100 - sold - 80) * each + 1_000_000 + 11_000 + 50_000;
  const net = sales - sold * each - expenses;

  await startOn('04-01');
  await ready(page);
  await api.ok('POST /api/admin/expenses', { category: 'Rent', method: 'cash', amount: '1000000' });
  expect(await api.ok(`GET /api/admin/reports/profit?from=${YEAR}-03-01&to=${YEAR}-03-31`)).toEqual({
    sales: String(sales),
    costOfGoods: String(sold * each),
    expenses: String(expenses),
    otherIncome: '0',
    net: String(net),
  });
  await openMoney(page, 'Profit');
  await expect(stat(page, 'Net profit')).toContainText(dong(net - 1_000_000));
  await page
    .getByRole('row', { name: /Lost stock/ })
    .getByRole('button')
    .first()
    .click();
  await expect(dialog(page).locator('tbody tr')).toHaveText([/ST-HD-1Stock corrected · Shirt-₫82,000/]);
  await page.keyboard.press('Escape');
  await button(page, 'Export for an accountant').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'CSV file' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(
    `${YEAR}-03-02,PC-HD-1,Electricity,Electricity,Cash,350000`,
  );
  await openMoney(page, 'Assets and debts');
  // What the owner began with: the bank's balance, Lan's debt and the float.
  await expect(stat(page, 'Left after paying everyone')).toContainText(
    dong(10_000_000 + 450_000 + 500_000 + net - 1_000_000),
  );
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
});

test('the API spreads a payment, and its excess pays at the counter with points', async ({ app }) => {
  const api = await apiOf(app);
  const page = await app.start();
  await till.setUpShop(page);
  await till.openSettings(page, 'Selling');
  await page.getByLabel('Give customers points').check();
  await button(page, 'Save').click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  const orders = [];
  for (const unitPrice of ['300000', '500000'])
    orders.push(
      await api.ok('POST /api/admin/orders', {
        lines: [{ name: 'Tea', unitPrice, quantity: 1 }],
        customer: { name: 'Lan', phone: '0900000001' },
      }),
    );
  for (const _try of [1, 2])
    expect(
      await api.ok(
        `POST /api/admin/customers/${orders[0].customer.id}/payments`,
        { method: 'cash', amount: '820000' },
        { 'idempotency-key': 'once' },
      ),
    ).toEqual({
      number: 'PT-HD-1',
      balance: '-20000',
      credit: '20000',
      orders: [
        { id: orders[0].id, amount: '300000' },
        { id: orders[1].id, amount: '500000' },
      ],
    });
  expect(
    (await api.send('POST /api/admin/customers/nobody/payments', { method: 'cash', amount: '1' })).status,
  ).toBe(404);

  await open(page, 'Sell');
  await ready(page);
  await till.chooseCustomer(page, 'Lan', 'Lan');
  await till.addFreeLine(page, 'Cake', '50k');
  await pressFor(page, 'F9');
  await button(dialog(page), /^Credit/).click();
  await expect(field(page, 'Amount')).toHaveValue('28,000');
  await page.keyboard.press('Enter');
  await expect(dialog(page)).toContainText('Left to pay₫22,000');
  await submit(page, /^Complete sale/);
  await open(page, 'Customers');
  await page.getByRole('cell', { name: 'Lan' }).click();
  await expect(stat(page, 'Points')).toHaveText('Points5');
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
});
