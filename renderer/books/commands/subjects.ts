import { dueSubject, orderFor } from '@shared/billing/dueInvoice';
import { buyerOf } from '@shared/customers/customer';
import { idSchema } from '@shared/input';
import type { Minor } from '@shared/money/money';
import type { Provider } from '@shared/online/connection';
import { type Subject, orderSubject } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import { moveOrder } from '@shared/orders/move';
import type { Order, OrderFile } from '@shared/orders/order';
import { type Receipt, receiveMoney } from '@shared/payments/receive';
import { found } from '@shared/refusal';
import type { Moment } from '@shared/shop/moment';
import { z } from 'zod';
import { Ledger } from '../db/ledger';
import { amountOwedOn } from '../queries/online';
import { changeOrder, saveOrderFile } from './orderFile';
import { raiseAlert } from './outbox';

export const subjectRefSchema = z.object({ type: z.enum(['order', 'dueInvoice', 'customer']), id: idSchema });

/** Something that money can be asked for, as it stands now. */
export interface Payable {
  subject: Subject;
  amount: Minor;
  customerId: string | null;
}

export async function payableOf(
  ledger: Ledger,
  { type, id }: z.output<typeof subjectRefSchema>,
): Promise<Payable> {
  const { tables } = ledger;
  if (type === 'customer') {
    const { shop } = await ledger.moment();
    return {
      subject: { type, id, label: found(await tables.customers.get(id)).name, mode: shop.mode },
      amount: 0,
      customerId: id,
    };
  }
  if (type === 'dueInvoice') {
    const due = found(await tables.dueInvoices.get(id));
    return { subject: dueSubject(due), amount: await amountOwedOn(tables, id), customerId: due.customerId };
  }
  const order = found(await tables.orders.get(id));
  return { subject: orderSubject(order), amount: balanceOf(order), customerId: order.customer?.id ?? null };
}

/** Changes an order, creating it first if the id is that of a due invoice which has none yet. */
export async function changePayable<Result extends { file: OrderFile }>(
  ledger: Ledger,
  id: string,
  rule: (file: OrderFile, moment: Moment) => Result | Promise<Result>,
): Promise<Omit<Result, 'file'>> {
  if (await ledger.tables.orders.get(id)) return changeOrder(ledger, id, rule);
  const due = found(await ledger.tables.dueInvoices.get(id));
  const now = await ledger.moment();
  // The money has already arrived, so the order must not be refused for lack of stock.
  const moment: Moment = { ...now, shop: { ...now.shop, overselling: 'warn' } };
  const customer = await ledger.tables.customers.get(due.customerId ?? '');
  const opened = orderFor(
    { ...due, quote: { ...due.quote, customer: customer ? buyerOf(customer) : due.quote.customer } },
    moment,
  );
  const { file, ...result } = await rule(
    due.status === 'cancelled' ? moveOrder(opened, 'cancelled', moment, due.number) : opened,
    moment,
  );
  await saveOrderFile(ledger, null, file, moment);
  return result;
}

/** Books what a provider has taken for a subject, and tells staff if it is more than was owed. */
export async function receiveFor(
  ledger: Ledger,
  subject: Subject,
  receipt: Receipt & { provider: Provider },
): Promise<void> {
  const { order } = await changePayable(ledger, subject.id, (before, moment) => {
    const file = receiveMoney(before, receipt, 'succeeded', moment);
    return { file, order: file.order };
  });
  await alertIfOverpaid(ledger, order, receipt.provider);
}

export async function alertIfOverpaid(ledger: Ledger, order: Order, provider: Provider): Promise<void> {
  if (balanceOf(order) < 0)
    await raiseAlert(ledger, {
      subject: orderSubject(order),
      provider,
      kind: 'overpaid',
      amount: -balanceOf(order),
    });
}
