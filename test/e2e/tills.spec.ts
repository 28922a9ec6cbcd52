import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { sumBy } from '@shared/money/money';
import fc from 'fast-check';
import { apiOf } from '../support/api';
import {
  button,
  dialog,
  field,
  fill,
  openOrder,
  openSettings,
  pay,
  pressFor,
  ready,
  region,
  scan,
  submit,
} from '../support/till';
import { callHost, inStep, joinShop, readTables, test } from '../support/tills';

const paid = (sku = 'SHIRT') => ({ lines: [{ sku }], payment: { method: 'cash' } });
const sell = (till, sku?) => till.ok('POST /api/admin/orders', paid(sku));
const stateOf = async ({ app }) => (await callHost(app, 'readHub')).state;
const reaches = (till, state) => expect.poll(() => stateOf(till)).toBe(state);

async function expectSameBooks(tills) {
  await inStep(tills);
  // Verify waits for any history that is still loading.
  for (const till of tills)
    expect(await till.ok('GET /api/admin/verify')).toEqual({ ok: true, problems: [] });
  const [first, ...others] = await Promise.all(tills.map(({ app }) => readTables(app.page)));
  // A sum that has gone back to nothing leaves an empty row only on the tills that saw it otherwise.
  const compared = (tables) => ({
    ...tables,
    sums: tables.sums.filter(({ counts }) => Object.keys(counts).length > 0),
  });
  for (const other of others) expect(compared(other)).toEqual(compared(first));
  return first;
}

test('an order is taken on one till, packed on a second and refunded on a third', async ({ shopOf }) => {
  const tills = await shopOf(3);
  const [counter, packer, office] = tills.map(({ app }) => app.page);
  await scan(counter, 'SHIRT');
  await pressFor(counter, 'F7');
  await fill(dialog(counter), { Recipient: 'Lan', Phone: '0901234567', 'Street address': '12 Lê Lợi' });
  await submit(counter, 'Save');
  await ready(counter);
  expect(await pay(counter, 'F2')).toBe('HD-1');

  await openOrder(packer, 'ORD-1');
  await button(packer, 'Start packing').click();
  await submit(packer, 'Start packing');
  await expect(region(packer, 'Timeline')).toContainText('Processing');

  await openOrder(office, 'ORD-1');
  await expect(region(office, 'Timeline')).toContainText('Processing');
  await button(office, 'Refund or exchange').click();
  await dialog(office).getByText('Refund an amount').click();
  await field(dialog(office), 'Amount').fill('40000');
  await submit(office, 'Refund ₫40,000');

  await openOrder(counter, 'ORD-1');
  await expect(region(counter, 'Documents')).toContainText('CN-C-1');
  await openSettings(counter, 'Tills');
  await expect(counter.getByRole('row', { name: /Till 3.*\d\d:\d\d.*0$/ })).toBeVisible();
  await expectSameBooks(tills);
});

test('the sell screen follows what another till sells and changes', async ({ shopOf }) => {
  const [other, { app }] = await shopOf(2);
  const shirt = app.page.locator('.tile', { hasText: 'Shirt' });
  await expect(shirt).toContainText('100,000');
  // Until the catalogue has been read into memory, the database answers.
  await app.page.waitForTimeout(2000);
  await sell(other);
  await expect(shirt).toContainText('49');
  await other.ok('POST /api/admin/import/products', 'Name,SKU,Price\nShirt,SHIRT,120000');
  await expect(shirt).toContainText('120,000');
});

