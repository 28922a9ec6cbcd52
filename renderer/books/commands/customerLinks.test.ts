import { canOpen } from '@shared/orders/fulfil';
import { delivery, free, openVerifiedShop } from '@test/support/books';
import { edit } from '@test/support/orderSteps';
import { expect, onTestFinished, test } from 'vitest';
import { watchLinks } from '../customerLinks';
import { ownDocuments, readVisitor } from '../queries/customerPage';
import { makeCustomerLink, revokeCustomerLinks } from './customerLinks';
import { mergeCustomers } from './customers';
import { giveAccess } from './orders';

const token = 'a'.repeat(32);

test('an order that passed to a customer shows none of the first one’s papers, and a merged customer’s link is dead', async () => {
  const shop = await openVerifiedShop();
  const [lan, hoa] = [await shop.customer('Lan'), await shop.customer('Hoa')];
  const { orderId } = await shop.sell([free(5000)], { customerId: hoa, delivery: delivery({ fee: 0 }) });
  await edit(shop, orderId, () => ({ customerId: lan }));
  await shop.run(makeCustomerLink, { customerId: lan, token });
  const [{ customer, orders }, file] = [await readVisitor(shop.db, token), await shop.file(orderId)];
  expect([orders.length, file.documents.length]).toEqual([1, 3]);
  expect(ownDocuments(file, customer).map(({ buyer }) => buyer.name)).toEqual(['Lan']);
  await shop.run(mergeCustomers, { keptId: hoa, duplicateId: lan });
  expect(await readVisitor(shop.db, token)).toBeNull();
});

test('a download opens through its last day, and not after', async () => {
  const shop = await openVerifiedShop();
  const { orderId } = await shop.sell([(await shop.product('E-book', 5000, { kind: 'digital' })).line()]);
  const itemId = (await shop.file(orderId)).items[0].id;
  await shop.run(giveAccess, { orderId, grants: [{ itemId, secret: 'KEY', expiresOn: '2027-03-01' }] });
  const { order, items } = await shop.file(orderId);
  expect(['2027-03-01', '2027-03-02'].map((day) => canOpen(order, items[0], day))).toEqual([true, false]);
  expect(canOpen(order, { ...items[0], returned: '1' }, '2027-01-01')).toBe(false);
});

test('the host is told of every change to the links, and of no sale', async () => {
  const shop = await openVerifiedShop();
  const customerId = await shop.customer('Lan');
  const told = [];
  shop.wire.intercept = (call, _send, request) => {
    if (call !== 'serveCustomerPage') return undefined;
    told.push(request.linkIds.length);
    return Promise.resolve({ ok: true, reply: { port: 1, isMoved: false } });
  };
  onTestFinished(watchLinks(shop.books, (error) => told.push(error)));
  await expect.poll(() => told, { timeout: 20_000 }).toEqual([0]);
  await shop.run(makeCustomerLink, { customerId, token });
  await expect.poll(() => told, { timeout: 20_000 }).toEqual([0, 1]);
  await shop.sell([free(5000)]);
  await shop.run(revokeCustomerLinks, { customerId });
  await expect.poll(() => told, { timeout: 20_000 }).toEqual([0, 1, 0]);
});
