import { free, openShop } from '@test/support/books';
import { expect, onTestFinished, test } from 'vitest';
import { findOrders } from '../queries/orders';
import { keepListing, listNewOrders, readUnlisted } from './listing';

test('new orders are found before and after they are listed, and only a few are ever unlisted', async () => {
  const shop = await openShop();
  const errors = [];
  onTestFinished(keepListing(shop.books, (error) => errors.push(error)));
  for (let sale = 1; sale <= 25; sale += 1) await shop.sell([free(100 - sale)]);
  const byTotal = async () => {
    const filter = { mode: 'live', sort: { by: 'total', descending: false } };
    return (await findOrders(shop.db, { country: 'VN' }, filter, { after: null, limit: 50 })).rows.map(
      ({ sequence }) => sequence,
    );
  };
  const expected = Array.from({ length: 25 }, (_, index) => 25 - index);

  expect(await readUnlisted(shop.db)).toHaveLength(6);
  expect(await byTotal()).toEqual(expected);
  await listNewOrders(shop.db);
  expect(await readUnlisted(shop.db)).toEqual([]);
  expect(await byTotal()).toEqual(expected);
  expect(errors).toEqual([]);
});
