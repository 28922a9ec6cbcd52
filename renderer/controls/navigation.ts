import { create } from 'zustand';

/** In the order in which the command palette lists them. */
export const SCREENS = [
  'sell',
  'orders',
  'shipping',
  'cod',
  'billing',
  'shift',
  'products',
  'stock',
  'customers',
  'reports',
  'sync',
  'settings',
  'import',
] as const;
export type Screen = (typeof SCREENS)[number];

/** `id` opens one record, or one tab, of a screen. */
export interface Place {
  screen: Screen;
  id?: string;
}

export const useNavigation = create<{ place: Place; trail: Place[] }>(() => ({
  place: { screen: 'sell' },
  trail: [],
}));

export function go(screen: Screen, id?: string): void {
  useNavigation.setState(({ place, trail }) => ({
    place: { screen, id },
    trail: id === undefined ? [] : [...trail, place],
  }));
}

export function goBack(): void {
  useNavigation.setState(({ place, trail }) => ({
    place: trail.at(-1) ?? { screen: place.screen },
    trail: trail.slice(0, -1),
  }));
}
