import { expect } from '@playwright/test';
import { test } from '../support/app';
import { seriousFaults } from '../support/axe';
import * as till from '../support/till';

const { button, dialog, field, fill, open, pressFor, region, submit } = till;

test('a company gets its e-invoice at the counter, and a sale made offline is warned of', async ({
  app,
  simulators,
}) => {
  const { viettel } = simulators;
  const page = await app.start();
  await till.setUpShop(page);
  await till.connect(page, 'viettel', 'Viettel S-Invoice', simulators);
  await till.openSettings(page, 'Tax');
  await page.getByText('A household taxed on revenue').click();
  await page.getByLabel('Issue e-invoices through Viettel S-Invoice').check();
  await field(page, 'Series of till HD').selectOption('2/001 · C26MAA');
  await button(page, 'Save').click();
  await till.openMoney(page, 'Shift');
  await button(page, 'Open shift').click();
  await submit(page, 'Open shift');
  await expect.poll(() => viettel.requests.join()).toContain('getReservationCode');

  await open(page, 'Sell');
  await till.ready(page);
  await till.watchPdfs(page);
  await till.addFreeLine(page, 'Teapot', '250k');
  await pressFor(page, 'Alt+h');
  await dialog(page).getByLabel('Tax code').fill('0312 345 678');
  await fill(dialog(page), { 'Company or buyer’s name': 'Công ty Mây', Address: '1 Lê Lợi' });
  await submit(page, 'Save');
  await till.pay(page);
  await expect
    .poll(() => viettel.invoices)
    .toMatchObject([{ total: 250_000, request: { buyerInfo: { buyerTaxCode: '0312345678' } } }]);

  await button(page, 'Open order').click();
  await expect(region(page, 'Timeline')).not.toContainText('Shipping');
  await button(page, /^Refund/).click();
  await dialog(page).getByText('An amount').click();
  await field(dialog(page), 'Amount').fill('50k');
  await submit(page, /^Refund/);
  await expect(region(page, 'E-invoice')).toContainText(
    /MAA1 · Sale.*Issued.*MAA2 · Adjustment-₫50,000.*Issued/,
  );

  viettel.set({ isDown: true });
  await open(page, 'Sell');
  await till.ready(page);
  await till.addFreeLine(page, 'Cup', '30k');
  await till.pay(page);
  await page.keyboard.press('Control+p');
  const receipt = (await till.shownPdf(page)).text;
  expect(receipt).toMatch(/look-up code.*[0-9A-F]{15}/);
  expect(receipt).not.toContain('authority');
  await page.keyboard.press('Escape');
  await till.openMoney(page, 'Shift');
  await button(page, 'Close shift').click();
  await expect(dialog(page)).toContainText('E-invoices not sent yet: 1');

  await page.keyboard.press('Escape');
  await till.openMoney(page, 'E-invoices');
  await expect(page.getByRole('row', { name: /ORD-2/ })).toContainText('₫30,000');
  expect(await seriousFaults(page)).toEqual([]);
});
