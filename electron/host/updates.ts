import type { UpdateStatus } from '@shared/host/about';
import { HOUR } from '@shared/online/timing';
import { HostFault } from './fault';

const CHECK_EVERY = 6 * HOUR;

/** Checks the publisher's update feed, and installs updates from it. */
export interface Updater {
  /** The version on offer, if it is newer than this one. */
  check(): Promise<string | null>;
  download(onProgress: (percent: number) => void): Promise<void>;
  /** Quits, installs and starts again. */
  install(): Promise<void>;
}

interface Surroundings {
  isOptedIn(): boolean;
  backUp(): Promise<void>;
  /** How many entries this till has written. */
  entries(): number;
  tell(status: UpdateStatus): void;
}

/** Downloads updates once the owner has opted in. It installs one only when asked to. */
export class Updates {
  status: UpdateStatus;

  constructor(
    private readonly updater: Updater | undefined,
    private readonly host: Surroundings,
  ) {
    this.status = { state: updater ? 'idle' : 'noFeed' };
    if (updater) setInterval(() => void this.check(), CHECK_EVERY).unref();
  }

  async check(): Promise<void> {
    const { updater } = this;
    if (
      !updater ||
      !this.host.isOptedIn() ||
      ['checking', 'downloading', 'ready'].includes(this.status.state)
    )
      return;
    try {
      this.set({ state: 'checking' });
      const version = await updater.check();
      if (version === null) return this.set({ state: 'current' });
      this.set({ state: 'downloading', version, percent: 0 });
      await updater.download((percent) => this.set({ state: 'downloading', version, percent }));
      this.set({ state: 'ready', version });
    } catch (error) {
      this.fail(error);
    }
  }

  async install(): Promise<void> {
    if (!this.updater || this.status.state !== 'ready')
      throw new HostFault('badRequest', 'No update is ready');
    const entries = this.host.entries();
    await this.host.backUp();
    // The screen is blocked during the backup, but the local API can still sell.
    if (this.host.entries() !== entries) throw new HostFault('updateDuringSale');
    await this.updater.install().catch((error: unknown) => {
      this.fail(error);
      throw error;
    });
  }

  private fail(error: unknown): void {
    // Keep only the first line, because the updater's error messages quote whole HTTP replies after it.
    const [detail = ''] = (error instanceof Error ? error.message : String(error)).split('\n');
    this.set({ state: 'failed', detail: detail.slice(0, 200) });
  }

  private set(status: UpdateStatus): void {
    this.status = status;
    this.host.tell(status);
  }
}
