import { expect } from '@playwright/test';
import { apiOf } from '../support/api';
import { test } from '../support/app';
import * as till from '../support/till';

const { button, dialog, field, open, region, submit } = till;
const customer = {
  name: 'Lan',
  phone: '0901234567',
  address: { street: '12 Lê Lợi', province: 'Hồ Chí Minh' },
};

async function openShop(app) {
  const api = await apiOf(app);
  const page = await app.start();
  await till.setUpShop(page);
  return { api, page };
}

test('an order is changed to COD, counted on the shelf, delivered, and swapped before the carrier pays', async ({
  app,
}) => {
  const { api, page } = await openShop(app);
  await api.ok('POST /api/admin/import/products?filename=a.csv', 'Name,SKU,Price,Stock\nCoat,COAT,500000,73');
  const { orderNumber } = await api.ok('POST /api/admin/orders', {
    lines: [{ sku: 'COAT' }],
    customer,
    paymentMethod: 'bank_transfer',
  });
  await till.openOrder(page, orderNumber);
  await field(page, 'To be paid by').selectOption('cod');
  await expect(page.getByRole('main').getByRole('status')).toContainText('Confirmed');

  await open(page, 'Stock');
  const coat = page.getByRole('row', { name: /Coat/ });
  await button(coat, 'Count').click();
  await expect(dialog(page)).toContainText(/On the shelf now: 73.*sold and waiting to be packed: 1/);
  await field(page, 'Quantity on the shelf').fill('70');
  await submit(page, 'Save');
  await expect(coat.getByRole('cell')).toContainText(['Coat', 'COAT', '70', '1', '0', '69']);

  for (const status of ['processing', 'shipping'])
    await api.ok(`PUT /api/admin/orders/${orderNumber}`, { status });
  await till.openOrder(page, orderNumber);
  await button(page, 'Mark delivered').click();
  await expect(field(page, 'Collected at the door')).toHaveAttribute('placeholder', '500,000');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('main').getByRole('status')).toContainText('CompletedPaid');

  await button(page, 'Refund or exchange').click();
  await button(dialog(page), 'Everything').click();
  await submit(page, 'Exchange for other items');
  await till.ready(page);
  await till.scan(page, 'COAT');
  await expect(till.payButton(page)).toContainText('₫0');
  await till.pressFor(page, 'F9');
  await page.keyboard.press('Enter');
  await till.ready(page);
  await open(page, 'COD');
  await expect(page.getByRole('row', { name: /No carrier/ })).toContainText('₫0₫500,000');
});

test('a refund shrinks or stops a subscription, as staff choose', async ({ app }) => {
  const { api, page } = await openShop(app);
  const seats = { name: 'Desk', unitPrice: '100000', quantity: 5, recurring: { interval: 'month' } };
  const { orderNumber } = await api.ok('POST /api/admin/orders', {
    lines: [seats],
    customer: { name: 'Lan' },
    payment: { method: 'cash' },
  });
  const subscription = async () => (await api.ok('GET /api/admin/subscriptions')).items[0];

  await till.openOrder(page, orderNumber);
  await button(page, 'Refund or exchange').click();
  await field(page, 'Coming back Desk').fill('4');
  await expect(page.getByLabel('Renew Desk for only 1 from now on')).toBeChecked();
  await submit(page, 'Refund ₫400,000');
  expect(await subscription()).toMatchObject({ status: 'active', recurringAmount: '100000' });

  await button(page, 'Refund or exchange').click();
  await button(dialog(page), 'Everything').click();
  await expect(page.getByLabel('Stop the subscription to Desk now')).toBeChecked();
  await page.getByLabel('Stop the subscription to Desk now').uncheck();
  await submit(page, 'Refund ₫100,000');
  await expect(region(page, 'Balance')).toContainText('Refunded₫500,000');
  expect([await subscription(), await api.ok('GET /api/admin/verify')]).toMatchObject([
    { status: 'active' },
    { ok: true },
  ]);
});
