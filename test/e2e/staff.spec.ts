import { type Page, expect } from '@playwright/test';
import { test } from '../support/app';
import {
  addFreeLine,
  button,
  dialog,
  field,
  fill,
  open,
  openOrder,
  openSettings,
  pay,
  ready,
  region,
  setUpShop,
  submit,
} from '../support/till';

async function enterPin(page: Page, name, pin) {
  await dialog(page).getByText(name, { exact: true }).first().click();
  await field(dialog(page), `PIN of ${name}`).fill(pin);
  await page.keyboard.press('Enter');
}

test('a cashier needs approval, the till locks when idle, and the owner recovers a forgotten PIN', async ({
  app,
}) => {
  const page = await app.start((starting) => starting.clock.install());
  await setUpShop(page);
  await expect(button(page, 'Lock or switch staff')).toHaveCount(0);
  await openSettings(page, 'Staff');
  await button(page, 'Add yourself as owner').click();
  await fill(dialog(page), { Name: 'Hoa', PIN: '1357', 'PIN again': '1357' });
  await button(dialog(page), 'Save').click();
  const code = await page.getByText(/^\w{5}(-\w{5}){3}$/).innerText();
  await submit(page, 'I have written it down');
  await button(page, 'Add a person').click();
  await fill(dialog(page), { Name: 'Nam', PIN: '2468', 'PIN again': '2468' });
  await submit(page, 'Save');

  await expect(button(page, 'Lock or switch staff')).toBeVisible();

  await open(page, 'Sell');
  await page.keyboard.press('Alt+L');
  await enterPin(page, 'Nam', '0000');
  await expect(dialog(page).getByRole('alert')).toContainText('PIN');
  await enterPin(page, 'Nam', '2468');
  await ready(page);
  await addFreeLine(page, 'Tea', '50000');
  await openOrder(page, await pay(page));
  await button(page, 'Refund or exchange').click();
  await dialog(page).getByText('Refund an amount').click();
  await field(dialog(page), 'Amount').fill('10000');
  await button(dialog(page), 'Refund ₫10,000').click();
  await expect(dialog(page)).toContainText('Approval: refund');
  await enterPin(page, 'Hoa', '1357');
  await expect(region(page, 'Timeline')).toContainText('Nam, approved by Hoa');
  await open(page, 'Reports');
  await expect(page.getByText('Your role does not open this.')).toBeVisible();

  await page.clock.fastForward('06:00');
  await dialog(page).getByText('Hoa', { exact: true }).click();
  await button(page, 'Forgotten PIN').click();
  await fill(dialog(page), { 'Recovery code': code.toLowerCase(), 'New PIN': '9753' });
  await button(dialog(page), 'Save').click();
  await submit(page, 'I have written it down');
  await expect(page.getByText('₫40,000').first()).toBeVisible();
});