test('tills that race pay a refund once, sell on while apart, and say who holds what', async ({ shopOf }) => {
  const tills = await shopOf(3);
  const [a, b, c] = tills;
  for (let round = 0; round < 5; round += 1) {
    const { id } = await sell(a);
    await inStep(tills);
    const answers = await Promise.all(
      tills
        .slice(round % 2)
        .map((till) => till.send(`POST /api/admin/orders/${id}/refund`, { amount: '60000' })),
    );
    expect(answers.map(({ status }) => status).toSorted()).toEqual([
      200,
      ...Array(answers.length - 1).fill(409),
    ]);
  }
  const held = await sell(b);
  await inStep(tills);

  b.line.cut();
  c.line.cut();
  await reaches(c, 'unreachable');
  expect([(await sell(b, 'CAP')).invoiceNumber, (await sell(c, 'CAP')).invoiceNumber]).toEqual([
    'B-2',
    'C-1',
  ]);
  const refund = (till) => till.send(`POST /api/admin/orders/${held.id}/refund`, { amount: '1000' });
  expect(await refund(c)).toMatchObject({
    status: 409,
    body: { error: { code: 'heldElsewhere', message: expect.stringContaining('Till 2') } },
  });
  await b.ok('POST /api/admin/import/products', 'Name,SKU,Price\nShirt,SHIRT,120000');
  await c.ok('POST /api/admin/import/products', 'Name,SKU,Price,Category\nShirt,SHIRT,100000,Tops');
  b.line.mend();
  c.line.mend();
  const { products, refunds } = await expectSameBooks(tills);
  expect(refunds).toHaveLength(5);
  expect(products.find(({ name }) => name === 'Shirt')).toMatchObject({
    category: 'Tops',
    variants: [{ price: '120000' }],
  });
  await openSettings(a.app.page, 'Tills');
  await expect(a.app.page.getByText('Cap: 1 more sold than there was.')).toBeVisible();

  // The second till dies. What it held stays held until the owner releases it.
  await b.app.kill();
  await a.app.page.getByRole('cell', { name: /Till 2/ }).click();
  await button(dialog(a.app.page), 'Release this till').click();
  await button(dialog(a.app.page), 'Release this till').click();
  await expect(a.app.page.getByRole('dialog')).toHaveCount(0);
  await inStep([a, c]);
  expect((await refund(c)).status).toBe(200);
  await expect((await b.app.start()).getByText('The owner has released this till.')).toBeVisible();
  expect((await b.send('POST /api/admin/orders', paid())).body).toMatchObject({
    error: { code: 'booksHalted' },
  });
});

