import type { SeriesKind, TakenNumber } from '../documents/series';
import type { Instant } from '../time/days';
import type { Mode, Shop } from './shop';

export interface Actor {
  type: 'admin' | 'customer' | 'system';
  /** The member of staff, in a shop that has any, or the name of an API token. */
  id?: string;
  name?: string;
  /** The manager who approved an action that the actor's own role does not allow. */
  approver?: { id: string; name: string };
}

/** The context that a pure rule is given: when, on which till and by whom the command runs. */
export interface Moment {
  at: Instant;
  till: string;
  /** The cash drawer's id. Unlike the till's id, it survives a restore from backup. */
  drawer: string;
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

/** A moment for previewing a rule's outcome. Nothing made with it may be stored. */
export function previewMoment(shop: Shop, at: Instant): Moment {
  let count = 0;
  return {
    at,
    shop,
    till: '',
    drawer: '',
    actor: { type: 'system' },
    newId: () => `preview-${(count += 1)}`,
    takeNumber: () => ({ sequence: 0, number: '' }),
  };
}
