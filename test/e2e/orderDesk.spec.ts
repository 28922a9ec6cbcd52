import { expect } from '@playwright/test';
import { apiOf, shopIn } from '../support/api';
import { test } from '../support/app';
import {
  addProduct,
  button,
  chooseCustomer,
  dialog,
  enterDemo,
  field,
  fill,
  open,
  openOrder,
  pay,
  pressFor,
  ready,
  region,
  setUpShop,
  shownPdf,
  submit,
  type,
  watchPdfs,
  watchPrints,
} from '../support/till';

const rows = (page) => page.getByRole('rowgroup').getByRole('row');
const badges = (page) => page.getByRole('main').getByRole('status');

async function step(page, name, confirmWith = name) {
  await button(page, name).click();
  await submit(page, confirmWith);
}

test('the list searches, filters, sorts, chooses columns and moves an order', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  await open(page, 'Orders');
  await button(page, 'Shipping 2').click();
  await expect(rows(page)).toHaveCount(2);
  await field(page, 'Method').selectOption('cod');
  await expect(rows(page)).toHaveText([/ORD-21/]);
  await field(page, 'Channel').selectOption('zalo');
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await button(page, 'Clear filters').click();
  await button(page, /^Physical/).click();
  await field(page, 'Payment').selectOption('partially_refunded');
  await expect(rows(page)).toHaveText([/ORD-8/]);
  await field(page, 'To').fill('1/1/2020');
  await expect(page.getByText('Nothing matches')).toBeVisible();
  await button(page, 'Clear filters').click();
  await page.getByRole('searchbox').fill('demo4118');
  await expect(rows(page)).toHaveText([/ORD-21/]);
  await button(page, 'Clear filters').click();

  await button(page, 'Columns').click();
  await page.getByRole('checkbox', { name: 'Email' }).check();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('columnheader', { name: 'Email' })).toBeVisible();
  await button(page, 'Order').click();
  await button(page, 'Order').click();
  await expect(rows(page).first()).toContainText(/ORD-1(?!\d)/);
  await expect(button(page, 'TEST-ORD-28')).toHaveCount(0);
  await expect
    .poll(async () => {
      await page.locator('.list-panel').evaluate((list) => list.scrollTo(0, list.scrollHeight));
      return button(page, 'TEST-ORD-28').count();
    })
    .toBe(1);

  await button(page, 'Details of TEST-ORD-27').click();
  await expect(page.locator('.row-details')).toContainText(/Subtotal.*Phạm Đức Anh.*41 Bạch Đằng/);
  await button(page, 'Change status').click();
  await expect(page.getByRole('menuitem')).toHaveText(['Approve', 'Wait for payment', 'Cancel order']);
  await page.getByRole('menuitem', { name: 'Approve' }).click();
  await submit(page, 'Approve');
  await expect(button(page, 'Pending 0')).toBeVisible();
});

test('an order that is found by its receipt says so', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  await open(page, 'Orders');
  await page.getByRole('searchbox').fill('HD-9');
  await expect(rows(page)).toHaveCount(1);
  await expect(rows(page).getByText('Invoice TEST-HD-9')).toBeInViewport({ ratio: 0.9 });
});

test('a long list makes room for an open row, and starts again from its top for another filter', async ({
  app,
}) => {
  const api = await apiOf(app);
  const page = await app.start();
  await expect(field(page, 'Shop name')).toBeVisible();
  await api.ok('PUT /api/admin/shop', shopIn('VND'));
  const lines = [{ name: 'Tea', unitPrice: '1000', quantity: '1' }];
  for (let order = 0; order < 140; order += 1) await api.ok('POST /api/admin/orders', { lines });
  await open(page, 'Orders');
  const list = page.locator('.list-panel');
  const gap = async () => {
    const [first, second] = [await rows(page).nth(0).boundingBox(), await rows(page).nth(1).boundingBox()];
    return [first.height > 100, Math.round(second.y - first.y - first.height)];
  };

  for (const isOpen of [true, false]) {
    await button(page, /^Details of .*-140$/).click();
    await expect.poll(gap).toEqual([isOpen, 0]);
  }
  await expect
    .poll(async () => {
      await list.evaluate((panel) => panel.scrollTo(0, panel.scrollHeight));
      return button(page, /^ORD-1$/).count();
    })
    .toBe(1);
  await button(page, /^Pending/).click();
  await expect(rows(page).first()).toContainText('-140');
  expect(await list.evaluate((panel) => panel.scrollHeight)).toBeLessThan(60 * 39);
});

