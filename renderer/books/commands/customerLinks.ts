import { linkId, tokenSchema } from '@shared/customers/link';
import { idSchema, requiredText } from '@shared/input';
import { Refusal, found } from '@shared/refusal';
import { z } from 'zod';
import { command } from '../db/command';
import { linksOf } from '../queries/customerPage';
import { enqueue } from './outbox';

const onCustomer = z.object({ customerId: idSchema });

/** Returns the token of the customer's link. The input token is used only if the customer has no link yet. */
export const makeCustomerLink = command(
  'makeCustomerLink',
  onCustomer.extend({ token: tokenSchema }),
  async (ledger, { customerId, token }) => {
    const { mode } = (await ledger.moment()).shop;
    found(await ledger.tables.customers.get(customerId));
    const known = (await linksOf(ledger.tables, customerId)).find((link) => link.mode === mode);
    if (!known) await ledger.put('customerLinks', [{ id: linkId(token), token, customerId, mode }]);
    return known?.token ?? token;
  },
);

/** Revokes all of the customer's links, since two disconnected tills may each have made one. */
export const revokeCustomerLinks = command(
  'revokeCustomerLinks',
  onCustomer,
  async (ledger, { customerId }) =>
    ledger.remove(
      'customerLinks',
      (await linksOf(ledger.tables, customerId)).map(({ id }) => id),
    ),
);

export const mailCustomerLink = command(
  'mailCustomerLink',
  onCustomer.extend({ url: requiredText(300) }),
  async (ledger, { customerId: id, url }) => {
    const { mode } = (await ledger.moment()).shop;
    const { name, email: to } = found(await ledger.tables.customers.get(id));
    if (to === '') throw new Refusal('invalid', { field: 'email', problem: 'required' });
    await enqueue(
      ledger,
      { type: 'customer', id, label: name, mode },
      { kind: 'mail', provider: 'smtp', event: 'page', to, name, url, amount: 0 },
    );
  },
);
