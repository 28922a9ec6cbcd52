import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { API_SCOPES, type ApiToken } from '@shared/api/relay';
import { z } from 'zod';
import { sameSecret } from '../browser/http';
import { readJsonObject, writeAtomically } from '../folder/files';

const storedSchema = z.object({
  tokens: z.array(
    z.object({ id: z.string(), name: z.string(), scope: z.enum(API_SCOPES), hash: z.string() }),
  ),
});
type StoredToken = z.output<typeof storedSchema>['tokens'][number];

export function digest(...parts: (string | Buffer)[]): string {
  return parts.reduce((hash, part) => hash.update(part).update('\n'), createHash('sha256')).digest('hex');
}

/** A token is shown once, when it is made. Only its hash is kept. */
export class ApiTokens {
  private readonly path: string;

  constructor(
    dataFolder: string,
    private readonly fromEnvironment = process.env.TILLBOOK_API_TOKEN,
  ) {
    this.path = join(dataFolder, 'api-tokens.json');
  }

  get isOn(): boolean {
    return Boolean(this.fromEnvironment) || this.stored().length > 0;
  }

  list(): ApiToken[] {
    return this.stored().map(({ id, name, scope }) => ({ id, name, scope }));
  }

  make(token: Omit<ApiToken, 'id'>): string {
    const secret = `tb_${randomBytes(24).toString('base64url')}`;
    this.write([...this.stored(), { ...token, id: randomUUID(), hash: digest(secret) }]);
    return secret;
  }

  revoke(id: string): void {
    this.write(this.stored().filter((token) => token.id !== id));
  }

  find(secret: string): ApiToken | undefined {
    if (this.fromEnvironment && sameSecret(secret, this.fromEnvironment))
      return { id: 'environment', name: 'API', scope: 'admin' };
    const id = this.stored().find(({ hash }) => sameSecret(digest(secret), hash))?.id;
    return this.list().find((token) => token.id === id);
  }

  private stored(): StoredToken[] {
    return storedSchema.safeParse(readJsonObject(this.path)).data?.tokens ?? [];
  }

  private write(tokens: StoredToken[]): void {
    writeAtomically(this.path, JSON.stringify({ tokens }, null, 2));
  }
}