test('an order is edited, paid, shipped, refunded and exchanged', async ({ app }) => {
  // The demo's tax rate is dated, and the credit note's figures are for 8%.
  const page = await app.start((fresh) => fresh.clock.setSystemTime('2026-06-15T03:00:00Z'));
  await enterDemo(page);
  await watchPdfs(page);
  await type(page, '2*DD-PHIN\n');
  await page.keyboard.press('F6');
  await chooseCustomer(page, 'lan', '12 Lê Lợi');
  const invoice = await pay(page, 'F3');
  await openOrder(page, invoice);

  await button(page, 'Edit').click();
  await ready(page);
  await type(page, 'KHAN\n');
  await pressFor(page, 'F8');
  await type(page, 'chao10\n');
  await ready(page);
  await pressFor(page, 'F7');
  await field(page, 'Street address').fill('99 Pasteur');
  await submit(page, 'Save');
  await pressFor(page, 'F9');
  await submit(page, 'Save changes');
  await expect(region(page, 'Documents').getByRole('button')).toHaveText([
    invoice,
    'TEST-CN-HD-3',
    'TEST-HD-25',
  ]);
  await expect(region(page, 'Timeline')).toContainText(
    /Coupon applied: CHAO10Staff.*Address changed: 99 Pasteur.*Item added/,
  );
  await expect(region(page, 'Balance')).toContainText('To collect₫29,500');
  await step(page, 'Take payment', 'Record payment');
  await expect(region(page, 'Balance')).toContainText('Nothing owed');

  await step(page, 'Start packing');
  await button(page, 'Ship').click();
  await field(page, 'Tracking number').fill('DEMO4118');
  await button(dialog(page), 'Ship').click();
  await expect(dialog(page)).toContainText('is already on order TEST-ORD-21');
  await field(page, 'Tracking number').fill('NEW1');
  await submit(page, 'Ship');
  await step(page, 'Mark delivered', 'Complete');

  await button(page, 'Refund or exchange').click();
  await fill(dialog(page), { 'Coming back Phin coffee filter': '1', Reason: 'Dented' });
  await submit(page, 'Refund ₫49,500');
  await expect(region(page, 'Refunds')).toContainText(/Cash.*Completed₫29,500.*Card.*To send.*₫20,000/);
  await step(page, 'Arrived');
  await expect(badges(page)).toContainText('Partly refunded');
  await button(page, 'TEST-CN-HD-4').click();
  expect((await shownPdf(page)).text).toMatch(
    /CREDIT NOTE.*For invoice: TEST-HD-25.*Discount −5,500.*8% 45,834 3,666.*Total credited ₫49,500.*Dented/,
  );
  await page.keyboard.press('Escape');

  await button(page, 'Refund or exchange').click();
  await dialog(page).getByText('Refund an amount').click();
  await field(page, 'Amount').fill('200.000');
  await button(dialog(page), 'Refund').click();
  await expect(dialog(page)).toContainText('At most ₫110,000 can be refunded.');
  await dialog(page).getByText('Return items').click();
  await field(page, 'Coming back Southern checked scarf').fill('1');
  await submit(page, 'Exchange for other items');
  await ready(page);
  await type(page, 'TUI-1\n');
  await pressFor(page, 'F9');
  // The bag of 95,000 keeps the 4,500 that the coupon saved on the scarf.
  await expect(dialog(page)).toContainText('To pay₫50,000');
  await submit(page, 'Complete sale');
  await button(page, 'Open order').click();
  await expect(region(page, 'Transactions')).toContainText(/Exchange.*40,500.*Cash.*50,000/);
});

test('a paid order is cancelled and paid back, a parcel is checked in, and a digital order is delivered', async ({
  app,
}) => {
  const page = await app.start();
  await enterDemo(page);
  await type(page, 'DV-HOC\n');
  await openOrder(page, await pay(page));
  await button(page, 'Give link or key').click();
  await fill(dialog(page), { 'Expires on': '31/12/2099', 'Online phin brewing course': 'KEY-123' });
  await submit(page, 'Save');
  await expect(region(page, 'Items')).toContainText('KEY-123 valid to 31/12/2099');
  await step(page, 'Mark received', 'Complete');
  await expect(badges(page)).toContainText('Completed');

  await open(page, 'Sell');
  await ready(page);
  await type(page, 'KHAN\n');
  await page.keyboard.press('F6');
  await openOrder(page, await pay(page));
  await button(page, 'Change status').click();
  await page.getByRole('menuitem', { name: 'Cancel order' }).click();
  await button(dialog(page), 'Cancel order').click();
  await expect(dialog(page)).toContainText('Give a reason for cancelling.');
  await field(page, 'Reason').fill('Wrong colour');
  await submit(page, 'Cancel order');
  await expect(region(page, 'Balance')).toContainText('To refund₫45,000');
  await step(page, 'Pay back', 'Refund ₫45,000');
  await expect(badges(page)).toContainText('CancelledRefunded');

  await openOrder(page, 'ORD-15');
  await step(page, 'Check parcel in');
  await expect(region(page, 'Timeline')).toContainText('Parcel checked back in');
});

