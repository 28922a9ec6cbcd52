import { z } from 'zod';
import { errorCode } from '../folder/files';
import { ServiceError } from './failure';

const MAX_RETRY_AFTER_SECONDS = 3600;

export interface Endpoint {
  baseUrl: string;
  headers: Record<string, string>;
  timeoutMs: number;
}

/** This avoids z.coerce, which would read a missing fee as 0. */
export const numeric = z.union([
  z.number(),
  z
    .string()
    .regex(/^-?\d+(\.\d+)?$/)
    .transform(Number),
]);
export const amount = numeric.pipe(z.number().min(0)).transform(Math.round);

export function faultyFields(error: z.ZodError): string {
  return error.issues.map((issue) => issue.path.join('.') || 'body').join(', ');
}

export function readReply<T>(schema: z.ZodType<T>, reply: unknown): T {
  const result = schema.safeParse(reply);
  if (!result.success) throw new ServiceError('malformed', `Unexpected reply: ${faultyFields(result.error)}`);
  return result.data;
}

/** Throws for auth and temporary errors. It also checks the status codes that GHN puts in the body of an HTTP 200 reply. */
export function checkStatus(status: number, detail: string, retryAfterSeconds?: number): void {
  if (status === 401 || status === 403) throw new ServiceError('unauthorised', detail);
  if (status === 408 || status === 429 || status >= 500)
    throw new ServiceError('busy', detail, retryAfterSeconds);
}

export function refusal(message: string): ServiceError {
  return new ServiceError(/token/i.test(message) ? 'unauthorised' : 'refused', message || 'No reason given');
}

export function retryAfter(header: string | null): number | undefined {
  if (!header) return undefined;
  const seconds = /^\d+$/.test(header) ? Number(header) : Math.ceil((Date.parse(header) - Date.now()) / 1000);
  return seconds >= 0 ? Math.min(seconds, MAX_RETRY_AFTER_SECONDS) : undefined;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export async function exchange(endpoint: Endpoint, path: string, body?: object): Promise<[Response, string]> {
  const isJson = body && !(body instanceof URLSearchParams);
  const signal = AbortSignal.timeout(endpoint.timeoutMs);
  try {
    const response = await fetch(endpoint.baseUrl + path, {
      method: body ? 'POST' : 'GET',
      headers: isJson ? { ...endpoint.headers, 'Content-Type': 'application/json' } : endpoint.headers,
      body: body instanceof URLSearchParams ? body : JSON.stringify(body),
      // Redirects are not followed, because a Wi-Fi login page would then receive the token.
      redirect: 'error',
      signal,
    });
    return [response, await response.text()];
  } catch (error) {
    const cause = error instanceof Error ? errorCode(error.cause) : '';
    throw new ServiceError('offline', signal.aborted ? 'No reply in time' : cause || 'No connection');
  }
}

/**
 * Sends a POST if there is a body, and otherwise a GET. A 4xx reply that `checkStatus` lets through is
 * returned, because its body says what was wrong.
 */
export async function requestJson(endpoint: Endpoint, path: string, body?: object): Promise<unknown> {
  const [{ status, headers }, text] = await exchange(endpoint, path, body);
  const reply = parseJson(text);
  const message = z.object({ message: z.string() }).safeParse(reply).data?.message;
  checkStatus(status, message || `HTTP ${status}`, retryAfter(headers.get('Retry-After')));
  if (reply === undefined) throw new ServiceError('malformed', `HTTP ${status} without JSON`);
  return reply;
}
