import { type Address, addressSchema } from '@shared/addresses/address';
import { type ApiBasket, apiAddress } from '@shared/api/schemas';
import { validate } from '@shared/input';
import { exactMinor } from '@shared/money/money';
import { Refusal } from '@shared/refusal';
import { type Basket, basketSchema } from '@shared/selling/basket';
import { methodsFor } from '@shared/shipping/zones';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { newId } from '../db/ids';
import type { BookTables } from '../db/schema';
import { findByCode } from './catalogue';

/** A placeholder recipient and address, for a request that charges for shipping but gives neither. */
export const UNSTATED = '—';

export function addressFromApi(address: z.output<typeof apiAddress>, shop: Shop): Address {
  return validate(addressSchema, { ...address, country: address.country?.toUpperCase() ?? shop.country });
}

export async function lineFromApi(
  tables: BookTables,
  line: ApiBasket['lines'][number],
): Promise<z.input<typeof basketSchema>['lines'][number]> {
  const { quantity } = line;
  if ('name' in line)
    return {
      type: 'free',
      id: newId(),
      name: line.name,
      unitPrice: line.unitPrice,
      quantity,
      taxRate: line.taxRate ?? undefined,
      plan: line.recurring,
    };
  const hit = await findByCode(tables, line.sku);
  if (!hit) throw new Refusal('unknownSku', { sku: line.sku });
  return { type: 'product', id: newId(), productId: hit.product.id, variantId: hit.variant.id, quantity };
}

/** With an address and no shipping amount, the first method that serves the address sets the charge. */
export async function basketFromApi(
  tables: BookTables,
  shop: Shop,
  request: ApiBasket,
  customerId: string | null,
): Promise<Basket> {
  const { discount, shipping, customer, coupon, channel, note } = request;
  const lines = [];
  for (const line of request.lines) lines.push(await lineFromApi(tables, line));
  const address = addressFromApi(
    customer?.address ?? { street: UNSTATED, ward: '', province: '', postcode: '' },
    shop,
  );
  const charge = shipping
    ? { fee: exactMinor(shipping.amount, shop.currency), taxRate: shipping.taxRate ?? null }
    : { methodId: methodsFor(await tables.shippingZones.toArray(), address)[0]?.id };
  return validate(basketSchema, {
    lines,
    discount:
      discount &&
      ('percent' in discount
        ? { type: 'percent', ...discount }
        : { type: 'amount', amount: exactMinor(discount.amount, shop.currency) }),
    delivery:
      shipping || customer?.address
        ? { recipient: customer?.name || UNSTATED, phone: customer?.phone, address, ...charge }
        : null,
    couponCode: coupon,
    customerId,
    channel,
    customerNote: request.customerNote ?? note,
    billingAddress: request.billingAddress && addressFromApi(request.billingAddress, shop),
  });
}