test('bulk work reports on each order, and one refusal does not stop the rest', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  await watchPrints(page);
  await open(page, 'Orders');
  for (const number of [28, 27, 26]) await page.getByLabel(`Select TEST-ORD-${number}`).check();
  await button(page, 'With 3 selected').click();
  await page.getByRole('menuitem', { name: 'Approve' }).click();
  await submit(page, 'Approve');
  await expect(dialog(page).getByRole('listitem')).toHaveText([
    /ORD-28RefusedAn order that is “Completed” cannot become “Confirmed”/,
    /ORD-27Done/,
    /ORD-26Done/,
  ]);
  await submit(page, 'Finish');

  await field(page, 'Channel').selectOption('website');
  await button(page, 'With all matching').click();
  await page.getByRole('menuitem', { name: 'Print invoices' }).click();
  await submit(page, 'Print');
  await expect(dialog(page)).toContainText('1 done and 1 refused, of 2');
  await submit(page, 'Finish');
  expect(await page.evaluate(() => window.printed)).toEqual([1]);
});

test('stock is received, counted, blocked, and released by an order that expired while closed', async ({
  app,
}) => {
  let page = await app.start();
  await setUpShop(page);
  await addProduct(page, { Name: 'Tea', Price: '1000', SKU: 'TEA', 'On hand': '2', 'Low at': '3' });
  await open(page, 'Stock');
  await page.getByText('Low (1)').click();
  await page.getByText('All', { exact: true }).click();
  for (const [action, quantity] of [
    ['Receive', '10'],
    ['Adjust', '-1'],
    ['Count', '9'],
  ]) {
    await button(page, action).click();
    await dialog(page).getByRole('textbox').first().fill(quantity);
    await field(page, 'Reason').fill(`Why ${action}`);
    await submit(page, 'Save');
  }
  await open(page, 'Sell');
  await ready(page);
  await type(page, '8*TEA\n');
  await pay(page, 'F4');
  await type(page, '2*TEA\n');
  await expect(region(page, 'Cart')).toContainText('Only 1 in stock');
  await open(page, 'Settings');
  await page.getByRole('tab', { name: 'Selling' }).click();
  await page.getByText('Block', { exact: true }).click();
  await button(page, 'Save').click();
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await open(page, 'Sell');
  await ready(page);
  await page.keyboard.press('F9');
  await expect(page.getByText('Only 1 of “Tea” available.')).toBeVisible();

  page = await app.restart((later) => later.clock.setSystemTime(Date.now() + 73 * 3_600_000));
  await expect(page.getByText('1 unpaid order cancelled itself.')).toBeVisible();
  await open(page, 'Stock');
  await button(page, 'History').click();
  await expect(dialog(page).locator('tbody tr')).toHaveText([
    /Released.*-8/,
    /Reserved.*\+8/,
    /Counted.*-29$/,
    /Adjusted.*-111$/,
    /Received.*\+1012$/,
    /Opening stock/,
  ]);
});

test('a customer page shows the account, merges a duplicate and prints a statement', async ({ app }) => {
  const page = await app.start();
  await enterDemo(page);
  await watchPdfs(page);
  await type(page, 'KHAN\n');
  await pressFor(page, 'F4');
  await type(page, '0909000999\n');
  await field(page, 'Name').fill('Chị Trâm');
  await submit(page, 'Save');
  await expect(region(page, 'Cart')).toContainText('Chị Trâm');
  await pressFor(page, 'F9');
  await pressFor(page, 'F4');
  await page.getByLabel(/takes the goods now/).check();
  await submit(page, 'Place order');

  await open(page, 'Customers');
  await page.getByRole('cell', { name: 'Trần Minh Quân' }).click();
  await expect(page.getByRole('group', { name: 'Parcels delivered' })).toHaveText('Parcels delivered2');
  await button(page, 'Merge a duplicate').click();
  await submit(page, /Chị Trâm/);
  await submit(page, 'Merge');
  await expect(page.getByRole('main')).toContainText('0909 000 999');
  await expect(page.getByRole('row', { name: /ORD-29/ })).toContainText('45,000');
  const owed = /₫[\d,]+/.exec(await page.getByRole('group', { name: 'Owes' }).innerText())![0];
  await step(page, 'Statement of account', 'Preview');
  expect((await shownPdf(page)).text).toMatch(
    new RegExp(`STATEMENT.*Trần Minh Quân.*TEST-HD-24.*Amount due ${owed}`),
  );
});
