import { type Address, blankAddress } from '@shared/addresses/address';
import type { Product } from '@shared/catalogue/product';
import type { ChatDraft } from '@shared/chat/parse';
import { formatPhone, requirePhone } from '@shared/customers/phone';
import { validate } from '@shared/input';
import { Refusal } from '@shared/refusal';
import { type Channel, basketSchema } from '@shared/selling/basket';
import { emptyCart } from '@shared/selling/cart';
import { methodsFor } from '@shared/shipping/zones';
import { saveCustomer } from '../../books/commands/customers';
import { newId } from '../../books/db/ids';
import { customerWithPhone, readChat } from '../../books/queries/chat';
import { readAll } from '../../books/queries/rows';
import type { Session } from '../../controls/session';
import { loadWards } from '../../host/wards';
import { startCart } from '../sell/parking';

/** A pasted order while staff check it. Editing a field clears its mark as doubtful. */
export interface Draft extends Omit<ChatDraft, 'address'> {
  address: Address;
  products: Product[];
}

export async function draftOf({ books, shop }: Session, text: string): Promise<Draft> {
  const { draft, products } = await readChat(books, text, await loadWards(), shop.country);
  const known = draft.phone ? await customerWithPhone(books.db, draft.phone) : undefined;
  const usual = draft.address.street + draft.address.ward === '' ? known?.addresses[0] : undefined;
  return {
    ...draft,
    products,
    name: draft.name || (known?.name ?? ''),
    phone: formatPhone(draft.phone, shop.country),
    address: usual ?? { ...blankAddress(shop.country), ...draft.address },
  };
}

/** Makes the draft the cart, saving the buyer if the phone is new. What was in the cart is parked. */
export async function makeCart(session: Session, draft: Draft, channel: Channel): Promise<void> {
  const { books, shop } = session;
  const { name, address, note } = draft;
  const phone = draft.phone.trim() && requirePhone(draft.phone, shop.country);
  const lines = draft.lines.map(({ productId, variantId, quantity }) => {
    if (!variantId) throw new Refusal('invalid', { field: 'variants', problem: 'required' });
    return { type: 'product', id: newId(), productId, variantId, quantity };
  });
  const [method] = methodsFor(await readAll(books.db, 'shippingZones'), address);
  const hasAddress = (address.street + address.ward + address.province).trim() !== '';
  const delivery = hasAddress ? { recipient: name, phone, address, methodId: method?.id } : null;
  const basket = validate(basketSchema, { lines, channel, delivery, customerNote: note });

  const known = phone ? await customerWithPhone(books.db, phone) : undefined;
  const customerId = known?.id ?? (phone ? newId() : null);
  if (customerId && !known) await books.run(saveCustomer, { id: customerId, name, phones: [phone] });
  await startCart(session, { ...emptyCart(newId()), basket: { ...basket, customerId } });
}
