import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dec, toMinor } from '../money/money';
import { NO_SCALE, inStoreBarcode, isGtin, quantityCosting, readScaleLabel } from './barcodes';
import { changedProduct } from './bulk';
import { fitsLabel, shortenedName } from './priceLabels';
import { productSchema, variantTitle } from './product';
import { combineVariants, variantsNamed } from './variants';

const shirt = productSchema.parse({
  id: 'shirt',
  name: 'Áo thun',
  attributes: ['Cỡ', 'Màu'],
  variants: ['S', 'M', 'L', 'XL'].flatMap((size) =>
    ['Đen', 'Lam'].map((colour) => ({ id: size + colour, values: [size, colour], price: '1' })),
  ),
});
const beer = productSchema.parse({
  id: 'beer',
  name: 'Bia',
  unitName: 'lon',
  variants: [
    { id: 'can', price: '12000', cost: '9000' },
    { id: 'case', price: '280000', pack: { of: 'can', name: 'thùng', factor: '24' } },
  ],
});

test.each([
  [shirt, 'ao thun m den', ['M / Đen']],
  [shirt, 'ao l de', ['L / Đen']],
  [shirt, 'thun lam xl', ['XL / Lam']],
  [shirt, 'ao m', ['M / Đen', 'M / Lam']],
  [beer, 'bia th', ['thùng']],
  [beer, 'bia lon', ['']],
  [beer, 'bia', ['', 'thùng']],
])('a search names variants: %#', (product, query, titles) => {
  expect(variantsNamed(product, query).map(variantTitle)).toEqual(titles);
});

test('a pack stays with its variant when options are added', () => {
  const variants = combineVariants([['Xanh', 'Đỏ']], beer.variants, new Set(['can', 'case']), () => 'new');
  expect(variants.map((variant) => `${variant.id} ${variantTitle(variant)}`)).toEqual([
    'can Xanh',
    'new Đỏ',
    'case Xanh / thùng',
  ]);
});

test.each([
  [{ of: 'can', name: 'nửa', factor: '0.5' }, 'whole'],
  [{ of: 'can', name: 'rỗng', factor: '0' }, 'tooSmall'],
  [{ of: 'case', name: 'kiện', factor: '2' }, 'format'],
  [{ of: 'can', name: 'thùng', factor: '12' }, 'repeated'],
])('a pack that makes no sense is refused: %j', (pack, problem) => {
  const variants = [...beer.variants, { id: 'other', price: '1', pack }];
  expect(productSchema.safeParse({ ...beer, variants }).error.issues[0].message).toBe(problem);
});

test.each([
  [{ how: 'percent', value: '7', step: 500 }, ['13000', '299500']],
  [{ how: 'amount', value: '-500', step: 0 }, ['11500', '268000']],
  [{ how: 'markup', value: '50', step: 1000 }, ['14000', '324000']],
])('prices change together: %j', (change, prices) => {
  const terms = { currency: 'VND', costOf: ({ pack }) => (pack ? '216000' : '9000') };
  expect(
    changedProduct(beer, { field: 'price', ...change }, terms).variants.map(({ price }) => price),
  ).toEqual(prices);
});

test('a scale’s label gives a weight or a price, and only with its check digit', () => {
  const scale = { ...NO_SCALE, weightPrefixes: ['21'], pricePrefixes: ['29'], priceStep: 10 };
  expect(readScaleLabel('2100123012503', scale)).toEqual({
    codes: ['2100123', '00123', '123'],
    holds: { kilograms: '1.25' },
  });
  expect(readScaleLabel('2900123012509', scale).holds).toEqual({ amount: 12_500 });
  expect([readScaleLabel('2100123012504', scale), readScaleLabel('2100123012503')]).toEqual([null, null]);
  const own = inStoreBarcode('variant', 0, scale);
  expect([own.slice(0, 2), isGtin(own, 13)]).toEqual(['28', true]);
});

test('the quantity for a label’s price rings up at exactly that price', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1000, max: 999_999 }),
      fc.integer({ min: 1000, max: 999_999 }),
      (amount, price) => {
        expect(toMinor(dec(quantityCosting(amount, String(price), 'VND')).times(price), 'VND')).toBe(amount);
      },
    ),
    { seed: 20 },
  );
});

test('a code too long for a label is known before it is printed', () => {
  const codes = ['4006381333931', 'SP000123', 'AO-THUN-M-DEN', 'MÃ1'];
  expect(codes.map((code) => fitsLabel(code, '35x22'))).toEqual([true, true, false, false]);
  expect(fitsLabel('AO-THUN-M-DEN', '50x30')).toBe(true);
});

test.each([
  ['Áo thun cổ tròn cotton (Đen / M)', 'Áo thun cổ tròn cotton (Đen / M)'],
  [
    'Áo sơ mi nữ tay dài lụa tơ tằm Bảo Lộc thêu hoa sen thủ công màu trắng ngà',
    'Áo sơ mi nữ tay dài lụa tơ tằm Bảo… công màu trắng ngà',
  ],
  [
    'ÁO KHOÁC GIÓ HAI LỚP CHỐNG NƯỚC CAO CẤP NHẬP KHẨU (Đen / XL)',
    'ÁO KHOÁC GIÓ HAI LỚP CHỐNG… KHẨU (Đen / XL)',
  ],
])('a label keeps both ends of the name %s', (name, shown) => expect(shortenedName(name, 30)).toBe(shown));
