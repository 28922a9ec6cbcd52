import { ROLES } from '@shared/staff/staff';
import { openShop, refusal } from '@test/support/books';
import { percent } from '@test/support/money';
import { expect, test } from 'vitest';
import { signIn } from '../../screens/staff/signedIn';
import { checkSecret, hashPin } from '../pins';
import { refundOrder } from './payments';
import { saveShop } from './shop';
import { permit, saveStaff } from './staff';
import { enterStock } from './stock';

const PIN = { salt: '', rounds: 1, hash: '' };

async function staffedShop() {
  const shop = await openShop();
  const tea = await shop.product('Tea', 100_000, { stock: 9 });
  const { orderId } = await shop.sell([tea.line()]);
  const [owner, manager, cashier] = ROLES.map((role) => ({ id: role, name: `The ${role}`, role, pin: PIN }));
  await shop.run(saveStaff, owner);
  signIn(shop.books, owner);
  for (const member of [manager, cashier]) await shop.run(saveStaff, member);
  const guardedWork = {
    refund: () => shop.run(refundOrder, { orderId, request: { type: 'amount', amount: 1000 } }),
    price: () => shop.sell([tea.line(1, { unitPrice: '90000' })]),
    discount: () => shop.sell([tea.line()], { discount: percent(11) }),
    stock: () =>
      shop.run(enterStock, { variantId: tea.variantId, kind: 'adjust', quantity: '-1', reason: 'Broken' }),
    catalogue: () => shop.product('Cup', 5000),
    reports: () => shop.run(permit, 'reports'),
    settings: async () => shop.run(saveShop, { ...(await shop.db.shop.get('shop')), prefix: 'A' }),
  };
  return { shop, tea, orderId, owner, manager, cashier, guardedWork };
}

test('the commands refuse a cashier what a manager may do, and everyone while the till is locked', async () => {
  const { shop, tea, manager, cashier, guardedWork } = await staffedShop();
  signIn(shop.books, cashier);
  const before = await shop.dump();
  for (const [permission, work] of Object.entries(guardedWork))
    await expect(work()).rejects.toMatchObject(refusal('needsApproval', { permission }));
  expect(await shop.dump()).toEqual(before);
  expect((await shop.sell([tea.line()], { discount: percent(10) })).total).toBe(90_000);

  signIn(shop.books, manager);
  for (const work of Object.values(guardedWork)) await work();
  await expect(shop.run(saveStaff, { ...manager, role: 'owner' })).rejects.toMatchObject(
    refusal('needsApproval', { permission: 'owner' }),
  );

  signIn(shop.books, null);
  await expect(shop.sell([tea.line()])).rejects.toMatchObject(refusal('signIn'));
});

test('history names who acted and who approved, and an approval covers one command', async () => {
  const { shop, orderId, manager, cashier, guardedWork } = await staffedShop();
  signIn(shop.books, cashier);
  const answers = [{ id: manager.id, name: manager.name }, null];
  shop.books.retryHandlers.approve = async () => answers.shift();
  await guardedWork.refund();
  expect((await shop.file(orderId)).history.at(-1).actor).toMatchObject({
    name: 'The cashier',
    approver: { name: 'The manager' },
  });
  await expect(guardedWork.refund()).rejects.toMatchObject(refusal('needsApproval'));
});

test('the last owner cannot leave', async () => {
  const { shop, owner } = await staffedShop();
  await expect(shop.run(saveStaff, { ...owner, role: 'manager' })).rejects.toMatchObject(
    refusal('needsOwner'),
  );
});

test('five wrong PINs lock a person out, also across a restart', async () => {
  const shop = await openShop();
  const member = { id: 'a', pin: await hashPin('2468') };
  const attempt = (pin, seconds) => checkSecret(shop.books, member, 'pin', pin, seconds * 1000);
  expect(JSON.stringify(member)).not.toContain('"2468"');
  for (let tries = 0; tries < 5; tries += 1)
    await expect(attempt('1111', 1)).rejects.toMatchObject(refusal('wrongPin'));
  await shop.restart();
  await expect(attempt('2468', 11)).rejects.toMatchObject(refusal('lockedOut', { seconds: 20 }));
  await expect(attempt('2468', 31)).resolves.toBeUndefined();
});
