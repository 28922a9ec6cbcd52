import { buyerOf, customerSchema, mergeCustomers as merge } from '@shared/customers/customer';
import { formatPhone, requirePhone } from '@shared/customers/phone';
import { amountSchema, idSchema } from '@shared/input';
import { record } from '@shared/orders/history';
import { withOrder } from '@shared/orders/order';
import { Refusal, found } from '@shared/refusal';
import { z } from 'zod';
import { command, guarded } from '../db/command';
import { shopWide } from '../db/holds';
import { lists } from '../db/indexes';
import { ordersOfCustomer } from '../queries/customers';
import { allIn, firstWith } from '../queries/lists';
import { saveSubscription } from './billingRows';
import { stateOpeningDebt } from './debts';
import { changeOrder } from './orderFile';

/** An opening debt of null is left as it is. */
const customerInput = customerSchema.extend({ openingDebt: amountSchema.nullable().default(null) });

export const saveCustomer = command(
  'saveCustomer',
  customerInput,
  async (ledger, { openingDebt, ...customer }) => {
    const { shop } = await ledger.moment();
    const before = await ledger.tables.customers.get(customer.id);
    if (customer.group !== (before?.group ?? '')) await ledger.require('price');
    if (customer.creditLimit !== (before?.creditLimit ?? null) || openingDebt !== null)
      await ledger.require('refund');
    const phones = [...new Set(customer.phones.map((phone) => requirePhone(phone, shop.country)))];
    for (const phone of phones) {
      const other = await firstWith(ledger.tables.customers, lists.phones + phone);
      if (other && other.id !== customer.id)
        throw new Refusal('phoneTaken', { phone: formatPhone(phone, shop.country), name: other.name });
    }
    await ledger.put('customers', [{ ...customer, phones }]);
    if (openingDebt !== null) await stateOpeningDebt(ledger, customer.id, openingDebt);
  },
);

/** The duplicate's orders pass to the kept customer. Documents already issued keep the name that they bear. */
export const mergeCustomers = guarded(
  'catalogue',
  'mergeCustomers',
  z.object({ keptId: idSchema, duplicateId: idSchema }),
  async (ledger, { keptId, duplicateId }) => {
    if (keptId === duplicateId) throw new Refusal('mergeSameCustomer');
    const { tables } = ledger;
    const [kept, duplicate] = await tables.customers.bulkGet([keptId, duplicateId]);
    const merged = merge(found(kept), found(duplicate));
    for (const { id } of await ordersOfCustomer(tables, duplicateId)) {
      await changeOrder(ledger, id, (file, moment) => ({
        file: record(
          withOrder(file, { customer: buyerOf(merged) }),
          { action: 'customer_changed', name: merged.name },
          moment,
        ),
      }));
    }
    const parked = (await tables.parkedCarts.toArray()).filter(
      ({ basket }) => basket.customerId === duplicateId,
    );
    await ledger.put(
      'parkedCarts',
      parked.map((cart) => ({ ...cart, basket: { ...cart.basket, customerId: keptId } })),
    );
    for (const subscription of await allIn(tables.subscriptions, lists.ofCustomer(duplicateId)))
      await saveSubscription(ledger, { ...subscription, customer: buyerOf(merged) });
    const dues = await allIn(tables.dueInvoices, lists.ofCustomer(duplicateId));
    await ledger.put(
      'dueInvoices',
      dues.map((due) => ({ ...due, customerId: keptId })),
    );
    const history = await allIn(tables.pastOrders, lists.ofCustomer(duplicateId));
    await ledger.put(
      'pastOrders',
      history.map((order) => ({ ...order, customerId: keptId })),
    );
    const entries = await allIn(tables.customerEntries, lists.ofSubject(duplicateId));
    if (entries.length > 0) await ledger.requireHold(shopWide(duplicateId));
    await ledger.put(
      'customerEntries',
      entries.map((entry) => ({ ...entry, customerId: keptId })),
    );
    const cards = await tables.cards.where({ customerId: duplicateId }).toArray();
    await ledger.put(
      'cards',
      cards.map((card) => ({ ...card, customerId: keptId })),
    );
    await ledger.remove('customers', [duplicateId]);
    await ledger.put('customers', [merged]);
  },
);