test('seeded work through cuts, kills and a hub restart ends in identical books, from a checkpoint too', async ({
  shopOf,
  hub,
  newApp,
}) => {
  test.slow();
  const tills = await shopOf(3);
  const dice = fc.sample(fc.noBias(fc.nat()), { seed: 9, numRuns: 2000 });
  const roll = (sides) => dice.pop()! % sides;
  const [placed, done] = [[], { sales: 0, refunded: 0, moved: 0 }];
  /** A till may refuse, or not have the order yet, but it may not fail. */
  const isAccepted = async (till, route, body) => {
    const answer = await till.send(route, body);
    expect([200, 404, 409], `${route}: ${JSON.stringify(answer.body)}`).toContain(answer.status);
    return answer.status === 200;
  };
  const work = async (till) => {
    const order = `/api/admin/orders/${placed[roll(placed.length || 1)]}`;
    const [choice, amount] = [roll(8), 1000 * (1 + roll(70))];
    if (choice < 3 || placed.length === 0) {
      placed.push(
        (
          await till.ok(
            'POST /api/admin/orders',
            choice ? paid() : { lines: [{ sku: 'SHIRT' }], customer: { phone: `090123456${roll(3)}` } },
          )
        ).id,
      );
      done.sales += 1;
    } else if (choice < 5) {
      if (await isAccepted(till, `POST ${order}/refund`, { amount })) done.refunded += amount;
    } else if (choice < 7) {
      const change = choice === 5 ? { paymentStatus: 'paid' } : { status: 'cancelled', reason: 'No' };
      if (await isAccepted(till, `PUT ${order}`, change)) done.moved += 1;
    } else
      await till.ok(
        'POST /api/admin/import/products',
        `Name,SKU,Price,${['Cost', 'Category'][roll(2)]}\nShirt,SHIRT,${amount + 70_000},${roll(9)}`,
      );
  };
  const mishaps = {
    6: () => tills[1].line.cut(),
    12: () => tills[1].line.mend(),
    14: async () => ready(await tills[2].app.restart()),
    20: () => hub.stop(),
    24: async () => ready(await tills[0].app.restart()),
    26: () => hub.start().then(() => inStep(tills)),
    34: () => tills[0].line.cut(),
    36: () => tills[0].line.mend(),
  };
  for (let step = 0; step < 40; step += 1) await Promise.all(tills.map(work)).then(mishaps[step]);

  const { orders, refunds } = await expectSameBooks(tills);
  expect(orders).toHaveLength(done.sales);
  expect(sumBy(refunds, ({ amount }) => amount)).toBeGreaterThanOrEqual(done.refunded);
  expect(orders.filter((order) => order.refunded + order.refundPending > order.paid)).toEqual([]);
  expect([done.refunded > 0, done.moved > 0]).toEqual([true, true]);

  // Enough entries to close a file of the journal, and then the rest in which the tills write their checkpoints.
  for (let count = 0; count < 500; count += 1)
    await tills[0].ok('POST /api/admin/expenses', { category: 'Ice', method: 'cash', amount: '1000' });
  const since = async ({ app }) => (await callHost(app, 'countSinceCheckpoint', { book: 'shop' })).entries;
  for (const till of tills) await expect.poll(() => since(till), { timeout: 90_000 }).toBeLessThan(200);
  await expect.poll(() => hub.sql('SELECT count(*) FROM tillbook_checkpoint')).toBe('1');
  for (let step = 0; step < 5; step += 1) await Promise.all(tills.map(work));

  // One till replays every entry, one loads its own checkpoint, and a new one loads the hub's.
  await tills[1].app.kill();
  rmSync(join(tills[1].app.folder, 'shop/checkpoint'), { recursive: true });
  for (const { app } of tills.slice(1)) await ready(await app.restart());
  const joiner = await joinShop(newApp(), hub, 'Till 4');
  expect(readdirSync(join(joiner.app.folder, 'shop/checkpoint'))).toContain('current.json');
  await sell(joiner);
  await expect.poll(async () => (await joiner.send('GET /api/admin/verify')).status).toBe(200);
  await expectSameBooks([...tills, joiner]);
});

test('a hub restored from an old dump is refilled, a copied folder becomes a new till, and a newer hub stops no sale', async ({
  shopOf,
  hub,
  newApp,
}) => {
  const tills = await shopOf(2);
  const [a, b] = tills;
  await hub.dump();
  for (const till of [a, b, b]) await sell(till);
  await inStep(tills);
  const entries = () => hub.sql('SELECT count(*) FROM tillbook_entries');
  const before = await entries();
  await b.app.kill();
  await hub.restore();
  await expect.poll(entries, { timeout: 30_000 }).toBe(before);

  const copy = newApp();
  const copied = { app: copy, ...(await apiOf(copy)) };
  cpSync(b.app.folder, copy.folder, { recursive: true });
  await ready(await b.app.start());
  const page = await copy.start();
  await expect(page.getByRole('heading', { name: 'A new till' })).toBeVisible();
  await button(page, 'Start selling').click();
  await ready(page);
  expect([(await sell(b)).invoiceNumber, (await sell(copied)).invoiceNumber]).toEqual(['B-3', 'C-1']);
  await expectSameBooks([a, b, copied]);

  await hub.sql('UPDATE tillbook_hub SET format = format + 1');
  await expect(a.app.page.getByText('The other tills use a newer Tillbook.')).toBeVisible({
    timeout: 30_000,
  });
  expect((await sell(a)).invoiceNumber).toBe('HD-2');
});
