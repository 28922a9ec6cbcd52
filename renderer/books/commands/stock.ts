import { idSchema, requiredText, signedDecimalSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { STOCK_ENTRIES, onShelfOf } from '@shared/stock/stock';
import { z } from 'zod';
import { guarded } from '../db/command';
import { lists } from '../db/indexes';
import { changeOrder, moveStock } from './orderFile';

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
    // The shelf also holds goods of orders from an earlier release, which may not have been brought up to date yet.
    const outdated =
      kind === 'count'
        ? await ledger.tables.orders.where('index').startsWith(lists.toRecount).primaryKeys()
        : [];
    for (const orderId of outdated)
      if (!(await ledger.otherHolder(orderId))) await changeOrder(ledger, orderId, (file) => ({ file }));
    const level = await ledger.tables.stock.get(variantId);
    if (!level) throw new Refusal('stockNotTracked');
    const { name, unit } = found(await ledger.tables.products.get(level.productId));
    const entered = dec(quantity);
    const isAllowed = { receive: entered.gt(0), adjust: !entered.isZero(), count: entered.gte(0) }[kind];
    if (!isAllowed) throw new Refusal('quantityNotPositive', { context: kind, name, quantity });
    if (unit === 'piece' && !entered.isInteger()) throw new Refusal('quantityNotWhole', { name, quantity });
    const onHand = (kind === 'count' ? entered.minus(onShelfOf(level)) : entered).toFixed();
    const counted = kind === 'count' ? entered.toFixed() : null;
    await moveStock(
      ledger,
      [{ variantId, name, kind, onHand, reserved: '0', toPack: '0', counted }],
      { reason, order: null },
      moment,
    );
  },
);
