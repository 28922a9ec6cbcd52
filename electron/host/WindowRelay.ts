import type { ApiAnswer } from '@shared/api/relay';
import type { HostEvent } from '@shared/host/contract';
import { SECOND } from '@shared/online/timing';
import type { HostEvents } from './events';

/** A window that is still starting gets this long to begin listening. */
const WAIT_FOR_WINDOW = 3 * SECOND;

type Question = Extract<HostEvent, { call: unknown }>;

/** Forwards requests to the window that has the books open, and waits for its answers. */
export class WindowRelay {
  private readonly waiting = new Map<string, (answer: ApiAnswer | null) => void>();

  constructor(private readonly events: HostEvents) {
    events.onDisconnect(() => {
      for (const settle of this.waiting.values()) settle(null);
    });
  }

  get size(): number {
    return this.waiting.size;
  }

  /** Null if no window is open, or if it closes first. */
  async ask(question: Question): Promise<ApiAnswer | null> {
    if (!(await this.events.waitForListener(WAIT_FOR_WINDOW))) return null;
    const answer = new Promise<ApiAnswer | null>((resolve) => this.waiting.set(question.call.id, resolve));
    this.events.send(question);
    return answer.finally(() => this.waiting.delete(question.call.id));
  }

  answer(id: string, answer: ApiAnswer): void {
    this.waiting.get(id)?.(answer);
  }
}
