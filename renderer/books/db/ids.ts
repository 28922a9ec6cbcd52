import { v7 } from 'uuid';

let latest = 0;
let count = 0;

/** Milliseconds that never run backwards, even when the computer's clock does or another till's is ahead. */
export function tick(): number {
  return (latest = Math.max(Date.now(), latest + 1));
}

export function keepClockAfter(clock: number): void {
  latest = Math.max(latest, clock + 1);
}

/** A UUIDv7. Facts are read back in the order of their ids, so these follow the clock above. */
export function newId(): string {
  latest = Math.max(Date.now(), latest);
  return v7({ msecs: latest, seq: (count += 1) });
}
