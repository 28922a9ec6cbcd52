import type { Mode } from '@shared/shop/shop';
import { create } from 'zustand';
import type { FacetName, OrderFilter } from '../../../books/queries/orders';

/** Kept while an order is open, so that going back finds the list as it was left. No mode means the shop's. */
export type DeskFilter = Omit<OrderFilter, 'mode' | 'customerId'> & { mode?: Mode };

export const useDeskFilter = create<DeskFilter>(() => ({}));

export function setFacet(name: FacetName, value: string | null): void {
  useDeskFilter.setState(({ facets }) => ({ facets: { ...facets, [name]: value } }));
}

export function clearFilters(): void {
  useDeskFilter.setState(({ sort }) => ({ sort }), true);
}
