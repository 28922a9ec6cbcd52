import { movementPostings, stockDocumentPostings, supplierPaymentPostings } from '@shared/postings/goods';
import { stockDocumentSums } from '@shared/purchasing/stockDocument';
import { supplierPaymentSums } from '@shared/purchasing/supplier';
import { type Declarations, HELD_BY_ID, PLAIN } from './declaration';
import * as keys from './indexes';
import * as summaries from './summaries';
import * as upgrades from './upgrades';

/** The part of `TABLES` that is about stock and buying. */
export const STOCK_TABLES: Declarations<
  | 'stock'
  | 'movements'
  | 'suppliers'
  | 'supplierPayments'
  | 'stockDocuments'
  | 'purchaseOrders'
  | 'stockTakes'
  | 'countEntries'
> = {
  stock: {
    ...PLAIN,
    keys: { version: 1, of: keys.stockKeys },
    summary: { version: 1, of: summaries.stockSummary },
    upgrade: upgrades.upgradeLevel,
    // Each till adds up its own levels from the movements of all tills: see `updateStockLevels`.
    sharing: 'own',
    kind: 'state',
    personal: [],
  },
  movements: {
    ...PLAIN,
    keys: { version: 1, of: keys.movementKeys },
    sums: { version: 1, postings: movementPostings },
    upgrade: upgrades.upgradeMovement,
    sharing: 'append',
    kind: 'history',
    personal: [],
  },
  suppliers: { ...PLAIN, sharing: 'merge', kind: 'state', personal: [] },
  supplierPayments: {
    ...PLAIN,
    keys: { version: 1, of: keys.supplierPaymentKeys },
    sums: { version: 2, of: supplierPaymentSums, postings: supplierPaymentPostings },
    sharing: 'append',
    kind: 'history',
    personal: [],
  },
  stockDocuments: {
    ...PLAIN,
    keys: { version: 1, of: keys.stockDocumentKeys },
    summary: { version: 1, of: summaries.stockDocumentSummary },
    sums: { version: 2, of: stockDocumentSums, postings: stockDocumentPostings },
    sharing: 'append',
    kind: 'history',
    personal: [],
  },
  purchaseOrders: {
    ...PLAIN,
    keys: { version: 1, of: keys.purchaseOrderKeys },
    sharing: 'merge',
    kind: 'history',
    personal: [],
  },
  stockTakes: {
    ...PLAIN,
    keys: { version: 1, of: keys.stockTakeKeys },
    sharing: HELD_BY_ID,
    kind: 'state',
    personal: [],
  },
  countEntries: { ...PLAIN, store: 'id, stockTakeId', sharing: 'append', kind: 'history', personal: [] },
};
