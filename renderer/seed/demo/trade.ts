import { DEMO_WORDS } from '@resources/demo/catalogue';
import type { OrderStatus } from '@shared/orders/status';
import { plainTender } from '@shared/payments/tender';
import { found } from '@shared/refusal';
import { type Basket, type Channel, basketSchema } from '@shared/selling/basket';
import { methodsFor } from '@shared/shipping/zones';
import { type Instant, addHours } from '@shared/time/days';
import { moveOrder } from '../../books/commands/orders';
import { refundOrder } from '../../books/commands/payments';
import { ringUpSale } from '../../books/commands/sales';
import type { Books } from '../../books/db/books';
import { newId } from '../../books/db/ids';
import { itemsOf } from '../../books/queries/orderFile';
import { readQuote } from '../../books/queries/quote';
import { readAll, readShop } from '../../books/queries/rows';
import type { Localize, DemoCatalogue } from './catalogue';

export interface Scenario {
  channel: Channel;
  pay: 'cash' | 'card' | 'bank_transfer' | 'cod' | 'transfer' | 'later';
  moves?: OrderStatus[];
  returns?: true;
}

const DELIVERED: OrderStatus[] = ['processing', 'shipping', 'completed'];

const ORDINARY_DAY: Scenario[] = [
  { channel: 'counter', pay: 'cash' },
  { channel: 'facebook', pay: 'cod', moves: DELIVERED },
  { channel: 'counter', pay: 'bank_transfer' },
  { channel: 'zalo', pay: 'bank_transfer', moves: DELIVERED },
  { channel: 'counter', pay: 'card' },
];

/** Oldest first: settled trade, then the open orders that a shop would find in the morning. */
export const SCENARIOS: Scenario[] = [
  ...ORDINARY_DAY,
  { channel: 'counter', pay: 'cash', returns: true },
  { channel: 'phone', pay: 'cod', moves: ['cancelled'] },
  ...ORDINARY_DAY,
  { channel: 'facebook', pay: 'cod', moves: ['processing', 'shipping', 'failed'] },
  ...ORDINARY_DAY,
  { channel: 'phone', pay: 'cod', moves: ['processing', 'shipping'] },
  { channel: 'website', pay: 'bank_transfer', moves: ['processing', 'shipping'] },
  { channel: 'zalo', pay: 'cod', moves: ['processing'] },
  { channel: 'counter', pay: 'cash' },
  { channel: 'facebook', pay: 'cod' },
  { channel: 'zalo', pay: 'transfer' },
  { channel: 'website', pay: 'later' },
  { channel: 'counter', pay: 'cash' },
];

async function basketFor(
  { db }: Books,
  { products, customers }: DemoCatalogue,
  { channel }: Scenario,
  turn: number,
): Promise<Basket> {
  const goods = products.filter(({ kind }) => kind === 'physical');
  const lines = Array.from({ length: 1 + (turn % 3) }, (_, line) => {
    const product = found(goods[(turn * 7 + line * 5) % goods.length]);
    const quantity = product.unit === 'kg' ? '0.5' : String(1 + Number((turn + line) % 4 === 0));
    return {
      type: 'product',
      id: newId(),
      productId: product.id,
      variantId: found(product.variants[turn % product.variants.length]).id,
      quantity,
    };
  });
  if (channel === 'counter') return basketSchema.parse({ lines, channel });
  const customer = found(customers[turn % customers.length]);
  const address = found(customer.addresses[0]);
  const [method] = methodsFor(await readAll(db, 'shippingZones'), address);
  const delivery = { recipient: customer.name, phone: customer.phones[0], address, methodId: method?.id };
  return basketSchema.parse({
    lines,
    channel,
    customerId: customer.id,
    delivery,
    couponCode: turn % 5 === 3 ? 'CHAO10' : '',
  });
}

export async function runScenario(
  books: Books,
  catalogue: DemoCatalogue,
  turn: number,
  localize: Localize,
  at: Instant,
): Promise<void> {
  const scenario = found(SCENARIOS[turn]);
  const { pay, moves = [] } = scenario;
  const basket = await basketFor(books, catalogue, scenario, turn);
  const { total } = (await readQuote(books.db, await readShop(books.db), basket, at)).totals;
  const paying =
    pay === 'cod' || pay === 'transfer' || pay === 'later'
      ? { rest: pay }
      : { tenders: [plainTender(pay, pay === 'cash' ? Math.ceil(total / 50_000) * 50_000 : total)] };
  const { orderId } = await books.run(ringUpSale, { basket, ...paying }, { at });

  const later = { at: addHours(at, 2) };
  const carrierId = (await readAll(books.db, 'carriers'))[turn % 2]?.id;
  for (const to of moves) {
    const reason =
      to === 'failed'
        ? localize(DEMO_WORDS.nobodyHome)
        : to === 'cancelled'
          ? localize(DEMO_WORDS.changedMind)
          : '';
    await books.run(
      moveOrder,
      { orderId, to, reason, carrierId, trackingNumber: `DEMO${4100 + turn}` },
      later,
    );
  }
  if (scenario.returns) {
    const { id, quantity } = found((await itemsOf(books.db, orderId))[0]);
    await books.run(
      refundOrder,
      {
        orderId,
        request: { type: 'lines', lines: [{ id, quantity }], reason: localize(DEMO_WORDS.changedMind) },
      },
      later,
    );
  }
}
