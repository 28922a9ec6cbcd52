import { DEMO_PLANS } from '@resources/demo/catalogue';
import { plainTender } from '@shared/payments/tender';
import { type Instant, addHours } from '@shared/time/days';
import { saveProduct } from '../../books/commands/products';
import { ringUpSale } from '../../books/commands/sales';
import { Books } from '../../books/db/books';
import { newId } from '../../books/db/ids';
import { readShop } from '../../books/queries/rows';
import type { Localize, DemoCatalogue } from './catalogue';

/** Two plans, with a subscriber who is paid up and one whose renewal is due. */
export async function seedPlans(
  books: Books,
  { customers }: DemoCatalogue,
  localize: Localize,
  now: Instant,
): Promise<void> {
  const { defaultTaxClassId: taxClassId } = await readShop(books.db);
  for (const [index, { name, category, price, daysAgo, ...plan }] of DEMO_PLANS.entries()) {
    const at = addHours(now, -24 * daysAgo);
    const [productId, variantId] = [newId(), newId()];
    const terms = {
      ...plan,
      interval: 'month',
      limits: plan.limits.map((limit) => ({ ...limit, name: localize(limit.name) })),
    } as const;
    const product = {
      id: productId,
      name: localize(name),
      category: localize(category),
      kind: 'service',
      taxClassId,
      plan: terms,
      variants: [{ id: variantId, price }],
    } as const;
    await books.run(saveProduct, { product: { ...product, variants: [...product.variants] } }, { at });
    const basket = {
      lines: [{ type: 'product' as const, id: newId(), productId, variantId, quantity: '1' }],
      customerId: customers[index]?.id,
    };
    await books.run(ringUpSale, { basket, tenders: [plainTender('cash', Number(price))] }, { at });
  }
}
