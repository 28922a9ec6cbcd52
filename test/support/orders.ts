import { placeOrder } from '@shared/orders/place';
import { plainTender } from '@shared/payments/tender';
import { price } from '@shared/pricing/price';
import { basketSchema } from '@shared/selling/basket';
import { goodsOf } from '@shared/selling/goods';
import { shopSettingsSchema } from '@shared/shop/shop';

/** A moment with its own ids and series, for testing rules with no database. */
export function momentIn(settings = {}) {
  const counts = { id: 0, order: 0, invoice: 0, creditNote: 0, dueInvoice: 0 };
  const shop = shopSettingsSchema.parse({
    name: 'Shop',
    currency: 'VND',
    timeZone: 'Asia/Ho_Chi_Minh',
    language: 'en',
    pricesIncludeTax: false,
    ...settings,
  });
  return {
    at: '2026-06-01T03:00:00.000Z',
    till: 'till',
    drawer: 'till',
    actor: { type: 'admin' },
    shop: { ...shop, id: 'shop', isDemo: false },
    newId: () => `id-${(counts.id += 1)}`,
    takeNumber: (kind) => ({ sequence: (counts[kind] += 1), number: `${kind}-${counts[kind]}` }),
  };
}

/** Places an order for a document as `price` takes it, paid in cash unless told otherwise. */
export function sold(
  document,
  moment,
  { rest = null, tenders = rest ? [] : [plainTender('cash', 1e13)] } = {},
) {
  const { currency, pricesIncludeTax } = moment.shop;
  const inputs = document.lines.map((line) => ({ taxRate: null, ...line }));
  const priced = price({ ...document, lines: inputs, currency, pricesIncludeTax });
  const basket = basketSchema.parse({
    lines: inputs.map(({ unitPrice, quantity }, index) => ({
      type: 'free',
      id: `${index}`,
      name: `Item ${index}`,
      unitPrice,
      quantity,
    })),
  });
  const lines = basket.lines.map((line, index) => ({
    ...goodsOf(line, undefined, {}, () => {}),
    id: line.id,
    taxRate: inputs[index].taxRate,
    amounts: priced.lines[index],
  }));
  const delivery = document.shipping
    ? {
        recipient: 'R',
        phone: '',
        address: { street: 'S' },
        method: null,
        fee: null,
        taxRate: document.shipping.taxRate,
      }
    : null;
  const quote = {
    basket,
    lines,
    totals: priced.totals,
    customer: null,
    coupon: null,
    delivery,
    problems: [],
  };
  return placeOrder({ orderId: 'order', quote, tenders, rest }, moment).file;
}
