import { openShop } from '@test/support/books';
import { expect, onTestFinished, test } from 'vitest';
import { saveProduct } from '../commands/products';
import { CodeBook } from './codeBook';

const patiently = (read) => expect.poll(read, { timeout: 20_000 });

test('the code book takes in the whole catalogue, and never answers with a product that has changed', async () => {
  const shop = await openShop();
  const { id } = await shop.product('Tea', 10_000, { variant: { sku: 'tea', barcode: '8930001' } });
  const tea = await shop.db.products.get(id);
  await shop.db.products.bulkAdd(
    Array.from({ length: 250 }, (_, index) => ({
      ...tea,
      id: `copy-${index}`,
      index: [],
      variants: [{ ...tea.variants[0], sku: `C${index}`, barcode: '' }],
    })),
  );
  const codeBook = new CodeBook(shop.books);
  onTestFinished(codeBook.start());
  await patiently(() => codeBook.find('c99')?.product.id).toBe('copy-99');
  expect(codeBook.find(' TEA ')?.variant.price).toBe('10000');

  await shop.run(saveProduct, {
    product: { ...tea, variants: [{ ...tea.variants[0], barcode: '8930002', price: '12000' }] },
  });
  expect(codeBook.find('TEA')?.variant.price).not.toBe('10000');
  expect(codeBook.product(id)?.variants[0].price).not.toBe('10000');
  await shop.product('Coffee', 30_000, { variant: { barcode: '8930001' } });
  await patiently(() => codeBook.find('8930001')?.product.name).toBe('Coffee');
  await patiently(() => codeBook.find('8930002')?.variant.price).toBe('12000');
});
