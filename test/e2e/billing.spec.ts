import { expect } from '@playwright/test';
import { test } from '../support/app';
import * as till from '../support/till';

const { button, dialog, field, fill, open, region, submit } = till;

async function addPlan(page, name, price) {
  await open(page, 'Billing');
  await button(page, 'New plan').click();
  await fill(page, { Name: name, Price: price });
  await page.getByLabel('Staff set it up').check();
  await button(page, 'Add a custom field').click();
  await field(page, 'Field').fill('Password');
  await page.getByLabel('Secret').check();
  await button(page, 'Save').click();
  await expect(button(page, 'New plan')).toBeVisible();
}

async function addCustomer(page) {
  await open(page, 'Customers');
  await button(page, 'New customer').click();
  await fill(dialog(page), { Name: 'Lan', Email: 'lan@example.test' });
  await submit(page, 'Save');
}

test('sign-up, renewal, decline, suspension, payment, change of plan, cancellation', async ({
  app,
  simulators,
}) => {
  const { stripe, smtp } = simulators;
  let page;
  /** Starts the app on another day. The clock runs on from there. */
  const startOn = async (time) => {
    page = await app.restart((next) => next.clock.install({ time: new Date(`${time}+07:00`) }));
  };
  const expand = async (name) => {
    await open(page, 'Billing');
    await page.getByRole('cell', { name, exact: true }).click();
  };

  await startOn('2027-03-01T10:00:00');
  await till.setUpShop(page);
  stripe.credentials.secretKey = 'sk_live_simulated';
  await till.connect(page, 'stripe', 'Stripe', simulators);
  await till.connect(page, 'smtp', 'Email', simulators);
  await page.getByLabel('Reminder').check();
  await button(page, 'Save').click();
  await addPlan(page, 'Small', '300k');
  await addPlan(page, 'Large', '600k');
  await addCustomer(page);

  await open(page, 'Sell');
  await till.ready(page);
  await till.chooseCustomer(page, 'Lan', 'Lan');
  await button(page, /^Small/).click();
  await expect(region(page, 'Cart')).toContainText(/Then ₫300,000 monthly.*Pay today/);
  await till.pressFor(page, 'F9');
  await button(dialog(page), 'Link').click();
  await page.getByLabel('Keep the card').check();
  await submit(page, 'Make the link');
  await expect.poll(() => stripe.sessions).toHaveLength(1);
  stripe.pay(stripe.sessions[0].id);
  await expect(dialog(page).getByRole('status')).toContainText('Paid');
  await submit(page, 'Done');
  await expand('Small');
  await button(page, 'Mark as installed').click();
  await field(page, 'Reference').fill('srv-7');
  await submit(page, 'Save');

  await startOn('2027-04-01T11:00:00');
  await expand('Small');
  await expect(page.getByRole('main')).toContainText(/Bills paid2.*DUE-HD-1 Paid/);

  stripe.set({ declines: true });
  await startOn('2027-05-01T11:00:00');
  await expect
    .poll(() => smtp.letters.map(({ subject }) => subject))
    .toContain('Tiệm Thử: DUE-HD-2 is still unpaid');
  await startOn('2027-05-09T11:00:00');
  await expand('Small');
  await expect(page.getByRole('row', { name: /Lan.*Awaiting renewal/ })).toBeVisible();
  await expect(page.getByRole('main')).toContainText('Suspended srv-7');
  await button(page, 'DUE-HD-2').click();
  await button(page, 'Take payment').click();
  await submit(page, 'Record payment');
  await expand('Small');
  await expect(page.getByRole('main')).toContainText('Installed srv-7');

  await startOn('2027-05-16T22:00:00');
  await expand('Small');
  await button(page, 'Change plan').click();
  await field(page, 'New plan').selectOption({ index: 1 });
  await expect(dialog(page)).toContainText(/Credit for unused time₫1(49,9|50,0)\d\d/);
  await submit(page, 'Change plan');
  await button(page, 'Take payment').click();
  await submit(page, 'Record payment');
  await expect(region(page, 'Billing')).toContainText(/Large Active.*Changed fromORD-1/);

  await expand('Large');
  await expect(page.getByRole('main')).toContainText('Installed srv-7');
  await button(page, 'Cancel subscription').click();
  await dialog(page).getByText('Now', { exact: true }).click();
  await field(page, 'Reason').fill('Moving away');
  await page.getByLabel('Refund the unused part').check();
  await submit(page, 'Cancel subscription');
  await expect(button(page, /^Cancelled/)).toContainText('2');
  expect(stripe.ledger().map(({ paid }) => paid)).toEqual([300_000, 300_000]);
});

test('due invoices print with a QR code and no secret, and are paid together as the customer’s cart', async ({
  app,
}) => {
  const page = await app.start();
  await till.setUpShop(page);
  await till.watchPdfs(page);
  await till.addBankAccount(page);
  await addPlan(page, 'Server', '100k');
  await addCustomer(page);
  for (const periods of ['3', '1']) {
    await open(page, 'Billing');
    await button(page, 'New due invoice').click();
    await till.ready(page);
    await till.chooseCustomer(page, 'Lan', 'Lan');
    await button(page.getByRole('group', { name: 'Products' }), /^Server/).click();
    await till.pressFor(page, 'F9');
    await fill(dialog(page), { 'Periods billed together': periods, Value: 'hunter2' });
    await expect(dialog(page)).toContainText(`Total₫${periods}00,000`);
    await submit(page, 'Raise due invoice');
  }
  await expect(page.getByRole('main')).toContainText('Password••••••');
  await button(page, 'Print').click();
  const pdf = await till.shownPdf(page);
  expect([pdf.text, await pdf.qr()]).toEqual([
    expect.stringMatching(/DUE INVOICE.*DUE-HD-2.*Then ₫100,000 monthly/),
    expect.stringContaining('5406100000'),
  ]);
  expect(pdf.text).not.toContain('hunter2');
  await page.keyboard.press('Escape');

  await button(page, 'Lan').click();
  await expect(region(page, 'Unpaid due invoices')).toBeVisible();
  await button(page, 'Pay ₫400,000').click();
  await submit(page, 'Record payment');
  await expect(page.getByRole('row', { name: /ORD-\d.*Completed/ })).toHaveCount(2);
  await expect(region(page, 'Unpaid due invoices')).toHaveCount(0);
});
