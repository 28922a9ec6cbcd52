import { openShop } from '@test/support/books';
import { expect, onTestFinished, test } from 'vitest';
import { saveCustomer } from '../commands/customers';
import { saveProduct } from '../commands/products';
import { withIndex } from '../db/rows';
import { Mirror } from '../db/mirror';
import { AtHand } from './atHand';

const FIRST = { after: null, limit: 9 };
const vietnam = { country: 'VN' };

const isFromMemory = (answer) => !(answer instanceof Promise);

async function caughtUp(atHand) {
  const answers = () => [atHand.findProducts({ query: '' }, FIRST), atHand.findCustomers(vietnam, '', FIRST)];
  await expect.poll(() => answers().every(isFromMemory), { timeout: 20_000 }).toBe(true);
}

async function started(shop) {
  const atHand = new AtHand(shop.books);
  onTestFinished(atHand.start());
  await caughtUp(atHand);
  return atHand;
}

async function idsFrom(find) {
  const ids = [];
  let after = null;
  do {
    const page = await find({ after, limit: 9 });
    ids.push(...page.rows.map(({ id }) => id));
    after = page.next;
  } while (after);
  return ids;
}

test('memory gives the pages that the database gives', async () => {
  const shop = await openShop();
  const tea = await shop.db.products.get((await shop.product('Tea', 1)).id);
  const lan = await shop.db.customers.get(await shop.customer('Lan'));
  const rows = Array.from({ length: 230 }, (_, index) => ({
    id: String(index).padStart(12, '0'),
    name: `${['Trà', 'Đường', 'Trần'][index % 3]} ${['đen', 'Thu', 'thị', 'sen Huế', '15'][index % 5]}`,
  }));
  await shop.db.products.bulkPut(
    rows.map((row, index) =>
      withIndex('products', {
        ...tea,
        ...row,
        category: index % 4 ? '' : 'Khô',
        archived: index % 7 === 0,
        variants: [{ ...tea.variants[0], sku: `K-${1000 - index}` }],
      }),
    ),
  );
  await shop.db.customers.bulkPut(
    rows.map((row, index) => withIndex('customers', { ...lan, ...row, phones: [`+84901234${999 - index}`] })),
  );
  const [memory, database] = [await started(shop), new AtHand(shop.books)];

  const counts = [];
  for (const query of ['', 'tr', 'DEN duo', 'hue tran', 'en', 'k-9', '15', '0901 2348', 'tra 15', 'kho']) {
    for (const find of [
      (source) => (paging) => source.findProducts({ query }, paging),
      (source) => (paging) => source.findProducts({ query, category: 'Khô' }, paging),
      (source) => (paging) => source.findCustomers(vietnam, query, paging),
      (source) => (paging) => source.findProducts({ query, shelf: 'archived' }, paging),
    ]) {
      const ids = await idsFrom(find(memory));
      expect([query, ids]).toEqual([query, await idsFrom(find(database))]);
      counts.push(ids.length);
    }
  }
  expect(counts.slice(0, 4)).toEqual([198, 49, 231, 33]);
}, 60_000);

test('a table that outgrows memory is left to the database', async () => {
  const shop = await openShop();
  const keeper = { size: 0, take: () => undefined };
  const mirror = new Mirror(shop.books, 'customers', keeper);
  onTestFinished(mirror.start());

  await expect.poll(() => mirror.current, { timeout: 20_000 }).toBe(keeper);

  keeper.take = () => (keeper.size = 50_001);
  await shop.customer('Nam');
  await expect.poll(() => keeper.size, { timeout: 20_000 }).toBe(50_001);
  expect(mirror.current).toBeNull();
});

test('what has just changed is never answered as it was', async () => {
  const shop = await openShop();
  const { id, line, variantId } = await shop.product('Tea', 10_000, {
    stock: 5,
    variant: { barcode: '8930001' },
  });
  const customerId = await shop.customer('Lan');
  const atHand = await started(shop);
  expect(atHand.findByCode(' 8930001 ')).toMatchObject({ variant: { price: '10000' } });

  const tea = await shop.db.products.get(id);
  const products = async (query) => (await atHand.findProducts({ query }, FIRST)).rows;
  const customers = async (query) => (await atHand.findCustomers(vietnam, query, FIRST)).rows;
  const changes = [
    [() => shop.sell([line(2)]), async () => (await products('tea'))[0].levels[variantId].onHand, '3'],
    [
      () =>
        shop.run(saveProduct, {
          product: {
            ...tea,
            name: 'Oolong',
            variants: [{ ...tea.variants[0], barcode: '8930002', price: '12000' }],
          },
        }),
      () =>
        Promise.all([
          atHand.findByCode('8930001'),
          atHand.findByCode('8930002'),
          products('tea'),
          products('oo'),
        ]),
      [null, { variant: { price: '12000' } }, [], [{ id }]],
    ],
    [
      () => shop.product('Coffee', 30_000, { variant: { barcode: '8930001' } }),
      async () => (await atHand.findByCode('8930001')).product.name,
      'Coffee',
    ],
    [
      () => shop.run(saveCustomer, { id: customerId, name: 'Hường' }),
      () => Promise.all([customers('lan'), customers('huong')]),
      [[], [{ id: customerId }]],
    ],
  ];
  for (const [change, read, expected] of changes) {
    await change();
    expect([await read()]).toMatchObject([expected]);
    await caughtUp(atHand);
    expect([await read()]).toMatchObject([expected]);
  }
});
