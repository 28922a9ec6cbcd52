import type { SeriesKind, TakenNumber } from '../documents/series';
import type { Instant } from '../time/days';
import type { Mode, Shop } from './shop';

export interface Actor {
  type: 'admin' | 'customer' | 'system';
}

/** All that a rule may know of the world: when, where and by whom a command runs. */
export interface Moment {
  at: Instant;
  till: string;
  actor: Actor;
  shop: Shop;
  newId(this: void): string;
  takeNumber(this: void, kind: SeriesKind, mode: Mode): TakenNumber;
}

/** What every append-only record carries. */
export interface Fact {
  id: string;
  till: string;
  at: Instant;
  actor: Actor;
}

export function newFact({ newId, till, at, actor }: Moment): Fact {
  return { id: newId(), till, at, actor };
}
