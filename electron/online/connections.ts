import type { HostReplies } from '@shared/host/contract';
import type { Book } from '@shared/host/preferences';
import { PROVIDERS, type Provider, SECRET_FIELDS, checkedCredentials } from '@shared/online/connection';
import type { Mode } from '@shared/shop/shop';
import { z } from 'zod';
import { Secrets } from '../folder/secrets';
import { parseJson } from './http';

const storedSchema = z.object({ since: z.string(), values: z.record(z.string(), z.string()) });
type StoredConnection = z.output<typeof storedSchema>;

export interface ConnectionScope {
  book: Book;
  mode: Mode;
}

/** Each book has one connection to a provider for live orders and another for test orders. */
export class Connections {
  constructor(private readonly secrets: Secrets) {}

  read({ book, mode }: ConnectionScope, provider: Provider): StoredConnection | null {
    const text = this.secrets.get(`${book}|${mode}|${provider}`);
    return text === null ? null : (storedSchema.safeParse(parseJson(text)).data ?? null);
  }

  /** Secrets are typed again at each change, so that a stored one cannot be pointed at another server. */
  save(scope: ConnectionScope, provider: Provider, typed: Record<string, string> | null): void {
    const since = this.read(scope, provider)?.since ?? new Date().toISOString();
    const stored =
      typed && JSON.stringify({ since, values: checkedCredentials(provider, scope.mode, typed) });
    this.secrets.set(`${scope.book}|${scope.mode}|${provider}`, stored);
  }

  list(book: Book): HostReplies['listConnections'] {
    const connections = (['live', 'test'] as const).flatMap((mode) =>
      PROVIDERS.flatMap((provider) => {
        const stored = this.read({ book, mode }, provider);
        if (!stored) return [];
        const shown = Object.entries(stored.values).filter(([field]) => !SECRET_FIELDS.includes(field));
        return [{ provider, mode, since: stored.since, values: Object.fromEntries(shown) }];
      }),
    );
    return { connections, isEncrypted: this.secrets.isEncrypted };
  }
}
