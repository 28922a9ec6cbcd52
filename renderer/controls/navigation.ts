import { create } from 'zustand';

/** In the order in which the command palette lists them. */
export const SCREENS = [
  'sell',
  'orders',
  'shipping',
  'cod',
  'billing',
  'money',
  'products',
  'stock',
  'customers',
  'reports',
  'sync',
  'settings',
  'import',
  'guide',
] as const;
export type Screen = (typeof SCREENS)[number];

/** `id` opens one record, or one tab, of a screen. */
export interface Place {
  screen: Screen;
  id?: string;
}

interface Navigation {
  place: Place;
  trail: Place[];
  /** Set by a form with unsaved changes. It calls `leave` if the user agrees to discard them. */
  guard: ((leave: () => void) => void) | null;
}

export const useNavigation = create<Navigation>(() => ({
  place: { screen: 'sell' },
  trail: [],
  guard: null,
}));

function move(to: (from: Navigation) => Partial<Navigation>): void {
  const leave = (): void => useNavigation.setState(to);
  const { guard } = useNavigation.getState();
  if (guard) guard(leave);
  else leave();
}

export function go(screen: Screen, id?: string): void {
  move(({ place, trail }) => ({ place: { screen, id }, trail: id === undefined ? [] : [...trail, place] }));
}

/** Navigates away from a finished form without adding it to the history, so that Back skips the form. */
export function replacePlace(screen: Screen, id: string): void {
  useNavigation.setState({ place: { screen, id } });
}

/** Goes back from a form that has just been saved, without the unsaved-changes prompt. */
export function goBackSaved(): void {
  useNavigation.setState({ guard: null });
  goBack();
}

export function goBack(): void {
  move(({ place, trail }) => ({
    place: trail.at(-1) ?? { screen: place.screen },
    trail: trail.slice(0, -1),
  }));
}
