import type { Fact } from '../shop/moment';
import type { Mode } from '../shop/shop';
import type { Day } from '../time/days';

/** The parcels that one till gave to one carrier together. Each of their shipments names it. */
export interface HandOver extends Fact {
  mode: Mode;
  day: Day;
  carrierId: string | null;
  carrierName: string;
  /** Parcels can be added until its sheet is printed or its day ends. */
  isOpen: boolean;
}

/** `turn` counts a day's hand-overs to the carrier from 1. */
export function handOverId(
  { till, mode, day, carrierId }: Pick<HandOver, 'till' | 'mode' | 'day' | 'carrierId'>,
  turn: number,
): string {
  return [till, mode, day, carrierId ?? '', turn].join('|');
}
