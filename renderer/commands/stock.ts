import { idSchema, requiredText, signedDecimalSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import { Refusal, found } from '@shared/refusal';
import { STOCK_ENTRIES } from '@shared/stock/stock';
import { z } from 'zod';
import { guarded } from '../db/command';
import { moveStock } from './orderFile';

/** Receiving adds, adjusting adds or takes away, and a count sets what is on hand. */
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
    const level = await ledger.tables.stock.get(variantId);
    if (!level) throw new Refusal('stockNotTracked');
    const { name, unit } = found(await ledger.tables.products.get(level.productId));
    const entered = dec(quantity);
    const isAllowed = { receive: entered.gt(0), adjust: !entered.isZero(), count: entered.gte(0) }[kind];
    if (!isAllowed) throw new Refusal('quantityNotPositive', { context: kind, name, quantity });
    if (unit === 'piece' && !entered.isInteger()) throw new Refusal('quantityNotWhole', { name, quantity });
    const onHand = (kind === 'count' ? entered.minus(level.onHand) : entered).toFixed();
    await moveStock(
      ledger,
      [{ variantId, name, kind, onHand, reserved: '0' }],
      { reason, order: null },
      moment,
    );
  },
);
