import { z } from 'zod';
import { amountSchema, idSchema } from '../input';
import { dec } from '../money/money';
import { tendersSchema } from '../payments/tender';
import { returnSchema, stopsSubscriptionSchema } from '../refunds/request';
import { type Basket, basketSchema } from './basket';

const purposeSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('sale') }),
  z.object({ type: z.literal('due') }),
  z.object({ type: z.literal('edit'), orderId: idSchema, orderNumber: z.string(), revision: z.number() }),
  z.object({
    type: z.literal('exchange'),
    orderId: idSchema,
    orderNumber: z.string(),
    goods: returnSchema,
    stopsSubscription: stopsSubscriptionSchema,
    /** What the returned goods are worth towards the new sale. */
    credit: amountSchema,
    /** The rest of their value, which reduces what is still owed on the original order. */
    offDebt: amountSchema.default(0),
  }),
]);

/** A basket being filled at the till. Its id becomes that of the command, so it can be rung up only once. */
export const cartSchema = z.object({
  id: idSchema,
  purpose: purposeSchema,
  basket: basketSchema,
  /** Set only on a pasted order, whose buyer is not at the counter: any payments made in advance. */
  deposits: tendersSchema.optional(),
});

export type Cart = z.output<typeof cartSchema>;

export interface ParkedCart extends Cart {
  parkedAt: string;
  /** A cart stays with its own till, so that two tills cannot both ring it up. */
  drawer?: string;
  label: string;
  total: number;
}

export function emptyCart(id: string): Cart {
  return { id, purpose: { type: 'sale' }, basket: basketSchema.parse({ lines: [] }) };
}

export interface Pick {
  productId: string;
  variantId: string;
  quantity: string;
}

/** Adds to the variant's plain line if there is one, and otherwise starts a line with the given id. */
export function addToBasket(basket: Basket, pick: Pick, lineId: string): { basket: Basket; lineId: string } {
  const plain = basket.lines.find(
    (line) =>
      line.type === 'product' &&
      line.variantId === pick.variantId &&
      line.unitPrice === null &&
      line.discount === null &&
      line.surcharge === 0,
  );
  const lines: Basket['lines'] = plain
    ? basket.lines.map((line) =>
        line === plain ? { ...line, quantity: dec(line.quantity).plus(pick.quantity).toFixed() } : line,
      )
    : [
        ...basket.lines,
        { ...pick, type: 'product', id: lineId, unitPrice: null, discount: null, surcharge: 0 },
      ];
  return { basket: { ...basket, lines }, lineId: plain?.id ?? lineId };
}
