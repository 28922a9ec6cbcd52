import { setTimeout as sleep } from 'node:timers/promises';
import type { HostEvent } from '@shared/host/contract';

/** Sends events from the host to the one window that has the books open. */
export class HostEvents {
  private listener: ((event: HostEvent) => void) | null = null;
  private readonly disconnectHandlers: (() => void)[] = [];

  /** Replaces any earlier listener. Call the returned function when the window closes. */
  listen(listener: (event: HostEvent) => void): () => void {
    const stop = (): void => {
      this.listener = null;
      for (const handler of this.disconnectHandlers) handler();
    };
    if (this.listener) stop();
    this.listener = listener;
    return () => {
      if (this.listener === listener) stop();
    };
  }

  onDisconnect(handler: () => void): void {
    this.disconnectHandlers.push(handler);
  }

  send(event: HostEvent): void {
    this.listener?.(event);
  }

  async waitForListener(milliseconds: number): Promise<boolean> {
    for (let waited = 0; !this.listener && waited < milliseconds; waited += 50) await sleep(50);
    return this.listener !== null;
  }
}
