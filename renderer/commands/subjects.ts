import { idSchema } from '@shared/input';
import type { Minor } from '@shared/money/money';
import type { Provider } from '@shared/online/connection';
import { type Subject, orderSubject } from '@shared/online/job';
import { balanceOf } from '@shared/orders/balance';
import type { Order } from '@shared/orders/order';
import { type Receipt, receiveMoney } from '@shared/payments/receive';
import { found } from '@shared/refusal';
import { z } from 'zod';
import { Ledger } from '../db/ledger';
import { changeOrder } from './orderFile';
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
  const order = found(await tables.orders.get(id));
  return { subject: orderSubject(order), amount: balanceOf(order), customerId: order.customer?.id ?? null };
}

/** Books what a provider has taken for a subject, and tells staff if it is more than was owed. */
export async function receiveFor(ledger: Ledger, subject: Subject, receipt: Receipt): Promise<void> {
  const { order } = await changeOrder(ledger, subject.id, (before, moment) => {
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
