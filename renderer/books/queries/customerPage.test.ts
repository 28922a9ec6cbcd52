import { apiSale, orderUpdate } from '@shared/api/schemas';
import { openVerifiedShop } from '@test/support/books';
import { expect, test } from 'vitest';
import { placeApiOrder, updateApiOrder } from '../commands/api';
import { makeCustomerLink } from '../commands/customerLinks';
import { payableOn, readVisitor } from './customerPage';

const customer = {
  name: 'Lan',
  phone: '0900000001',
  address: { street: '12 Lê Lợi', province: 'Hồ Chí Minh' },
};

async function visitedShop() {
  const shop = await openVerifiedShop();
  const place = async (unitPrice, more, ...updates) => {
    const request = apiSale.parse({
      lines: [{ name: 'Tea', unitPrice }],
      customer,
      channel: 'zalo',
      ...more,
    });
    const { orderId } = await shop.run(placeApiOrder, request);
    await put(orderId, ...updates);
    return orderId;
  };
  const put = async (orderId, ...updates) => {
    for (const update of updates) await shop.run(updateApiOrder, { ...orderUpdate.parse(update), orderId });
  };
  const amounts = async (orderId) => {
    const { order } = await shop.file(orderId);
    const token = await shop.run(makeCustomerLink, { customerId: order.customer.id, token: 'a'.repeat(32) });
    const visitor = await readVisitor(shop.db, token);
    return { owes: visitor.owes, payable: visitor.payable, onOrder: payableOn(order, visitor) };
  };
  return { place, put, amounts };
}

const SHIPPED = [{ status: 'confirmed' }, { status: 'processing' }, { status: 'shipping' }];

test('what a courier did not collect can be paid on the page once the parcel is delivered', async () => {
  const { place, put, amounts } = await visitedShop();
  const parcel = await place('430000', { paymentMethod: 'cod' }, ...SHIPPED);
  expect(await amounts(parcel)).toEqual({ owes: 430_000, payable: 0, onOrder: 0 });
  await put(parcel, { status: 'completed', collected: '400000' });
  expect(await amounts(parcel)).toEqual({ owes: 30_000, payable: 30_000, onOrder: 30_000 });
});

test('a customer who is owed as much on another order is not asked to pay', async () => {
  const { place, amounts } = await visitedShop();
  const unpaid = await place('430000', {}, ...SHIPPED);
  expect(await amounts(unpaid)).toEqual({ owes: 430_000, payable: 430_000, onOrder: 430_000 });
  await place('430000', { payment: { method: 'cash' } }, { status: 'cancelled', cancelledReason: 'Late' });
  expect(await amounts(unpaid)).toEqual({ owes: 0, payable: 0, onOrder: 0 });
});
