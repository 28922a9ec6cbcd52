import { VIETNAM_VAT } from '@shared/tax/vietnam';
import { cash, delivery, free, openShop, refusal } from '@test/support/books';
import { off, percent } from '@test/support/money';
import Papa from 'papaparse';
import { describe, expect, inject, test } from 'vitest';
import { commands } from 'vitest/browser';
import { errorText } from '../../language/errors';
import { newId } from '../db/ids';
import { moveOrder } from './orders';
import { saveProduct } from './products';
import { removeRate, saveCoupon, saveShippingClass, saveShippingZone } from './rates';
import { saveShop } from './shop';

test('Pay pressed twice makes one order and takes one number', async () => {
  const shop = await openShop();
  const id = newId();
  const [first, second] = await Promise.all([
    shop.sell([free(5)], {}, { id }),
    shop.sell([free(5)], {}, { id }),
  ]);
  expect(second).toEqual(first);
  expect([await shop.db.orders.count(), (await shop.sell([free(5)])).invoiceNumber]).toEqual([1, 'A-2']);
});

test('a sale refused half-way changes nothing and takes no number', async () => {
  const shop = await openShop({ overselling: 'block' });
  const [tea, cup] = [
    await shop.product('Tea', 10, { stock: 5 }),
    await shop.product('Cup', 10, { stock: 1 }),
  ];
  const before = await shop.dump();
  await expect(shop.sell([tea.line(), cup.line(), cup.line()])).rejects.toMatchObject(
    refusal('notEnoughStock', { name: 'Cup', quantity: '1' }),
  );
  await expect(shop.sell([tea.line()], { tenders: [cash(9)] })).rejects.toMatchObject(
    refusal('paymentShort', { amount: 1 }),
  );
  await expect(shop.sell([tea.line()], { expectedTotal: 9 })).rejects.toMatchObject(refusal('totalChanged'));
  await expect(shop.sell([tea.line(1.5)])).rejects.toMatchObject(refusal('quantityNotWhole'));
  await expect(shop.sell([tea.line()], { discount: off(11) })).rejects.toMatchObject(
    refusal('discountTooLarge'),
  );
  await expect(shop.sell([tea.line()], { rest: 'cod' })).rejects.toMatchObject(refusal('codNeedsDelivery'));
  await expect(shop.sell(Array.from({ length: 2001 }, () => tea.line()))).rejects.toMatchObject(
    refusal('invalid', { problem: 'tooMany' }),
  );
  expect(await shop.dump()).toEqual(before);
});

test('a transaction records the tender in full', async () => {
  const shop = await openShop();
  const { orderId } = await shop.sell([free(262)], {
    tenders: [{ method: 'card', amount: 262, cardBrand: 'VISA', cardLast4: '4242', reference: 'T1' }],
  });
  expect((await shop.file(orderId)).transactions).toMatchObject([
    {
      orderId,
      till: shop.books.till,
      orderType: 'payment',
      type: 'charge',
      subscriptionId: null,
      provider: 'manual',
      method: 'card',
      mode: 'live',
      status: 'succeeded',
      cardBrand: 'VISA',
      cardLast4: '4242',
      vendorChargeId: 'T1',
      currency: 'VND',
      total: 262,
      rate: '1',
    },
  ]);
});

test('items and invoices keep what was sold, whatever changes later', async () => {
  const shop = await openShop();
  const tea = await shop.product('Tea', 10);
  const { orderId } = await shop.sell([tea.line()]);
  const before = await shop.file(orderId);
  await shop.run(saveProduct, {
    product: { ...tea, name: 'Renamed', variants: [{ id: tea.variantId, price: '99' }] },
  });
  await shop.run(saveShop, { ...(await shop.db.shop.get('shop')), name: 'Renamed', prefix: 'A' });
  expect(await shop.file(orderId)).toEqual(before);
  await expect(
    shop.run(saveShop, { ...(await shop.db.shop.get('shop')), currency: 'USD', prefix: 'A' }),
  ).rejects.toMatchObject(refusal('settingLocked'));
});

test("tax rates and days follow the shop's time zone", async () => {
  const shop = await openShop({
    pricesIncludeTax: false,
    taxClasses: [{ id: 'vat', name: 'VAT', rates: VIETNAM_VAT.reduced }],
  });
  const tea = await shop.product('Tea', 100, { taxClassId: 'vat' });
  const totalAt = async (at) => (await shop.sell([tea.line()], {}, { at })).total;
  expect([await totalAt('2026-12-31T16:59:00.000Z'), await totalAt('2026-12-31T17:00:00.000Z')]).toEqual([
    108, 110,
  ]);
  await totalAt('2027-02-28T17:30:00.000Z');
  expect((await shop.db.sums.get(`live|day|2027-03-01|${shop.books.till}`)).counts).toEqual({
    invoices: 1,
    gross: 110,
    tax: 10,
  });
  await expect(shop.run(removeRate, { table: 'taxClasses', id: 'vat' })).rejects.toMatchObject(
    refusal('inUse', { name: 'Tea' }),
  );
});

test('practice in test mode has its own series and leaves stock alone', async () => {
  const shop = await openShop({ mode: 'test' });
  const tea = await shop.product('Tea', 10, { stock: 5 });
  expect((await shop.sell([tea.line()])).invoiceNumber).toBe('TEST-A-1');
  await shop.run(saveShop, { ...(await shop.db.shop.get('shop')), mode: 'live', prefix: 'A' });
  expect((await shop.sell([tea.line()])).invoiceNumber).toBe('A-1');
  expect(await tea.level()).toBe('4 on hand, 0 reserved');
});

