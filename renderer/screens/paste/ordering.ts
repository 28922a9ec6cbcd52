import { fullName, variantTitle } from '@shared/catalogue/product';
import { requirePhone } from '@shared/customers/phone';
import { amountSchema, decimalSchema, validate } from '@shared/input';
import { dec } from '@shared/money/money';
import { type Tender, plainTender } from '@shared/payments/tender';
import { Refusal } from '@shared/refusal';
import { type Basket, type Channel, basketSchema } from '@shared/selling/basket';
import { emptyCart } from '@shared/selling/cart';
import { type ShippingZone, methodsFor } from '@shared/shipping/zones';
import { z } from 'zod';
import { saveCustomer } from '../../books/commands/customers';
import { type SaleResult, ringUpSale } from '../../books/commands/sales';
import { newId } from '../../books/db/ids';
import { customerWithPhone } from '../../books/queries/chat';
import { readAll } from '../../books/queries/rows';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { startCart } from '../sell/parking';
import { type Draft, type DraftLine, hasAddress } from './draft';

const amountsSchema = z.object({ deposit: amountSchema.nullable(), fee: amountSchema.nullable() });

export function lineName({ product, variantId }: DraftLine): string {
  const variant = product.variants.find(({ id }) => id === variantId);
  return fullName(product.name, variant ? variantTitle(variant) : '');
}

function phoneOf({ shop }: Session, { phone }: Draft): string {
  return phone.trim() && requirePhone(phone, shop.country);
}

/** Builds a draft's basket, or throws a refusal that names the problem. `given` is the stock allocated to each line. */
export function basketOf(
  session: Session,
  draft: Draft,
  {
    channel,
    zones,
    given = [],
  }: { channel: Channel; zones: readonly ShippingZone[]; given?: readonly string[] },
): Basket {
  const { money, number } = session.formats;
  const { address, note } = draft;
  const { fee } = validate(amountsSchema, { deposit: draft.deposit, fee: draft.shipping });
  const remarks: string[] = [];
  const lines = draft.lines.flatMap((line, index) => {
    const { productId, variantId } = line;
    if (!variantId) throw new Refusal('invalid', { field: 'variants', problem: 'required' });
    const asked = validate(z.object({ quantity: decimalSchema }), line).quantity;
    const quantity = given[index] ?? asked;
    const lacking = dec(asked).minus(quantity);
    if (lacking.gt(0))
      remarks.push(i18n.t('paste.lacking', { name: lineName(line), quantity: number(lacking.toFixed()) }));
    const isGone = lacking.gt(0) && dec(quantity).isZero();
    return isGone ? [] : [{ type: 'product', id: String(index), productId, variantId, quantity }];
  });

  const phone = phoneOf(session, draft);
  const recipient = draft.name.trim() || draft.phone;
  const delivery = hasAddress(address)
    ? { recipient, phone, address, fee, methodId: methodsFor(zones, address)[0]?.id }
    : null;
  if (!delivery && fee !== null) remarks.push(`${i18n.t('paste.shipping')}: ${money(fee)}`);
  return validate(basketSchema, {
    lines,
    channel,
    delivery,
    customerNote: note,
    staffNote: remarks.join('\n'),
  });
}

/** A deposit that staff have not confirmed is booked as unverified, and does not lower what the courier collects. */
function depositsOf({ deposit, isDepositSeen }: Draft): Tender[] {
  return deposit ? [{ ...plainTender('bank_transfer', deposit), unverified: !isDepositSeen }] : [];
}

/** Saves the buyer as a customer if the phone is new. A buyer with only a name is saved too, so that the order has a name. */
async function withCustomer(session: Session, draft: Draft, basket: Basket): Promise<Basket> {
  const { books } = session;
  const phone = phoneOf(session, draft);
  const name = draft.name.trim() || draft.phone.trim();
  const known = phone ? await customerWithPhone(books.db, phone) : undefined;
  const customerId = known?.id ?? (name ? draft.customerId : null);
  if (customerId && !known)
    await books.run(saveCustomer, { id: customerId, name, phones: phone ? [phone] : [] });
  return { ...basket, customerId, lines: basket.lines.map((line) => ({ ...line, id: newId() })) };
}

/** Makes the draft the cart. What was in the cart is parked. */
export async function makeCart(session: Session, draft: Draft, channel: Channel): Promise<void> {
  const zones = await readAll(session.books.db, 'shippingZones');
  const basket = await withCustomer(session, draft, basketOf(session, draft, { channel, zones }));
  await startCart(session, { ...emptyCart(draft.id), basket, deposits: depositsOf(draft) });
}

/** With an address, the balance is cash on delivery. Without one, the goods are reserved until the buyer gives an address. */
export async function placeDraft(
  session: Session,
  draft: Draft,
  basket: Basket,
  total: number,
): Promise<SaleResult> {
  return session.books.run(
    ringUpSale,
    {
      basket: await withCustomer(session, draft, basket),
      expectedTotal: total,
      tenders: depositsOf(draft),
      rest: basket.delivery ? 'cod' : 'later',
    },
    { id: draft.id },
  );
}
