export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Doubles from 2 seconds to 5 minutes. `random`, from 0 to 1, adds jitter so that jobs do not all retry at once. */
export function backOff(failures: number, random: number): number {
  return Math.min(5 * MINUTE, 2 ** failures * SECOND) * (0.5 + random / 2);
}

/**
 * The delay before polling a payment again: a tenth of its age, between 3 seconds and 30 minutes. That is about 120
 * reads in a link's 24 hours, well inside Stripe's allowance of 500 for each payment.
 */
export function pollDelay(age: number): number {
  return Math.min(30 * MINUTE, Math.max(3 * SECOND, age / 10));
}
