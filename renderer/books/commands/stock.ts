import { refuseBarcode } from '@shared/catalogue/units';
import { idSchema, requiredText, signedDecimalSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { costOf, worthOf } from '@shared/stock/cost';
import { STOCK_ENTRIES, ifFirstCount, onShelfOf } from '@shared/stock/stock';
import { z } from 'zod';
import { guarded } from '../db/command';
import { lists } from '../db/indexes';
import type { Ledger } from '../db/ledger';
import { changeOrder, moveStock } from './orderFile';

/** Updates orders from an earlier release whose goods are still on the shelf, so that a count expects those goods. */
export async function recountEarlierOrders(ledger: Ledger): Promise<void> {
  for (const orderId of await ledger.tables.orders.where('index').startsWith(lists.toRecount).primaryKeys())
    if (!(await ledger.otherHolder(orderId))) await changeOrder(ledger, orderId, (file) => ({ file }));
}

/** Receiving adds, adjusting adds or takes away, and a count states what is on the shelf. */
export const enterStock = guarded(
  'stock',
  'enterStock',
  z.object({
    variantId: idSchema,
    kind: z.enum(STOCK_ENTRIES),
    quantity: signedDecimalSchema,
    reason: requiredText(300),
  }),
  async (ledger, { variantId, kind, quantity, reason }) => {
    const moment = await ledger.moment();
    if (kind === 'count') await recountEarlierOrders(ledger);
    const level = await ledger.tables.stock.get(variantId);
    if (!level) throw new Refusal('stockNotTracked');
    const product = found(await ledger.tables.products.get(level.productId));
    const { name, unit } = product;
    refuseBarcode(quantity);
    const entered = dec(quantity);
    const isAllowed = { receive: entered.gt(0), adjust: !entered.isZero(), count: entered.gte(0) }[kind];
    if (!isAllowed) throw new Refusal('quantityNotPositive', { context: kind, name, quantity });
    if (unit === 'piece' && !entered.isInteger()) throw new Refusal('quantityNotWhole', { name, quantity });
    const onHand = (kind === 'count' ? entered.minus(onShelfOf(level)) : entered).toFixed();
    const counted = kind === 'count' ? entered.toFixed() : null;
    const cost = costOf(product, found(product.variants.find(({ id }) => id === variantId)), level);
    const value = worthOf(onHand, cost, moment.shop.currency);
    await moveStock(
      ledger,
      [
        {
          variantId,
          name,
          kind,
          onHand,
          reserved: '0',
          toPack: '0',
          counted,
          value,
          ...(kind === 'count' && ifFirstCount(level)),
        },
      ],
      { reason, order: null },
      moment,
    );
  },
);
