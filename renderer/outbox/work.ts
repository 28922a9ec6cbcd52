import type { Provider } from '@shared/online/connection';
import type { Mode } from '@shared/shop/shop';
import type { Online } from '../host/online';

/** One thing for the outbox to do: a stored job, or a question to put to a provider again and again. */
export interface Work {
  key: string;
  provider: Provider;
  mode: Mode;
  /** Only one piece of work in a lane runs at a time. */
  lane: string;
  jobId?: string;
  /** For a poll: how long to wait after an answer. */
  delay?: number;
  /** It must not run within this time, even after a restart or when the user asks to check now. */
  pause?: { from: number; length: number };
  /** The wait while someone is looking at its QR code. */
  fastDelay?: number;
  /** True asks to run again at once, for a list that has more pages. */
  run(online: Online): Promise<boolean | void>;
}
