import { MINUTE } from '@shared/online/timing';

/** Counts each caller's requests over the last minute. */
export class RateLimits {
  private readonly recent = new Map<string, number[]>();

  isOver(name: string, limit: number): boolean {
    const times = (this.recent.get(name) ?? []).filter((time) => Math.abs(Date.now() - time) < MINUTE);
    this.recent.set(name, times.length < limit ? [...times, Date.now()] : times);
    return times.length >= limit;
  }
}
