import { blankAddress } from '@shared/addresses/address';
import type { Customer } from '@shared/customers/customer';
import type { Channel, DeliveryRequest } from '@shared/selling/basket';
import { methodsFor } from '@shared/shipping/zones';
import { readRow, readRows, readAll } from '../../books/queries/rows';
import type { Session } from '../../controls/session';
import { changeBasket, useCart } from './cart';

/** Delivery to the customer's first address, by the first method that serves it. */
export async function usualDelivery(
  { books, shop }: Session,
  customer: Customer | undefined,
): Promise<DeliveryRequest> {
  const address = customer?.addresses[0] ?? blankAddress(shop.country);
  const [method] = methodsFor(await readAll(books.db, 'shippingZones'), address);
  return {
    recipient: customer?.name ?? '',
    phone: customer?.phones[0] ?? '',
    address,
    methodId: method?.id ?? null,
    fee: null,
  };
}

/** An order that is not taken at the counter goes to the customer's address unless staff say otherwise. */
export async function chooseBuyer(
  session: Session,
  changes: { customerId?: string | null; channel?: Channel },
): Promise<void> {
  const { db } = session.books;
  const { basket, purpose } = useCart.getState().cart;
  const { customerId, channel } = { ...basket, ...changes };
  const customer = await readRow(db, 'customers', customerId);
  const isNewCustomer = customerId !== basket.customerId && basket.customerId !== null;
  const kept = isNewCustomer || changes.channel === 'counter' ? null : basket.delivery;
  const products = await readRows(
    db,
    'products',
    basket.lines.flatMap((line) => (line.type === 'product' ? [line.productId] : [])),
  );
  const hasNothingToSend =
    products.length > 0 &&
    products.length === basket.lines.length &&
    products.every((product) => product.kind !== 'physical');
  const isOffered = channel !== 'counter' && !hasNothingToSend && Boolean(customer?.addresses.length);
  const delivery = kept ?? (isOffered ? await usualDelivery(session, customer) : null);
  changeBasket({ customerId, channel, delivery: purpose.type === 'edit' ? basket.delivery : delivery });
}
