import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { apiOf, freePort } from '../support/api';
import { test } from '../support/app';
import { readPdf } from '../support/pdf';
import * as till from '../support/till';

const { button, dialog, field, open, submit } = till;

const LAN = { name: '<img src=x onerror=alert(1)> Lan', phone: '0900000001', email: 'lan@example.test' };
const HOA = { name: 'Hoa', phone: '0900000002' };
const ADDRESS = { street: '12 Lê Lợi', province: 'Hồ Chí Minh' };
const post = (url, fields) =>
  fetch(url, { method: 'POST', body: new URLSearchParams(fields), redirect: 'manual' });

for (const shell of ['browser', 'electron'] as const)
  test.describe(shell, () => {
    test.use({ shell });

    test('a customer sees, pays, downloads and cancels on their own page, and on nobody else’s', async ({
      app,
      simulators,
      browser,
    }) => {
      test.slow();
      const api = await apiOf(app);
      const origin = `http://127.0.0.1:${(app.env.TILLBOOK_PAGE_PORT = String(await freePort()))}`;
      let page = await app.start();
      await till.setUpShop(page);
      await till.addBankAccount(page);
      simulators.stripe.credentials.secretKey = 'sk_live_simulated';
      await till.connect(page, 'stripe', 'Stripe', simulators);
      await till.connect(page, 'smtp', 'Email', simulators);
      await api.ok('POST /api/admin/import/products', 'Name,SKU,Price,Type\nE-book,BOOK,50000,digital');
      const order = (customer, lines, more = {}) =>
        api.ok('POST /api/admin/orders', { customer, lines, channel: 'zalo', ...more });
      const paid = { payment: { method: 'cash' } };
      const plan = [{ name: 'Tea club', unitPrice: '200000', recurring: { interval: 'month' } }];
      const parcel = await order({ ...LAN, address: ADDRESS }, [{ name: 'Teapot', unitPrice: '430000' }], {
        paymentMethod: 'cod',
        adminNote: 'Haggles',
      });
      await api.ok(`PUT /api/admin/orders/${parcel.id}`, { status: 'confirmed' });
      await api.ok(`POST /api/admin/orders/${parcel.id}/shipment`, {
        carrier: 'ghn',
        trackingNumber: 'GYK7X9',
      });
      await api.ok(`PUT /api/admin/orders/${parcel.id}`, { status: 'shipping' });
      const unpaid = await order(LAN, [{ name: '<b>Cups</b>', unitPrice: '90000' }]);
      const book = await order(LAN, [{ sku: 'BOOK' }], paid);
      await order(LAN, plan, paid);
      const others = await order(HOA, plan, paid);
      await till.openOrder(page, book.orderNumber);
      await button(page, 'Give link or key').click();
      await dialog(page).getByRole('textbox').first().fill('https://files.example.test/sách-1.pdf');
      await submit(page, 'Save');
      await expect(fetch(origin), 'it is off until there is a link').rejects.toThrow();

      await open(page, 'Customers');
      await page.getByRole('cell', { name: LAN.name }).click();
      await button(page, 'Private link').click();
      const url = await field(dialog(page), 'Private link').inputValue();
      await submit(page, 'Send by email');
      await expect.poll(() => simulators.smtp.letters.at(-1)?.text).toContain(url);
      expect(await api.ok(`POST /api/admin/customers/${unpaid.customer.id}/link`)).toEqual({ url });

      const phone = await (await browser.newContext({ viewport: { width: 360, height: 740 } })).newPage();
      const look = async (name) => {
        if (process.env.TILLBOOK_SHOTS)
          await phone.screenshot({ path: join(process.env.TILLBOOK_SHOTS, `${name}.png`), fullPage: true });
        expect(
          (await new AxeBuilder({ page: phone }).setLegacyMode().analyze()).violations.map(({ id }) => id),
        ).toEqual([]);
        expect(await phone.locator('html').evaluate((html) => html.scrollWidth)).toBe(360);
      };
      await phone.goto(url);
      await expect(phone.locator('body')).toContainText(
        /<img src=x.*You owe₫430,000.*Tea club.*1 × <b>Cups<\/b>.*GYK7X9/,
      );
      await expect(phone.locator('body')).not.toContainText(/Haggles|Hoa|files\.example/);
      await expect(phone.locator('img, script')).toHaveCount(0);
      await look('customer-page');
      const invoice = await phone.getByRole('link', { name: 'Invoice HD-1' }).evaluate((link) => link.href);
      expect((await readPdf(new Uint8Array(await (await fetch(invoice)).arrayBuffer()))).text).toContain(
        'Teapot',
      );

      await phone.getByRole('link', { name: /^Pay/ }).click();
      await expect(phone.locator('body')).toContainText(unpaid.transferMemo);
      await button(phone, 'Pay with Stripe').click();
      await expect(phone.getByRole('link', { name: 'Go on to Stripe' })).toBeVisible({ timeout: 30_000 });
      await look('customer-pay');
      await phone.getByRole('link', { name: 'Go on to Stripe' }).click();
      await button(phone, 'Pay').click();
      await expect
        .poll(async () => (await api.ok(`GET /api/admin/orders/${unpaid.id}`)).paymentStatus)
        .toBe('paid');

      await api.ok(`PUT /api/admin/orders/${parcel.id}`, { status: 'failed', reason: 'Never answers' });
      await phone.goto(`${url}/`);
      const credit = await phone.getByRole('link', { name: /^Credit note/ }).evaluate((link) => link.href);
      const { text } = await readPdf(new Uint8Array(await (await fetch(credit)).arrayBuffer()));
      expect([text.includes('Teapot'), text.includes('Never answers')]).toEqual([true, false]);
      await button(phone, 'Turn automatic renewal off').click();
      await expect(phone.getByText('Automatic renewal is off')).toBeVisible();
      await phone.getByText('Cancel at the end of this period').click();
      await button(phone, 'Yes, end it then').click();
      await expect(phone.getByText('End date')).toBeVisible();
      const download = await post(url, { action: 'open', id: `${book.id} ${book.lines[0].id}` });
      expect(download.headers.get('location')).toBe('https://files.example.test/s%C3%A1ch-1.pdf');
      expect(await api.ok(`GET /api/admin/orders/${book.id}`)).toMatchObject({ status: 'completed' });

      const refused = [
        await post(url, { action: 'cancel', id: others.lines[0].id }),
        await post(url, { action: 'pay', id: others.id, provider: 'stripe' }),
        ...(await Promise.all(
          [
            `${url}?pay=${others.id}`,
            `${url}?pay=${others.customer.id}`,
            invoice.replace(parcel.id, others.id),
            `${origin}/`,
            `${origin}/api/openapi.json`,
            `${origin}/c/${'0'.repeat(32)}`,
          ].map((address) => fetch(address)),
        )),
      ];
      expect(refused.map(({ status }) => status)).toEqual(refused.map(() => 404));
      const { items } = await api.ok('GET /api/admin/subscriptions');
      expect(items.map(({ customer, endsAtRenewal }) => [customer.name, endsAtRenewal])).toEqual([
        ['Hoa', false],
        [LAN.name, true],
      ]);

      page = await app.restart();
      await till.ready(page);
      await expect
        .poll(() =>
          fetch(url).then(
            ({ status }) => status,
            () => 0,
          ),
        )
        .toBe(200);
      await till.openSettings(page, 'API');
      await field(page, 'Public address').fill('https://shop.example.test/');
      await button(page, 'Save').click();
      await open(page, 'Customers');
      await page.getByRole('cell', { name: LAN.name }).click();
      await button(page, 'Private link').click();
      await expect(field(dialog(page), 'Private link')).toHaveValue(
        url.replace(origin, 'https://shop.example.test'),
      );
      await button(dialog(page), 'Revoke').click();
      await submit(page, 'Revoke');
      expect((await fetch(url)).status).toBe(404);
      expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
    });
  });
