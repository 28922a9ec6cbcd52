import {
  DEMO_CATEGORIES,
  DEMO_CUSTOMERS,
  DEMO_PRODUCTS,
  DEMO_WORDS,
  type DemoProduct,
} from '@resources/demo/catalogue';
import { type Product, productSchema } from '@shared/catalogue/product';
import { combineVariants } from '@shared/catalogue/variants';
import { type Customer, customerSchema } from '@shared/customers/customer';
import { USUAL_PREFIX } from '@shared/documents/series';
import type { Language } from '@shared/shop/shop';
import type { Instant } from '@shared/time/days';
import { saveCustomer } from '../../books/commands/customers';
import { saveProduct } from '../../books/commands/products';
import { saveCoupon, saveShippingClass, saveShippingZone } from '../../books/commands/rates';
import { setUpShop } from '../../books/commands/shop';
import type { Books } from '../../books/db/books';
import { newId } from '../../books/db/ids';
import { startingCarriers } from '../startingCarriers';
import { vatClasses } from '../vatClasses';

export type Localize = (words: readonly [string, string]) => string;

export interface DemoCatalogue {
  products: Product[];
  customers: Customer[];
}

/** An EAN-13 in the range kept for use inside a shop. */
function barcodeOf(serial: number): string {
  const digits = `200${String(serial).padStart(9, '0')}`;
  const total = digits.split('').reduce((sum, digit, index) => sum + Number(digit) * (index % 2 ? 3 : 1), 0);
  return `${digits}${(10 - (total % 10)) % 10}`;
}

function productOf(demo: DemoProduct, position: number, localize: Localize): Product {
  const options = demo.options ?? [];
  const variants = combineVariants(
    options.map(({ values }) => values.map(localize)),
    [],
    new Set(),
    newId,
  ).map((variant, index) => ({
    ...variant,
    sku: options.length > 0 ? `${demo.sku}-${index + 1}` : demo.sku,
    barcode: demo.stock ? barcodeOf((position + 1) * 10 + index) : '',
    price: String(demo.price),
    cost: demo.stock ? String(Math.round((demo.price * 6) / 10_000) * 1000) : null,
    lowStock: '5',
  }));
  return productSchema.parse({
    id: newId(),
    name: localize(demo.name),
    category: localize(DEMO_CATEGORIES[demo.category]),
    kind: demo.kind,
    unit: demo.byWeight ? 'kg' : 'piece',
    weightGrams: demo.grams?.toString(),
    tracksStock: demo.stock !== undefined,
    attributes: options.map(({ name }) => localize(name)),
    variants,
  });
}

export async function seedCatalogue(
  books: Books,
  language: Language,
  localize: Localize,
  at: Instant,
): Promise<DemoCatalogue> {
  const vat = vatClasses(language);
  await books.run(
    setUpShop,
    {
      isDemo: true,
      name: 'Tiệm Nhà Mây',
      address: '28 Nguyễn Văn Thủ, Phường Tân Định, Hồ Chí Minh',
      phone: '028 3000 0000',
      taxCode: '0300000000',
      currency: 'VND',
      timeZone: 'Asia/Ho_Chi_Minh',
      language,
      pricesIncludeTax: true,
      prefix: USUAL_PREFIX,
      cashRounding: 500,
      taxpayer: { kind: 'onRevenue' },
      // No such account exists, so a demo code can never move real money.
      bankAccount: { bin: '970436', accountNumber: '0000000000', holder: 'TIEM NHA MAY' },
      invoiceFooter: localize(DEMO_WORDS.footer),
      taxClasses: Object.values(vat),
      carriers: startingCarriers(language, true),
      defaultTaxClassId: vat.reduced.id,
      shippingTaxClassId: vat.reduced.id,
    },
    { at },
  );

  const bulky = { id: newId(), name: localize(DEMO_WORDS.bulky), charge: 15_000 };
  const method = (
    words: readonly [string, string],
    fee: number,
    freeFrom: number | null,
  ): { id: string; name: string; fee: number; freeFrom: number | null } => ({
    id: newId(),
    name: localize(words),
    fee,
    freeFrom,
  });
  await books.run(saveShippingClass, bulky, { at });
  const city = [method(DEMO_WORDS.standard, 20_000, 800_000), method(DEMO_WORDS.sameDay, 40_000, null)];
  await books.run(
    saveShippingZone,
    { id: newId(), name: localize(DEMO_WORDS.city), provinces: ['Hồ Chí Minh'], methods: city },
    { at },
  );
  await books.run(
    saveShippingZone,
    {
      id: newId(),
      name: localize(DEMO_WORDS.country),
      provinces: [],
      methods: [method(DEMO_WORDS.standard, 35_000, null)],
    },
    { at },
  );
  await books.run(
    saveCoupon,
    { id: newId(), code: 'CHAO10', discount: { type: 'percent', percent: '10' } },
    { at },
  );
  await books.run(
    saveCoupon,
    {
      id: newId(),
      code: 'TRA30K',
      discount: { type: 'amount', amount: 30_000 },
      minimumSpend: 300_000,
      categories: [localize(DEMO_CATEGORIES.drinks)],
      usageLimit: 100,
    },
    { at },
  );

  const products: Product[] = [];
  for (const [position, demo] of DEMO_PRODUCTS.entries()) {
    const product = {
      ...productOf(demo, position, localize),
      taxClassId: (demo.essential ? vat.essential : vat.reduced).id,
      shippingClassId: demo.bulky ? bulky.id : null,
    };
    const openingStock = Object.fromEntries(product.variants.map(({ id }) => [id, String(demo.stock ?? 0)]));
    await books.run(saveProduct, { product, openingStock }, { at });
    products.push(product);
  }
  const customers = DEMO_CUSTOMERS.map(({ name, phone, email, ...address }) =>
    customerSchema.parse({
      id: newId(),
      name,
      email,
      phones: [phone],
      addresses: [{ ...address, country: 'VN' }],
    }),
  );
  for (const customer of customers) await books.run(saveCustomer, customer, { at });
  return { products, customers };
}
