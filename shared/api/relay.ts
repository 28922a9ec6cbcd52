import { z } from 'zod';
import type { RouteName } from './routes';

export const API_SCOPES = ['website', 'admin'] as const;

/** An API token's details, without its hash. */
export interface ApiToken {
  id: string;
  name: string;
  scope: (typeof API_SCOPES)[number];
}

/** An authorised request, on its way from the host to the window that keeps the books. */
export interface ApiCall {
  id: string;
  route: RouteName;
  parameter: string;
  /** The parsed body, or the query. */
  input: unknown;
  fileBase64: string;
  token: ApiToken;
  /** For a request with an Idempotency-Key: an id made from the key, and a digest of the request. */
  once: { id: string; request: string } | null;
}

export const apiAnswerSchema = z.object({
  status: z.number().int().min(200).max(599),
  type: z.string().max(60),
  body: z.string(),
});

/** For a file, the body is base64. For a redirect, it is the target URL. */
export type ApiAnswer = z.output<typeof apiAnswerSchema>;

export function jsonAnswer(status: number, value: unknown): ApiAnswer {
  return { status, type: 'application/json', body: JSON.stringify(value) };
}

export function errorAnswer(status: number, code: string, message: string): ApiAnswer {
  return jsonAnswer(status, { error: { code, message } });
}
