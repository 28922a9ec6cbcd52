import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Instant } from '@shared/time/days';
import { z } from 'zod';
import { readJsonObject, writeAtomically } from './files';

export interface Cipher {
  encrypt(text: string): Buffer;
  decrypt(data: Buffer): string;
}

const plainSchema = z.object({ plain: z.string() });
const encryptedSchema = z.object({ encrypted: z.string() });
const datedSchema = z.object({ since: z.iso.datetime() });

/** Stores credentials outside the journal, so that no backup or export contains them. */
export class Secrets {
  readonly isEncrypted: boolean;
  private readonly path: string;

  constructor(
    dataFolder: string,
    private readonly cipher?: Cipher,
  ) {
    this.path = join(dataFolder, 'secrets.json');
    this.isEncrypted = cipher !== undefined;
  }

  get(name: string): string | null {
    const entry = this.read().get(name);
    return plainSchema.safeParse(entry).data?.plain ?? this.decrypt(entry);
  }

  /**
   * When a secret was first stored, if it cannot be decrypted here, and otherwise null. Decryption fails in browser
   * mode for secrets saved by the desktop app, and when the system's encryption key is lost.
   */
  lockedSince(name: string): Instant | null {
    const entry = this.read().get(name);
    return entry === undefined || this.get(name) !== null ? null : this.sinceOf(entry);
  }

  /** Entries that cannot be decrypted are written back unchanged, because the keyring may only be locked for now. */
  set(name: string, value: string | null): void {
    const entries = this.read();
    const since = entries.has(name) ? this.sinceOf(entries.get(name)) : new Date().toISOString();
    if (value === null) entries.delete(name);
    else entries.set(name, { plain: value, since });
    const stored = [...entries].map(
      ([key, entry]) =>
        [key, Object.assign({}, this.encrypt(entry), { since: this.sinceOf(entry) })] as const,
    );
    writeAtomically(this.path, JSON.stringify(Object.fromEntries(stored), null, 2));
  }

  /** Entries from earlier releases have no date, so the file's modification time is used. */
  private sinceOf(entry: unknown): Instant {
    return datedSchema.safeParse(entry).data?.since ?? statSync(this.path).mtime.toISOString();
  }

  private read(): Map<string, unknown> {
    return new Map(Object.entries(readJsonObject(this.path)));
  }

  private encrypt(entry: unknown): unknown {
    const { data } = plainSchema.safeParse(entry);
    return data && this.cipher ? { encrypted: this.cipher.encrypt(data.plain).toString('base64') } : entry;
  }

  private decrypt(entry: unknown): string | null {
    const { data } = encryptedSchema.safeParse(entry);
    if (!data || !this.cipher) return null;
    try {
      return this.cipher.decrypt(Buffer.from(data.encrypted, 'base64'));
    } catch {
      return null;
    }
  }
}
