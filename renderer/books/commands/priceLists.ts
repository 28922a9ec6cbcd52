import { idSchema } from '@shared/input';
import { dec } from '@shared/money/money';
import {
  type ListPrice,
  MAX_LIST_PRICES,
  listPriceId,
  priceListSchema,
  priceStepSchema,
} from '@shared/pricing/priceList';
import { Refusal, found } from '@shared/refusal';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { guarded } from '../db/command';
import { pricesOnList } from '../queries/quote';
import { readRows } from '../queries/rows';

/** The prices that are given replace all that the list had. */
export const savePriceList = guarded(
  'catalogue',
  'savePriceList',
  z.object({
    list: priceListSchema,
    prices: z
      .array(priceStepSchema.extend({ productId: idSchema, variantId: idSchema }))
      .max(MAX_LIST_PRICES)
      .default([]),
  }),
  async (ledger, { list, prices }) => {
    const products = await readRows(ledger.tables, 'products', [
      ...new Set(prices.map(({ productId }) => productId)),
    ]);
    const rows = new Map<string, ListPrice>();
    for (const { productId, variantId, ...step } of prices) {
      const product = found(products.find(({ id }) => id === productId));
      found(product.variants.find(({ id }) => id === variantId));
      const id = listPriceId(list.id, variantId);
      const row = rows.get(id) ?? { id, listId: list.id, productId, variantId, steps: [] };
      if (product.plan) throw new Refusal('badListPrice', { context: 'plan', name: product.name });
      if (row.steps.some(({ minQuantity }) => dec(minQuantity).eq(step.minQuantity)))
        throw new Refusal('badListPrice', { name: product.name, quantity: step.minQuantity });
      rows.set(id, { ...row, steps: [...row.steps, step] });
    }
    const stored = new Map((await pricesOnList(ledger.tables, list.id)).map((row) => [row.id, row]));
    await ledger.put('priceLists', [list]);
    await ledger.remove(
      'listPrices',
      [...stored.keys()].filter((id) => !rows.has(id)),
    );
    await ledger.put(
      'listPrices',
      [...rows.values()].filter((row) => !isSameValue(row, stored.get(row.id))),
    );
  },
);

export const removePriceList = guarded(
  'catalogue',
  'removePriceList',
  z.object({ id: idSchema }),
  async (ledger, { id }) => {
    await ledger.remove(
      'listPrices',
      (await pricesOnList(ledger.tables, id)).map((row) => row.id),
    );
    await ledger.remove('priceLists', [id]);
  },
);
