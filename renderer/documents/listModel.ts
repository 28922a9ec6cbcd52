import { sellerOf } from '@shared/documents/document';
import type { Shop } from '@shared/shop/shop';
import type { PrintModel } from './pdf/model';
import { type Wording, stationery } from './wording';

/** An internal document on the shop's letterhead: a table and a total, with no invoice fields. */
export function listModel(
  shop: Shop,
  wording: Wording,
  content: Pick<PrintModel, 'title' | 'number' | 'columns' | 'total'> & Partial<PrintModel>,
  rows: readonly string[][],
): PrintModel {
  return {
    ...stationery(sellerOf(shop), { logo: null, isCopy: false, isTest: shop.mode === 'test' }, wording),
    facts: [],
    parties: [],
    rows: rows.map((cells) => ({
      cells,
      details: [],
      brief: {
        name: cells[0] ?? '',
        working: cells
          .slice(1, -1)
          .map((cell, at) => `${content.columns[at + 1]?.heading} ${cell}`)
          .join(' · '),
        amount: cells.at(-1) ?? '',
      },
    })),
    sums: [],
    inWords: null,
    taxes: null,
    settlement: [],
    transfer: null,
    notes: [],
    footer: '',
    smallPrint: '',
    ...content,
  };
}
