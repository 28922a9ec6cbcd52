import { phoneSpellings } from '@shared/customers/phone';
import { matches as matchesSearch, searchFor, termsOf } from '@shared/search/search';
import { delivery, free, openShop } from '@test/support/books';
import { expect, test } from 'vitest';
import { moveOrder } from '../commands/orders';
import { findProducts, listCategories } from './catalogue';
import { findCustomers } from './customers';
import { findOrders } from './orders';

const FIRST = { after: null, limit: 50 };
const vietnam = { country: 'VN', mode: 'live' };

const termsOfOrder = ({ number, customer: { name, email, phone } }) =>
  termsOf([name], [number, email, ...phoneSpellings(phone)]);

test('product search ignores accents, however they are stored or typed', async () => {
  const shop = await openShop();
  await shop.product('Đường đen', 1, { category: 'Đồ khô' });
  await shop.product('Đường đen Huế'.normalize('NFD'), 1, { category: 'Bánh', variant: { sku: 'DD-01' } });
  await shop.product('Đường trắng', 1, { category: 'Bánh' });
  const names = async (query) =>
    (await findProducts(shop.books, { query }, FIRST)).rows.map(({ name }) => name);
  for (const query of ['duong den', 'DEN duo', 'đường đen'.normalize('NFD')])
    expect(await names(query)).toEqual(['Đường đen', 'Đường đen Huế']);
  expect(await names('dd-0')).toEqual(['Đường đen Huế']);
  expect(await listCategories(shop.books)).toEqual(['Bánh', 'Đồ khô']);
});

test('a customer is found by phone in any spelling', async () => {
  const shop = await openShop();
  await shop.customer('Nguyễn Thị Lan', { phones: ['090 123 4567'] });
  await shop.customer('Nam', { phones: ['0912345678'] });
  for (const query of [
    '0901234567',
    '+84 901.234.567',
    '84901234567',
    '(+84) 090-123-4567',
    '0084901234567',
    '901234567',
    '0901 2',
    '4567',
    'nguyen lan',
  ]) {
    expect([
      query,
      (await findCustomers(shop.books, vietnam, query, FIRST)).rows.map(({ name }) => name),
    ]).toEqual([query, ['Nguyễn Thị Lan']]);
  }
});

test('the start of many codes pages through their products once each, by name', async () => {
  const shop = await openShop();
  await shop.product('Tea', 1);
  const [tea] = await shop.db.products.toArray();
  const products = Array.from({ length: 90 }, (_, index) => ({
    ...tea,
    id: String(index).padStart(12, '0'),
    name: `Tea ${199 - index}`,
    archived: index % 7 === 0 || (index > 20 && index < 45),
    variants: ['A', 'B'].map((size) => ({ ...tea.variants[0], sku: `K1${100 + index}${size}` })),
  }));
  await shop.write('products', products);
  const paged = [];
  let after = null;
  do {
    const page = await findProducts(shop.books, { query: 'k1' }, { after, limit: 8 });
    paged.push(...page.rows.map(({ id }) => id));
    after = page.next;
  } while (after);
  expect(paged).toEqual(
    products
      .filter(({ archived }) => !archived)
      .map(({ id }) => id)
      .toReversed(),
  );
});

test('an order is found by each of its numbers and by its customer', async () => {
  const shop = await openShop();
  for (let sale = 0; sale < 11; sale += 1) await shop.sell([free(1)]);
  const customerId = await shop.customer('Lê Thu Hường', {
    phones: ['0987000111'],
    email: 'huong.le@example.com',
  });
  const { orderId } = await shop.sell([free(1)], { customerId, rest: 'cod', delivery: delivery() });
  await shop.run(moveOrder, { orderId, to: 'processing' });
  await shop.run(moveOrder, { orderId, to: 'shipping', trackingNumber: 'gyk7x9' });
  const found = async (query) =>
    (await findOrders(shop.books, vietnam, { mode: 'live', query }, FIRST)).rows.map(({ number }) => number);
  for (const query of [
    'ORD-12-A',
    'a-12',
    '12',
    'huong',
    'le thu',
    'huong.le@example.com',
    '+84987000111',
    '0111',
    'GYK7',
  ]) {
    expect([query, await found(query)]).toEqual([query, ['ORD-12-A']]);
  }
  expect(await found('A-1')).toEqual(['ORD-1-A']);
});

test('paging by key gives what a full scan would, for any filter and sort', async () => {
  const shop = await openShop();
  const customerId = await shop.customer('Lan');
  const { orderId } = await shop.sell([free(1)], { customerId });
  const { order: first } = await shop.file(orderId);
  const orders = Array.from({ length: 640 }, (_, index) => {
    const createdAt = new Date(Date.UTC(2026, 0, 1, index)).toISOString();
    const totals = { ...first.totals, total: (index * 7919) % 1009 };
    return {
      ...first,
      id: String(index).padStart(12, '0'),
      number: `N${index}`,
      sequence: index,
      createdAt,
      day: createdAt.slice(0, 10),
      totals,
      customer: {
        ...first.customer,
        name: `${['Lê', 'Lý', 'Trần'][index % 3]} Lan ${['Thu', 'Thi', 'Anh', 'Thu Thi', 'Hà'][index % 5]}`,
        phone: index > 15 && index < 580 ? `+8490123${1000 + index}` : '',
        email: index % 97 ? '' : 'thuy@example.com',
      },
      channel: index % 9 ? 'counter' : 'zalo',
      status: index % 2 ? 'completed' : 'pending',
    };
  });

  await shop.write('orders', orders, [orderId]);

  const filters = [
    [{}, () => true],
    [{ query: 'lan', facets: { status: 'pending' } }, ({ status }) => status === 'pending'],
    [
      { facets: { channel: 'zalo', status: 'completed' } },
      ({ channel, status }) => channel === 'zalo' && status === 'completed',
    ],
    [{ from: '2026-01-03', to: '2026-01-05' }, ({ day }) => day >= '2026-01-03' && day <= '2026-01-05'],
    ...[
      'th',
      'l',
      'lan thu le',
      'thu th',
      'tran ha',
      'ha anh',
      'thuy ly',
      'n1',
      'thuy@example',
      '0901',
      '09012312',
      'lan 0901',
    ].map((query) => [
      { query, to: '2026-01-25' },
      (order) =>
        order.day <= '2026-01-25' &&
        (query === 'n1' ? order.number === 'N1' : matchesSearch(termsOfOrder(order), searchFor(query))),
    ]),
    [{ mode: 'test' }, () => false],
  ];
  for (const [filter, matches] of filters) {
    for (const [by, descending, valueOf] of [
      ['date', true, (order) => -order.sequence],
      ['date', false, (order) => order.sequence],
      ['total', false, (order) => order.totals.total],
      ['number', true, (order) => -order.sequence],
    ]) {
      const paged = [];
      let after = null;
      do {
        const page = await findOrders(
          shop.books,
          vietnam,
          Object.assign({ mode: 'live', sort: { by, descending } }, filter),
          { after, limit: by === 'date' ? 9 : 70 },
        );
        paged.push(...page.rows.map(({ number }) => number));
        after = page.next;
      } while (after);
      expect(paged).toEqual(
        orders
          .filter(matches)
          .toSorted((a, b) => valueOf(a) - valueOf(b))
          .map(({ number }) => number),
      );
    }
  }
});
