import { saveCustomer } from '@renderer/books/commands/customers';
import { saveProduct } from '@renderer/books/commands/products';
import { openShift } from '@renderer/books/commands/shifts';
import { saveStaff } from '@renderer/books/commands/staff';
import { Refusal } from '@shared/refusal';
import { expect } from 'vitest';
import { openTwoTills } from '../support/twoTills';
import { CASE, PERIOD_DAYS, POINTS, TRIAL_DAYS, dice, journalRows, newPaper } from './paper';

const OPENING_STOCK = 900;
const month = { interval: 'day', count: PERIOD_DAYS };
const CATALOGUE = [
  { name: 'Tea', price: 33_333, isTaxed: true, isSeeded: true },
  { name: 'Cup', price: 12_101, isTaxed: true, isSeeded: true },
  { name: 'Bag', price: 907, isTaxed: false, isSeeded: true },
  { name: 'Basic', price: 20_000, isTaxed: false, plan: { ...month, isProvisioned: true } },
  {
    name: 'Plus',
    price: 50_000,
    isTaxed: true,
    plan: { ...month, discount: { type: 'percent', percent: '50' } },
  },
  {
    name: 'Trial',
    price: 30_000,
    isTaxed: true,
    plan: { ...month, setupFee: 5000, trial: { interval: 'day', count: TRIAL_DAYS } },
  },
  { name: 'Year', price: 400_000, isTaxed: true, plan: { interval: 'day', count: 12 * PERIOD_DAYS } },
  { name: 'Box', price: 25_000, isTaxed: true, isSeeded: true, plan: month },
];

export const staffActor = (id) => ({ type: 'admin', id, name: id });

/** A shop with two tills, three members of staff, goods and plans, and the paper notes that it is held to. */
export async function openModelShop(seed) {
  const { roll, pick } = dice(seed);
  const settings = {
    currency: seed % 3 === 0 ? 'KWD' : 'VND',
    pricesIncludeTax: seed % 2 === 1,
    cashRounding: seed % 4 < 2 ? 500 : 0,
    loyalty: seed % 4 === 3 ? null : POINTS,
  };
  const paper = newPaper(settings);
  const rows = journalRows();
  const tills = await openTwoTills(
    {
      ...settings,
      taxClasses: [{ id: 'vat', name: 'VAT', rates: paper.rates }],
      shippingTaxClassId: 'vat',
      ...(settings.currency === 'VND' && {
        taxpayer: { kind: seed % 2 ? 'company' : 'onRevenue' },
        eInvoicing: { live: { since: '2000-01-01T00:00:00.000Z', parcels: 'handOver', series: {} } },
      }),
      carriers: [{ id: 'ghn', name: 'GHN', kind: 'ghn' }],
    },
    (entry) => rows.take(entry),
  );
  const { a, b } = tills;
  const products = [];
  for (const { name, price, isTaxed, isSeeded, plan } of CATALOGUE) {
    const stored = await a.product(name, price / paper.scale, {
      plan,
      kind: isSeeded ? 'physical' : 'service',
      taxClassId: isTaxed ? 'vat' : null,
      ...(isSeeded && { stock: OPENING_STOCK }),
    });
    const caseId = `${name}-case`;
    if (isSeeded && !plan) {
      const product = await a.db.products.get(stored.id);
      const pack = { of: stored.variantId, name: 'case', factor: String(CASE) };
      const variants = [
        { ...product.variants[0], sku: name },
        { id: caseId, sku: caseId, price: String((5 * price) / paper.scale), pack },
      ];
      await a.run(saveProduct, { product: { ...product, variants } });
    }
    products.push({ ...stored, price, isTaxed, isSeeded, caseId });
    if (isSeeded) paper.shelf[stored.variantId] = OPENING_STOCK;
  }
  const customers = ['c0', 'c1', 'c2'];
  for (const id of customers) await a.run(saveCustomer, { id, name: id });
  for (const role of ['owner', 'manager', 'cashier'])
    await a.run(
      saveStaff,
      { id: role, name: role, role, pin: { salt: '', rounds: 1, hash: '' } },
      { actor: staffActor('owner') },
    );
  await tills.sync();

  const shop = {
    ...tills,
    roll,
    pick,
    paper,
    rows,
    customers,
    products,
    goods: products.filter(({ plan }) => !plan),
    plans: products.filter(({ plan }) => plan),
    productOf({ variantId }) {
      const product = products.find((one) => one.variantId === variantId || one.caseId === variantId);
      return product && product.caseId === variantId ? { ...product, price: 5 * product.price } : product;
    },
    coupons: [],
    /** The step that is under way: who acts, at which till, and what they have said and been asked. */
    step: { till: a, who: 'owner' },
    at: () => new Date(paper.now).toISOString(),
    async run(command, input, actor = staffActor(shop.step.who)) {
      const before = rows.entries;
      try {
        return await shop.step.till.run(command, input, { at: shop.at(), actor });
      } catch (error) {
        if (error instanceof Refusal) expect(rows.entries, 'a refusal changes nothing').toBe(before);
        throw error;
      }
    },
    /** One of the latest rows that fit. With none, the step is skipped. */
    some(table, fits = (_row) => true) {
      const fitting = rows.all(table).filter(fits).slice(-5);
      if (fitting.length === 0) throw new Refusal('notFound', { isSkipped: 1 });
      return pick(fitting);
    },
  };
  for (const till of [a, b]) {
    await till.run(openShift, { float: 0 }, { at: shop.at(), actor: staffActor('owner') });
    till.books.retryHandlers.approve = async () => {
      shop.step.wasAsked = true;
      shop.step.isApproved = roll(2) === 0;
      return shop.step.isApproved ? { id: 'manager', name: 'manager' } : null;
    };
  }
  rows.changes();
  return shop;
}
