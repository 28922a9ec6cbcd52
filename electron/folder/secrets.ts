import { join } from 'node:path';
import { z } from 'zod';
import { readJsonObject, writeAtomically } from './files';

export interface Cipher {
  encrypt(text: string): Buffer;
  decrypt(data: Buffer): string;
}

const plainSchema = z.object({ plain: z.string() });
const encryptedSchema = z.object({ encrypted: z.string() });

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

  /** Entries that cannot be read are written back untouched: their keyring may only be locked. */
  set(name: string, value: string | null): void {
    const entries = this.read();
    if (value === null) entries.delete(name);
    else entries.set(name, { plain: value });
    const stored = [...entries].map(([key, entry]) => [key, this.encrypt(entry)] as const);
    writeAtomically(this.path, JSON.stringify(Object.fromEntries(stored), null, 2));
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
