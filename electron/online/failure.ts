import type { Failure, Outcome } from '@shared/online/outcome';

const MAX_DETAIL_LENGTH = 300;

// An unreadable reply may hide a success, so it is retried, and the retry first checks whether the call took effect. A
// call whose keys cannot be decrypted (`locked`) is also retried, until the keys can be read or are entered again.
const RETRIED: Failure['code'][] = ['offline', 'busy', 'malformed', 'locked'];

export class ServiceError extends Error {
  constructor(
    readonly code: Failure['code'],
    detail: string,
    readonly retryAfterSeconds?: number,
  ) {
    super(detail);
  }
}

export function isRefusal(error: unknown): error is ServiceError {
  return error instanceof ServiceError && error.code === 'refused';
}

export async function outcomeOf<T>(secrets: readonly string[], work: () => Promise<T>): Promise<Outcome<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    const { code, message, retryAfterSeconds } =
      error instanceof ServiceError ? error : new ServiceError('malformed', String(error));
    // Providers quote the request in their errors. Secrets are removed before the text is shortened, or half a
    // token could remain.
    const detail = secrets
      .reduce((text, secret) => text.replaceAll(secret, '…'), message)
      .slice(0, MAX_DETAIL_LENGTH);
    const failure: Failure = { ok: false, retry: RETRIED.includes(code), code, detail };
    return retryAfterSeconds === undefined ? failure : { ...failure, retryAfterSeconds };
  }
}

export async function nullOn<T>(expected: (error: unknown) => boolean, call: Promise<T>): Promise<T | null> {
  try {
    return await call;
  } catch (error) {
    if (expected(error)) return null;
    throw error;
  }
}
