import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { ROUTES, ROUTE_NAMES, findRoute } from '@shared/api/routes';
import { apiClient, apiOf, shopIn } from '../support/api';
import { test } from '../support/app';
import { publicData, readPublic } from '../support/publicData';
import { button, dialog, field, open, ready, submit } from '../support/till';

const CATALOGUE = 'Name,SKU,Price,Stock\nShirt,SHIRT,100,10\nCap,CAP,50,10';
const BUYER = { name: 'Lan', phone: '0901234567', address: { street: '12 Lê Lợi', province: 'Hồ Chí Minh' } };
const BASKET = {
  lines: [
    { name: 'A', unitPrice: '100', quantity: '2', taxRate: '5' },
    { name: 'B', unitPrice: '50', quantity: '2', taxRate: '5' },
  ],
  discount: { percent: '20' },
  shipping: { amount: '10' },
};
const failure = ({ status, body }) => `${status} ${body.error?.code}`;

async function openApi(app, currency = 'USD') {
  const api = await apiOf(app);
  const page = await app.start();
  await expect(field(page, 'Shop name')).toBeVisible();
  await api.ok('PUT /api/admin/shop', shopIn(currency));
  await ready(page);
  return { api, page };
}

for (const shell of ['browser', 'electron'] as const) {
  test.describe(shell, () => {
    test.use({ shell });

    test('every route answers in the shape that the OpenAPI document gives', async ({ app }) => {
      const { api, page } = await openApi(app);
      const called = new Set(['PUT /api/admin/shop']);
      const call = async (route, body?) => {
        const [method, url] = route.split(' ');
        const name = findRoute(method, url.split('?')[0])!.route;
        const reply = await api.ok(route, body);
        const shape = ROUTES[name].reply;
        called.add(name);
        return typeof shape === 'string' ? reply : shape.parse(reply);
      };

      expect(
        await call('POST /api/admin/import/products?filename=a.csv', `${CATALOGUE}\nOdd,ODD,cheap,`),
      ).toMatchObject({
        imported: 2,
        problems: [{ row: 4, message: expect.stringContaining('cheap') }],
      });
      expect(await call('GET /api/admin/products?q=shirt')).toMatchObject({
        total: 1,
        items: [{ sku: 'SHIRT', price: '100.00', stock: '10' }],
      });
      expect(await call('POST /api/admin/quote', BASKET)).toMatchObject({
        subtotal: '300.00',
        discount: '60.00',
        shipping: '10.00',
        tax: '12.00',
        total: '262.00',
        lines: [{ net: '160.00' }, { net: '80.00' }],
      });
      const { schedule } = await call('POST /api/admin/quote', {
        at: '2027-01-31T07:35:27Z',
        lines: [
          { name: 'Box', unitPrice: '70', quantity: 1 },
          { name: 'Plan', unitPrice: '29', quantity: 1, recurring: { interval: 'month' } },
        ],
      });
      expect([
        schedule.length,
        ...schedule.slice(0, 3).map(({ at, amount }) => `${at.slice(0, 19)} ${amount}`),
      ]).toEqual([12, '2027-01-31T07:35:27 99.00', '2027-02-28T07:35:27 29.00', '2027-03-31T07:35:27 29.00']);
      expect(
        await call('POST /api/admin/parse', { text: 'Chị Lan 0901 234 567, 12 Lê Lợi, HCM. 2 shirt' }),
      ).toMatchObject({ name: 'Lan', phone: '+84901234567', lines: [{ sku: 'SHIRT', quantity: '2' }] });
      const lan = {
        name: 'Lan',
        address: { ward: 'Phường Cầu Kiệu', former: 'P2, Phú Nhuận' },
        shipping: '0',
        deposit: null,
      };
      expect(
        await call('POST /api/admin/parse', {
          text: 'Lan 0900000001, 12/3 Phan Xích Long, P2, Phú Nhuận. 2 shirt freeship\nHoa 0900000002, 1 shirt',
        }),
      ).toMatchObject({ ...lan, orders: [lan, { name: 'Hoa', address: { former: '' }, shipping: null }] });

      const sale = await call('POST /api/admin/orders', { ...BASKET, payment: { method: 'cash' } });
      const sold = `/api/admin/orders/${sale.id}`;
      expect(sale).toMatchObject({
        invoiceNumber: 'HD-1',
        status: 'completed',
        paymentStatus: 'paid',
        paid: '262.00',
      });
      expect(await call(`POST ${sold}/refund`, { amount: '50' })).toEqual({
        amount: '50.00',
        creditNoteNumber: 'CN-HD-1',
      });
      expect(await call(`GET ${sold}`)).toMatchObject({
        paymentStatus: 'partially_refunded',
        balance: '0.00',
        lines: [{ refunded: '33.33' }, { refunded: '16.67' }],
      });
      expect(failure(await api.send(`POST ${sold}/refund`, { amount: '212.01' }))).toMatch(/^409/);
      expect((await call(`GET ${sold}/refund`)).items).toMatchObject([
        { amount: '50.00', status: 'completed' },
      ]);
      expect(await call(`GET ${sold}/invoice.pdf`)).toMatch(/^%PDF/);

      await open(page, 'Orders');
      const placed = await call('POST /api/cms/orders', {
        lines: [{ sku: 'SHIRT', quantity: 2 }],
        customer: BUYER,
        paymentMethod: 'cod',
      });
      const order = `/api/admin/orders/${placed.id}`;
      await expect(page.getByRole('row', { name: /ORD-2/ })).toContainText('Website');
      expect(placed).toMatchObject({ status: 'pending', total: '200.00', invoiceNumber: null });
      expect(
        await call(`PATCH ${order}/items`, {
          lines: [{ id: placed.lines[0].id, quantity: 1 }, { sku: 'CAP' }],
        }),
      ).toMatchObject({ total: '150.00' });
      expect(
        await call(`PATCH ${order}/shipping`, { address: { street: '5 Xuân Thủy' }, amount: '5' }),
      ).toMatchObject({ total: '155.00', address: { street: '5 Xuân Thủy' } });
      expect(failure(await api.send(`PATCH ${order}/coupon`, { coupon: 'NONE' }))).toBe('400 couponUnknown');
      expect(await call(`PATCH ${order}/coupon`, { coupon: null })).toMatchObject({ coupon: null });
      expect(
        await call('POST /api/admin/orders/bulk-approve', { orderIds: [placed.id, sale.id] }),
      ).toMatchObject({ succeeded: [placed.id], failed: [{ id: sale.id }] });
      expect(
        await call(`POST ${order}/shipment`, { carrier: 'custom', trackingNumber: 'T1', weight: '0.5' }),
      ).toMatchObject({ trackingNumber: 'T1' });
      expect(await call('POST /api/admin/orders/bulk-print', { orderIds: [placed.id] })).toMatch(/^%PDF/);
      expect(failure(await api.send(`PUT ${order}`, { status: 'pending' }))).toMatch(/^409/);
      expect(await call(`GET ${order}`)).toMatchObject({ status: 'processing' });
      expect(
        await call('POST /api/admin/orders/bulk-update-status', {
          orderIds: [placed.id],
          status: 'shipping',
        }),
      ).toMatchObject({ failed: [] });
      expect(await call(`PUT ${order}`, { paymentStatus: 'paid', status: 'completed' })).toMatchObject({
        status: 'completed',
        paid: '155.00',
      });
      expect((await call(`GET ${order}/history`)).items[0]).toMatchObject({ actorType: 'customer' });
      expect(
        await call(`POST ${order}/refund`, { lines: [{ id: placed.lines[0].id, quantity: 1 }] }),
      ).toMatchObject({ amount: '100.00' });

      const first = await call('GET /api/admin/orders?limit=1');
      expect([
        first.items[0].id,
        (await call(`GET /api/admin/orders?limit=1&after=${first.next}`)).items[0].id,
      ]).toEqual([placed.id, sale.id]);
      expect((await call('GET /api/admin/orders/export?channel=website')).trim().split('\n')).toEqual([
        expect.stringContaining('Total'),
        expect.stringContaining('155.00'),
      ]);
      expect(await call('POST /api/admin/orders/auto-cancel')).toEqual({ cancelled: 0 });
      expect(await call('GET /api/admin/reports/sales?from=2020-01-01&to=2099-01-01')).toMatchObject({
        gross: '417.00',
        returns: '150.00',
        net: '267.00',
      });

      const seats = { name: 'Seat', unitPrice: '100', quantity: 5, recurring: { interval: 'month' } };
      const plan = await call('POST /api/admin/orders', {
        lines: [seats],
        customer: { phone: BUYER.phone },
        payment: { method: 'cash' },
      });
      await call(`POST /api/admin/orders/${plan.id}/refund`, {
        lines: [{ id: plan.lines[0].id, quantity: 4 }],
      });
      expect((await call('GET /api/admin/subscriptions')).items).toMatchObject([
        { status: 'active', quantity: '1', recurringAmount: '100.00', customer: { id: placed.customer.id } },
      ]);

      const caps = await call('POST /api/admin/orders', {
        lines: [{ sku: 'CAP', quantity: 3 }],
        customer: BUYER,
        paymentMethod: 'bank_transfer',
      });
      const sent = `/api/admin/orders/${caps.id}`;
      const capStock = async () => (await call('GET /api/admin/products?q=CAP')).items[0];
      expect([await call(`PUT ${sent}`, { paymentMethod: 'cod' }), await capStock()]).toMatchObject([
        { status: 'confirmed', paymentMethod: 'cod' },
        { stock: '6', toPack: '3', onShelf: '9' },
      ]);
      for (const status of ['processing', 'shipping', 'failed']) await call(`PUT ${sent}`, { status });
      expect([await call(`POST ${sent}/check-in`), await capStock()]).toMatchObject([
        { lines: [{ refunded: '0.00' }] },
        { stock: '9', toPack: '0', onShelf: '9' },
      ]);
      expect(
        await call('POST /api/admin/import/statement', `Order,COD,Fee\n${caps.orderNumber},0,3`),
      ).toMatchObject({ imported: 1, collected: '0.00', fees: '3.00', paidOut: '-3.00' });

      const once = await call('POST /api/admin/orders', {
        lines: [{ name: 'Wrapping', unitPrice: '2', quantity: 1 }],
        customer: { name: 'Quỳnh', phone: '0900000077' },
        payment: { method: 'cash' },
      });
      await call('POST /api/admin/purchases', {
        supplier: { name: 'Mây' },
        lines: [{ sku: 'CAP', quantity: 2, unitCost: '1' }],
      });
      await call('POST /api/admin/stock-takes', { lines: [{ sku: 'CAP', counted: '11' }] });
      expect(await capStock()).toMatchObject({ onShelf: '11' });
      await call('POST /api/admin/expenses', { category: 'Rent', method: 'cash', amount: '1.50' });
      expect(await call('GET /api/admin/reports/profit?from=2000-01-01&to=2999-01-01')).toMatchObject({
        expenses: '4.50',
      });
      await call(`POST /api/admin/customers/${caps.customer.id}/payments`, { method: 'cash', amount: '1' });
      const { url } = await call(`POST /api/admin/customers/${once.customer.id}/link`);
      expect((await fetch(url)).status).toBe(200);
      await call(`POST /api/admin/customers/${once.customer.id}/erase`);
      expect((await fetch(url)).status).toBe(404);
      expect(JSON.stringify(await call(`GET /api/admin/orders/${once.id}`))).not.toMatch(/Quỳnh|900000077/);
      expect(await call('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });

      expect([...called].toSorted()).toEqual(ROUTE_NAMES.toSorted());
      const { paths } = await api.ok('GET /api/openapi.json');
      expect(Object.values(paths).flatMap((path) => Object.keys(path))).toHaveLength(ROUTE_NAMES.length);
    });

    test('what should not get in is refused, and a repeated key has one effect', async ({ app }) => {
      const { api, page } = await openApi(app);
      await api.ok('POST /api/admin/import/products', CATALOGUE);
      const order = { lines: [{ sku: 'CAP' }] };
      const place = (headers, body: unknown = order, route = 'POST /api/admin/orders') =>
        api.send(route, body, headers).then(failure);
      expect([
        await place({ authorization: 'Bearer wrong' }),
        await place({ authorization: '' }),
        await place({ origin: 'https://shop.example' }),
        await place({ host: 'shop.example' }),
        await place({}, { ...order, note: 'x'.repeat(1_100_000) }),
        await place({}, '{"lines":'),
        await place({}, { lines: [] }),
        await place({}, { lines: [{ sku: 'NOPE' }] }),
        await place({}, { lines: [{ sku: 'CAP', unitPrice: '1' }] }, 'POST /api/cms/orders'),
        await place({}, { ...order, payment: { method: 'cash' } }, 'POST /api/cms/orders'),
        await place({}, {}, 'POST /api/admin/nothing'),
        await place({}, { amount: '1' }, 'POST /api/admin/orders/nothing/refund'),
      ]).toEqual([
        '401 wrongToken',
        '401 wrongToken',
        '401 foreign',
        '401 foreign',
        '413 tooLarge',
        '400 malformed',
        '400 invalid',
        '400 unknownSku',
        '400 invalid',
        '400 invalid',
        '404 noRoute',
        '404 notFound',
      ]);

      const key = { 'idempotency-key': 'one' };
      const twins = await Promise.all([1, 2, 3].map(() => api.ok('POST /api/admin/orders', order, key)));
      expect(twins.map(({ orderNumber }) => orderNumber)).toEqual(['ORD-1', 'ORD-1', 'ORD-1']);
      expect(await place(key, { lines: [{ sku: 'SHIRT' }] })).toBe('409 keyReused');

      await open(page, 'Settings');
      await page.getByRole('tab', { name: 'API' }).click();
      await button(page, 'New token').click();
      await field(dialog(page), 'Name').fill('Web shop');
      await submit(page, 'Save');
      const website = { authorization: `Bearer ${await page.getByText(/^tb_/).innerText()}` };
      expect(await place(website)).toBe('401 scope');
      expect(await api.ok('POST /api/cms/orders', order, website)).toMatchObject({ orderNumber: 'ORD-2' });
      await button(page, 'Revoke').click();
      await submit(page, 'Revoke');
      expect(await place(website, order, 'POST /api/cms/orders')).toBe('401 wrongToken');

      await ready(await app.restart());
      expect(await api.ok('POST /api/admin/orders', order, key)).toMatchObject({ id: twins[0].id });
      if (shell === 'electron') return;
      await app.page.close();
      expect(await place({})).toBe('503 noWindow');
    });
  });
}

test('the API is off until there is a token', async ({ app }) => {
  await app.start();
  expect(failure(await apiClient(() => Number(new URL(app.url).port)).send('GET /api/admin/verify'))).toBe(
    '401 off',
  );
});

test('December 2010 is imported once and reported to the penny', async ({ app }) => {
  test.skip(!publicData, 'The public data is not here');
  const { api } = await openApi(app, 'GBP');
  const file = readPublic('orders/online-retail-2010-12.csv');
  expect(await api.ok('POST /api/admin/import/orders', file)).toMatchObject({ imported: 2025, problems: [] });
  expect(await api.ok('POST /api/admin/import/orders', file)).toMatchObject({ imported: 0, unchanged: 2025 });
  const sales = (to) => api.ok(`GET /api/admin/reports/sales?from=2010-12-01&to=${to}`);
  expect(await sales('2010-12-31')).toMatchObject({
    gross: '823746.14',
    returns: '74789.12',
    net: '748957.02',
  });
  expect(await api.ok('GET /api/admin/reports/profit?from=2010-12-01&to=2010-12-31')).toMatchObject({
    sales: '748957.02',
  });
  expect(await sales('2010-12-01')).toMatchObject({ gross: '58960.79', returns: '325.23' });
  expect(
    await api.ok(
      'POST /api/admin/import/products',
      readFileSync(join(publicData!, 'catalogues/loyverse-minimart.csv')),
    ),
  ).toMatchObject({ imported: 1138 });
  expect(await api.ok('GET /api/admin/products?limit=1')).toMatchObject({ total: 1138 });
  expect(await api.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
});
