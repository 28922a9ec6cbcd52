import type { HostReplies } from '@shared/host/contract';
import type { Book } from '@shared/host/preferences';
import {
  type Connection,
  PROVIDERS,
  type Provider,
  SECRET_FIELDS,
  checkedCredentials,
} from '@shared/online/connection';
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

function nameOf({ book, mode }: ConnectionScope, provider: Provider): string {
  return `${book}|${mode}|${provider}`;
}

/** Each book has one connection to a provider for live orders and another for test orders. */
export class Connections {
  constructor(private readonly secrets: Secrets) {}

  read(scope: ConnectionScope, provider: Provider): StoredConnection | null {
    const text = this.secrets.get(nameOf(scope, provider));
    return text === null ? null : (storedSchema.safeParse(parseJson(text)).data ?? null);
  }

  isLocked(scope: ConnectionScope, provider: Provider): boolean {
    return this.secrets.lockedSince(nameOf(scope, provider)) !== null;
  }

  /** Secrets must be typed again at each change, so that nobody can send a stored secret to another server. */
  save(scope: ConnectionScope, provider: Provider, typed: Record<string, string> | null): void {
    // Keys that replace undecryptable ones keep the old date, so that transfers received in between are fetched too.
    const since =
      this.read(scope, provider)?.since ??
      this.secrets.lockedSince(nameOf(scope, provider)) ??
      new Date().toISOString();
    const stored =
      typed && JSON.stringify({ since, values: checkedCredentials(provider, scope.mode, typed) });
    this.secrets.set(nameOf(scope, provider), stored);
  }

  list(book: Book): HostReplies['listConnections'] {
    const connections = (['live', 'test'] as const).flatMap((mode) =>
      PROVIDERS.flatMap((provider): Connection[] => {
        const stored = this.read({ book, mode }, provider);
        const since = stored ? null : this.secrets.lockedSince(nameOf({ book, mode }, provider));
        if (!stored) return since ? [{ provider, mode, since, values: {}, isLocked: true }] : [];
        const shown = Object.entries(stored.values).filter(([field]) => !SECRET_FIELDS.includes(field));
        return [{ provider, mode, since: stored.since, values: Object.fromEntries(shown), isLocked: false }];
      }),
    );
    return { connections, isEncrypted: this.secrets.isEncrypted };
  }
}
