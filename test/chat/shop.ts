import { type Product, productSchema } from '@shared/catalogue/product';

export function product(
  id: string,
  name: string,
  options: Record<string, string[]> = {},
  unit = 'piece',
): Product {
  const combinations = Object.values(options).reduce<string[][]>(
    (sofar, values) => sofar.flatMap((some) => values.map((value) => [...some, value])),
    [[]],
  );
  const variants = combinations.map((values, at) => ({
    id: [id, ...values].join('/'),
    values,
    sku: `${id.toUpperCase()}-0${at + 1}`,
    price: '100000',
  }));
  return productSchema.parse({ id, name, unit, attributes: Object.keys(options), variants });
}

/** A made-up shop. A variant's id is its product's id and its values, such as "thun/Đen/M". */
export const PRODUCTS = [
  product('thun', 'Áo thun', { Màu: ['Đen', 'Trắng', 'Đỏ'], Size: ['S', 'M', 'L', 'XL'] }),
  product('somi', 'Áo sơ mi', { Màu: ['Trắng', 'Xanh'], Size: ['M', 'L'] }),
  product('khoac', 'Áo khoác gió', { Size: ['M', 'L', 'XL'] }),
  product('jean', 'Quần jean', { Size: ['28', '29', '30', '31', '32'] }),
  product('vay', 'Váy hoa nhí', { Size: ['S', 'M', 'L'] }),
  product('giay', 'Giày thể thao', { Màu: ['Đen', 'Trắng'], Size: ['37', '38', '39', '40'] }),
  product('son', 'Son kem lì', { Màu: ['Đỏ', 'Đỏ gạch', 'Cam đất', 'Hồng'] }),
  product('tui', 'Túi tote'),
  product('nang', 'Kem chống nắng'),
  product('keo', 'Kẹo dừa Bến Tre'),
  product('mat', 'Mật ong', { Loại: ['500ml', '1 lít'] }),
  product('cafe', 'Cà phê rang xay', {}, 'kg'),
  product('xoai', 'Xoài', {}, 'kg'),
];

/** Goods that are sold by short codes, as on a livestream, or by a part of a long name. */
export const CODED = [
  product('a12', 'Đầm suông cổ vuông', { Màu: ['Đen', 'Be'], Size: ['M', 'L'] }),
  { ...product('t01', 'Kẹp tóc nơ'), variants: [{ ...product('t01', '-').variants[0]!, sku: 'T01' }] },
  product('b5', 'Bờm vải'),
  product('g7', 'Cà phê hòa tan G7 3in1'),
];
