import { setTimeout as sleep } from 'node:timers/promises';
import type { HostEvent } from '@shared/host/contract';

/** What the host tells the one window that keeps the books, without being asked. */
export class HostEvents {
  private listener: ((event: HostEvent) => void) | null = null;
  private readonly silenceHandlers: (() => void)[] = [];

  /** Takes the place of any listener before it. Call the returned function when the window has gone. */
  listen(listener: (event: HostEvent) => void): () => void {
    const stop = (): void => {
      this.listener = null;
      for (const handler of this.silenceHandlers) handler();
    };
    if (this.listener) stop();
    this.listener = listener;
    return () => {
      if (this.listener === listener) stop();
    };
  }

  onSilence(handler: () => void): void {
    this.silenceHandlers.push(handler);
  }

  send(event: HostEvent): void {
    this.listener?.(event);
  }

  async isHeardWithin(milliseconds: number): Promise<boolean> {
    for (let waited = 0; !this.listener && waited < milliseconds; waited += 50) await sleep(50);
    return this.listener !== null;
  }
}
