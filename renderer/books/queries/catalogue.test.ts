import { codesOf } from '@shared/catalogue/product';
import { phoneSpellings, searchForPerson } from '@shared/customers/phone';
import { fold, matches, searchFor, termsOf } from '@shared/search/search';
import { openShop } from '@test/support/books';
import { expect, test } from 'vitest';
import { saveCustomer } from '../commands/customers';
import { saveProduct } from '../commands/products';
import { findProducts, findScanned } from './catalogue';
import { findCustomers } from './customers';

const FIRST = { after: null, limit: 9 };
const vietnam = { country: 'VN' };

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

test('products and customers are paged as a scan of the database would list them', async () => {
  const shop = await openShop();
  const tea = await shop.db.products.get((await shop.product('Tea', 1)).id);
  const lan = await shop.db.customers.get(await shop.customer('Lan'));
  const rows = Array.from({ length: 230 }, (_, index) => ({
    id: String(index).padStart(12, '0'),
    name: `${['Trà', 'Đường', 'Trần'][index % 3]} ${['đen', 'Thu', 'thị', 'sen Huế', '15'][index % 5]}`,
  }));
  await shop.write(
    'products',
    rows.map((row, index) => ({
      ...tea,
      ...row,
      category: index % 4 ? '' : 'Khô',
      archived: index % 7 === 0,
      variants: [{ ...tea.variants[0], sku: `K-${1000 - index}` }],
    })),
  );
  await shop.write(
    'customers',
    rows.map((row, index) => ({ ...lan, ...row, phones: [`+84901234${999 - index}`] })),
  );
  const byName = (a, b) => Number(fold(a.name) > fold(b.name)) - Number(fold(a.name) < fold(b.name));
  const [products, customers] = [
    (await shop.db.products.toArray()).sort(byName),
    (await shop.db.customers.toArray()).sort(byName),
  ];

  const counts = [];
  for (const query of ['', 'tr', 'DEN duo', 'hue tran', 'en', 'k-9', '15', '0901 2348', 'tra 15', 'kho']) {
    const found = products.filter(({ name, category, variants }) =>
      matches(termsOf([name, category], variants.flatMap(codesOf)), searchFor(query)),
    );
    const inSubset = (filter) => (paging) => findProducts(shop.books, { query, ...filter }, paging);
    for (const [find, scanned] of [
      [inSubset({}), found.filter(({ archived }) => !archived)],
      [
        inSubset({ category: 'Khô' }),
        found.filter(({ archived, category }) => !archived && category === 'Khô'),
      ],
      [
        (paging) => findCustomers(shop.books, vietnam, query, paging),
        customers.filter(({ name, phones }) =>
          matches(termsOf([name], phones.flatMap(phoneSpellings)), searchForPerson(query, 'VN')),
        ),
      ],
      [inSubset({ subset: 'archived' }), found.filter(({ archived }) => archived)],
    ]) {
      const ids = await idsFrom(find);
      expect([query, ids]).toEqual([query, scanned.map(({ id }) => id)]);
      counts.push(ids.length);
    }
  }
  expect(counts.slice(0, 4)).toEqual([198, 49, 231, 33]);
}, 60_000);

test('what has just changed is never answered as it was', async () => {
  const shop = await openShop();
  const { id, line, variantId } = await shop.product('Tea', 10_000, {
    stock: 5,
    variant: { barcode: '8930001' },
  });
  const customerId = await shop.customer('Lan');
  await shop.books.summaries.load('products');
  expect(findScanned(shop.books, ' 8930001 ')).toMatchObject({ variant: { price: '10000' } });

  const tea = await shop.db.products.get(id);
  const products = async (query) => (await findProducts(shop.books, { query }, FIRST)).rows;
  const customers = async (query) => (await findCustomers(shop.books, vietnam, query, FIRST)).rows;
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
          findScanned(shop.books, '8930001'),
          findScanned(shop.books, '8930002'),
          products('tea'),
          products('oo'),
        ]),
      [null, { variant: { price: '12000' } }, [], [{ id }]],
    ],
    [
      () => shop.product('Coffee', 30_000, { variant: { barcode: '8930001' } }),
      async () => (await findScanned(shop.books, '8930001')).product.name,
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
    await shop.restart();
    expect([await read()]).toMatchObject([expected]);
  }
});