test('a code names one variant, with its leading zeros', async () => {
  const shop = await openShop();
  await shop.product('Tea', 10, { variant: { barcode: '0012345678905' } });
  await shop.product('Cup', 10, { variant: { barcode: '12345678905' } });
  await expect(shop.product('Pot', 10, { variant: { sku: '0012345678905' } })).rejects.toMatchObject(
    refusal('codeTaken', { name: 'Tea' }),
  );
});

test("shipping is the zone's method plus each item's class charge", async () => {
  const shop = await openShop();
  await shop.run(saveShippingClass, { id: 'bulky', name: 'Bulky', charge: 15 });
  await shop.run(saveShippingZone, {
    id: 'city',
    name: 'City',
    provinces: ['TP. HCM'],
    methods: [{ id: 'bike', name: 'Bike', fee: 20, freeFrom: 300 }],
  });
  await shop.run(saveShippingZone, {
    id: 'rest',
    name: 'Rest',
    provinces: [],
    methods: [{ id: 'post', name: 'Post', fee: 35 }],
  });
  const rice = await shop.product('Rice', 100, { shippingClassId: 'bulky' });
  const total = async (quantity, more) =>
    (await shop.sell([rice.line(quantity)], { delivery: delivery(more), rest: 'cod' })).total;
  expect([
    await total(2, { methodId: 'bike' }),
    await total(3, { methodId: 'bike' }),
    await total(1, { fee: 7 }),
  ]).toEqual([250, 345, 107]);
  await expect(total(1, { methodId: 'post' })).rejects.toMatchObject(refusal('shippingMethodUnavailable'));
});

describe('a coupon', () => {
  async function shopWith(terms) {
    const shop = await openShop();
    await shop.run(saveCoupon, { id: 'c', code: 'save', discount: percent(10), ...terms });
    return shop;
  }

  test.each([
    [{ startsOn: '2099-01-01' }, 'couponNotStarted'],
    [{ endsOn: '2020-01-01' }, 'couponExpired'],
    [{ minimumSpend: 101 }, 'couponMinimumSpend'],
    [{ categories: ['Tea'] }, 'couponOutOfScope'],
    [{ limitPerCustomer: 1 }, 'couponNeedsCustomer'],
    [{ code: 'other' }, 'couponUnknown'],
  ])('with %j is refused as %s', async (terms, code) => {
    await expect((await shopWith(terms)).sell([free(100)], { couponCode: 'Save' })).rejects.toMatchObject(
      refusal(code),
    );
  });

  test('covers only its scope', async () => {
    const shop = await shopWith({ categories: ['Tea'] });
    const tea = await shop.product('Tea', 100, { category: 'Tea' });
    expect((await shop.sell([tea.line(), free(100)], { couponCode: 'SAVE' })).total).toBe(190);
  });

  test('counts its uses, and gets one back from a cancelled order', async () => {
    const shop = await shopWith({ usageLimit: 2, limitPerCustomer: 1 });
    const [lan, nam, mai] = [
      await shop.customer('Lan'),
      await shop.customer('Nam'),
      await shop.customer('Mai'),
    ];
    const use = (customerId) => shop.sell([free(100)], { couponCode: 'SAVE', customerId, rest: 'later' });
    const { orderId } = await use(lan);
    await expect(use(lan)).rejects.toMatchObject(refusal('couponUsedByCustomer'));
    await use(nam);
    await expect(use(mai)).rejects.toMatchObject(refusal('couponUsedUp'));
    await shop.run(moveOrder, { orderId, to: 'cancelled', reason: 'No' });
    expect((await use(mai)).total).toBe(90);
  });
});

test.skipIf(!inject('hasPublicData'))(
  "a real shop's day: 136 sales take consecutive numbers and one is refused",
  async () => {
    const { data } = Papa.parse(await commands.readPublic('orders/online-retail-2010-12.csv'), {
      header: true,
      skipEmptyLines: true,
    });
    const sales = Map.groupBy(
      data.filter((row) => row.InvoiceDate.startsWith('2010-12-01') && !row.InvoiceNo.startsWith('C')),
      (row) => row.InvoiceNo,
    );
    const shop = await openShop({ currency: 'GBP', timeZone: 'Europe/London' });
    const [rung, refused] = [new Map(), new Map()];
    for (const [number, rows] of sales) {
      const lines = rows.map((row) =>
        free(row.UnitPrice, row.Quantity, { name: row.Description.trim() || row.StockCode }),
      );
      await shop.sell(lines, {}, { at: new Date(`${rows[0].InvoiceDate}Z`).toISOString() }).then(
        (sale) => rung.set(number, sale),
        (error) => refused.set(number, errorText(error)),
      );
    }
    expect(sales.size).toBe(137);
    expect([...refused]).toEqual([
      ['536589', expect.stringContaining('“21777” has a quantity of -10, but a sale needs more than zero')],
    ]);
    expect([...rung.values()].map(({ invoiceNumber }) => invoiceNumber)).toEqual(
      Array.from({ length: 136 }, (_, index) => `A-${index + 1}`),
    );
    expect((await shop.db.sums.get(`live|day|2010-12-01|${shop.books.till}`)).counts).toEqual({
      invoices: 136,
      gross: 5_896_079,
    });
    expect(rung.get('536592').total).toBe(691_565);
  },
);
