import { expect } from '@playwright/test';
import { serve, test } from '../support/app';
import { readPdf } from '../support/pdf';
import * as till from '../support/till';

const { button, dialog, open, submit } = till;

async function startSale(page, price = '250k') {
  await open(page, 'Sell');
  await till.ready(page);
  await till.addFreeLine(page, 'Ấm trà', price);
  await till.pressFor(page, 'F9');
}

for (const shell of ['browser', 'electron'] as const) {
  test.describe(shell, () => {
    test.use({ shell });

    test('a Stripe link turns to paid by itself, is refunded after a restart, and the customer gets mail', async ({
      app,
      simulators,
    }) => {
      const { stripe, smtp } = simulators;
      let page = await app.start();
      await till.setUpShop(page, { language: 'vi' });
      stripe.credentials.secretKey = 'sk_live_simulated';
      await till.connect(page, 'stripe', 'Stripe', simulators);
      await till.connect(page, 'smtp', 'Email', simulators);
      await page.getByLabel('Invoice', { exact: true }).check();
      await page.getByLabel('Credit note').check();
      await button(page, 'Save').click();
      await open(page, 'Customers');
      await button(page, 'New customer').click();
      await till.fill(dialog(page), { Name: '<b>x</b>', Email: 'lan@example.test' });
      await submit(page, 'Save');

      await open(page, 'Sell');
      await till.ready(page);
      await till.chooseCustomer(page, 'lan@', '<b>x</b>');
      await startSale(page);
      await button(dialog(page), 'Link').click();
      await submit(page, 'Make the link');
      const link = await dialog(page).getByRole('link', { name: 'Open link' }).getAttribute('href');
      await fetch(link, { method: 'POST', body: new URLSearchParams({ choice: 'pay' }) });
      await expect(dialog(page).getByRole('status')).toContainText('Paid');
      await submit(page, 'Done');
      await expect(page.getByRole('status', { name: 'Last sale' })).toContainText('HD-1');
      await expect.poll(() => smtp.letters).toHaveLength(1);
      const [{ files, ...letter }] = smtp.letters;
      expect(letter).toMatchObject({
        to: ['lan@example.test'],
        subject: 'Tiệm Thử: hóa đơn HD-1',
        html: false,
        text: expect.stringContaining('Chào <b>x</b>,'),
      });
      expect((await readPdf(Buffer.from(files[0].base64, 'base64'))).text).toMatch(/HD-1.*250\.000/);

      await till.openOrder(page, 'HD-1');
      await expect(page.getByRole('main').getByRole('status').first()).toContainText('CompletedPaid');
      await expect(page.getByRole('main')).toContainText('(Stripe) visa •••• 4242');
      stripe.failNext('lateTimeout', 'POST /v1/refunds');
      smtp.refuseNext(451);
      await button(page, /^Refund/).click();
      await dialog(page).getByText('An amount').click();
      await till.field(dialog(page), 'Amount').fill('50k');
      await submit(page, /^Refund/);
      await expect.poll(() => stripe.refunds).toHaveLength(1);
      page = await app.restart();
      await till.openOrder(page, 'HD-1');
      await expect(till.region(page, 'Balance')).toContainText('Refunded₫50,000');
      expect(stripe.ledger()).toMatchObject([{ paid: 250_000, refunded: 50_000 }]);
      await expect.poll(() => smtp.letters.at(-1).files[0].filename).toBe('CN-HD-1.pdf');
    });
  });
}

test('the sale completes by itself when the transfer arrives, and a stray one is assigned', async ({
  app,
  simulators,
}) => {
  const page = await app.start();
  await till.setUpShop(page);
  await till.addBankAccount(page);
  simulators.sepay.link('ACB', '123456789');
  await till.connect(page, 'sepay', 'SePay', simulators);
  await startSale(page);
  await till.pressFor(page, 'F2');
  const [memo] = /TB\w{10}/.exec(await dialog(page).innerText());
  simulators.sepay.transfer(200_000, `ck ${memo.toLowerCase()} cam on`);
  await expect(dialog(page).getByText('₫50,000').first()).toBeVisible();
  simulators.sepay.transfer(50_000, memo);
  await expect(page.getByRole('status', { name: 'Last sale' })).toContainText(/HD-1.*Paid₫250,000/);

  await startSale(page, '90k');
  await till.pressFor(page, 'F4');
  await submit(page, 'Place order');
  simulators.sepay.transfer(90_000, 'chi Lan tra tien');
  await till.checkNow(page);
  await button(till.region(page, 'Transfers with no order'), 'Assign').click();
  await button(dialog(page), /ORD-2/).click();
  await submit(page, 'Assign');
  await expect(till.region(page, 'Transfers with no order')).toHaveCount(0);
  await open(page, 'Orders');
  await expect(page.getByRole('main')).toContainText('₫340,000');
});

test('`npm run simulate` opens the demo connected, with a page on which to decline', async ({
  app,
  browser,
}) => {
  const demo = await serve(
    ['launcher/task.js', 'simulate', '--web', '--port', '0', '--no-open'],
    {},
    undefined,
    /Tillbook: (http:\S+)\n/,
  );
  const context = await browser.newContext({ locale: 'en-US' });
  try {
    const page = app.watch(await context.newPage());
    await page.goto(demo.url);
    await expect(page.getByRole('searchbox')).toBeFocused({ timeout: 90_000 });
    await startSale(page);
    await button(dialog(page), 'Link').click();
    await submit(page, 'Make the link');
    const opened = context.waitForEvent('page');
    await dialog(page).getByRole('link', { name: 'Open link' }).click();
    await button(await opened, 'Decline').click();
    await expect(dialog(page)).toContainText('The payment was declined.');
  } finally {
    await context.close();
    await demo.kill('SIGTERM');
  }
});
