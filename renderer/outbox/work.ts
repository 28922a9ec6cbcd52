import type { Provider } from '@shared/online/connection';
import type { Mode } from '@shared/shop/shop';
import type { Online } from '../host/online';

/** One thing for the outbox to do: send a stored job, or poll a provider. */
export interface Work {
  key: string;
  provider: Provider;
  mode: Mode;
  /** Only one piece of work in a lane runs at a time. */
  lane: string;
  jobId?: string;
  /** For a poll: how long to wait after an answer. */
  delay?: number;
  /** The work must not run during this period, even after a restart or when the user asks to check now. */
  pause?: { from: number; length: number };
  /** The shorter poll delay used while a payment's QR code is on screen. */
  fastDelay?: number;
  /** Resolves true if there are more pages to fetch, and the work then runs again after a second. */
  run(online: Online): Promise<boolean | void>;
}
