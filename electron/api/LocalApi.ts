import { randomUUID } from 'node:crypto';
import { type IncomingMessage, createServer } from 'node:http';
import { type ApiAnswer, type ApiCall, errorAnswer, jsonAnswer } from '@shared/api/relay';
import { ROUTES, type Route, WEBSITE_ROUTE, findRoute } from '@shared/api/routes';
import { MAX_SHEET_BYTES } from '@shared/sheets/sheetError';
import { isLocalRequest, listenLocally, readBody, send } from '../browser/http';
import { WindowRelay } from '../host/WindowRelay';
import { HostEvents } from '../host/events';
import type { Page } from '../host/pages';
import { parseJson } from '../online/http';
import { RateLimits } from './RateLimits';
import { openApiDocument } from './openApi';
import { ApiTokens, digest } from './tokens';

const MAX_JSON_BYTES = 1024 * 1024;
const MAX_KEY_LENGTH = 255;
const MAX_WAITING = 200;
const WEBSITE_ORDERS_A_MINUTE = 120;
const WRONG_TOKENS_A_MINUTE = 60;
const DESKTOP_PORT = 4681;

const NO_WINDOW = errorAnswer(
  503,
  'noWindow',
  'No Tillbook window is open. A write may be sent again with the same Idempotency-Key.',
);
const TOO_MANY = errorAnswer(429, 'tooManyRequests', 'Too many requests. Wait a minute.');

/** Checks each request and hands it to the window, which runs the same commands as the screens. */
export class LocalApi {
  readonly tokens: ApiTokens;
  port: number | null = null;
  readonly window: WindowRelay;
  private readonly limits = new RateLimits();

  constructor(dataFolder: string, events: HostEvents) {
    this.tokens = new ApiTokens(dataFolder);
    this.window = new WindowRelay(events);
  }

  /** For the desktop app, which has no server until there is a token. Browser mode serves the API on its own port. */
  async listenIfOn(): Promise<void> {
    if (this.port !== null || !this.tokens.isOn) return;
    const server = createServer(
      (request, response) => void this.serve(request).then((page) => send(response, page)),
    );
    this.port = await listenLocally(server, Number(process.env.TILLBOOK_API_PORT ?? DESKTOP_PORT));
  }

  async serve(request: IncomingMessage): Promise<Page> {
    const { status, type, body } = await this.handle(request).catch(() =>
      errorAnswer(400, 'malformed', 'The request is not well formed.'),
    );
    // The rest of the body is drained, because a client that is still sending would miss the answer if the
    // socket closed.
    request.resume();
    const headers = {
      'content-type': type,
      'cache-control': 'no-store',
      'x-content-type-options': 'nosniff',
      ...(status === 429 && { 'retry-after': '60' }),
    };
    return { status, headers, body: type === 'application/json' ? body : Buffer.from(body, 'base64') };
  }

  private async handle(request: IncomingMessage): Promise<ApiAnswer> {
    const { method = '', headers } = request;
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
    if (!isLocalRequest(request))
      return errorAnswer(401, 'foreign', 'The Host or Origin is not this computer.');
    if (!this.tokens.isOn)
      return errorAnswer(401, 'off', 'The API is off. Make a token under Settings, API.');
    if (method === 'GET' && pathname === '/api/openapi.json') return jsonAnswer(200, openApiDocument());

    const token = this.tokens.find(/^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
    if (!token)
      return this.limits.isOver('', WRONG_TOKENS_A_MINUTE)
        ? TOO_MANY
        : errorAnswer(401, 'wrongToken', 'The bearer token is missing or wrong.');
    const match = findRoute(method, pathname);
    if (!match) return errorAnswer(404, 'noRoute', 'There is no such route. See /api/openapi.json.');
    if (token.scope === 'website' && match.route !== WEBSITE_ROUTE)
      return errorAnswer(401, 'scope', 'A website’s token may only place orders.');
    if (
      this.window.size >= MAX_WAITING ||
      (token.scope === 'website' && this.limits.isOver(token.id, WEBSITE_ORDERS_A_MINUTE))
    )
      return TOO_MANY;

    const { takesFile }: Route = ROUTES[match.route];
    const limit = takesFile ? MAX_SHEET_BYTES : MAX_JSON_BYTES;
    const body = await readBody(request, limit);
    if (!body) return errorAnswer(413, 'tooLarge', `The body is over ${limit / 1024 / 1024} MB.`);
    const input =
      takesFile || method === 'GET'
        ? Object.fromEntries([...searchParams].filter(([, value]) => value !== ''))
        : parseJson(body.toString('utf8').replace(/^\ufeff/, '') || '{}');
    if (input === undefined) return errorAnswer(400, 'malformed', 'The body is not JSON.');

    const key = method === 'GET' ? '' : String(headers['idempotency-key'] ?? '');
    if (key.length > MAX_KEY_LENGTH)
      return errorAnswer(400, 'invalid', `The Idempotency-Key is over ${MAX_KEY_LENGTH} characters.`);
    const once = key
      ? {
          id: digest(token.id, key).slice(0, 32),
          request: digest(method, pathname, takesFile ? body : JSON.stringify(input)),
        }
      : null;
    const fileBase64 = takesFile ? body.toString('base64') : '';
    const call: ApiCall = { ...match, id: randomUUID(), input, fileBase64, token, once };
    return (await this.window.ask({ type: 'api', call })) ?? NO_WINDOW;
  }
}
