import { randomUUID } from 'node:crypto';
import { type IncomingMessage, createServer } from 'node:http';
import type { ApiAnswer } from '@shared/api/relay';
import { linkId } from '@shared/customers/link';
import type { HostReplies } from '@shared/host/contract';
import { SECOND } from '@shared/online/timing';
import { listenLocally, readBody, send } from '../browser/http';
import { WindowRelay } from '../host/WindowRelay';
import type { HostEvents } from '../host/events';
import { inBothLanguages } from '../host/messages';
import type { Page } from '../host/pages';
import { RateLimits } from './RateLimits';

const USUAL_PORT = 4682;
const MAX_FORM_BYTES = 2048;
const MAX_WAITING = 20;
const A_MINUTE = { eachLink: 60, allLinks: 600, wrongLinks: 60 };

/** The page runs no script and sends no referrer, because its URL contains the secret token. */
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex, nofollow',
};

type State = HostReplies['serveCustomerPage'];
const OFF: State = { port: null, isMoved: false };

function notice(status: number, key: 'noSuchLink' | 'tooManyVisits' | 'tillIsOff'): ApiAnswer {
  const [vi, en] = inBothLanguages(key).split('\n');
  const head = '<meta name="viewport" content="width=device-width, initial-scale=1">';
  const body = `<main style="font:1.1rem system-ui;margin:2rem 1rem"><p>${vi}</p><p lang="en">${en}</p></main>`;
  return {
    status,
    type: 'text/html',
    body: `<!doctype html><html lang="vi">${head}<title>Tillbook</title>${body}`,
  };
}

function pageOf({ status, type, body }: ApiAnswer): Page {
  if (status === 303) return { status, headers: { ...HEADERS, location: body }, body: '' };
  const isFile = type === 'application/pdf';
  const { 'content-security-policy': _policy, ...others } = HEADERS;
  return {
    status,
    // A browser's PDF viewer does not work under the page's content security policy.
    headers: {
      ...(isFile ? others : HEADERS),
      'content-type': isFile ? type : 'text/html; charset=utf-8',
      ...(status === 429 && { 'retry-after': '60' }),
    },
    body: isFile ? Buffer.from(body, 'base64') : body,
  };
}

/** Serves customers' pages on their own port. Invalid links never reach the window, so guessing cannot slow a sale. */
export class CustomerPage {
  readonly window: WindowRelay;
  private readonly limits = new RateLimits();
  private links = new Set<string>();
  private running: Promise<State> | null = null;

  constructor(events: HostEvents) {
    this.window = new WindowRelay(events);
  }

  async serve(linkIds: readonly string[]): Promise<State> {
    this.links = new Set(linkIds);
    // The server keeps listening after the last link is revoked, so that a revoked link gets a proper error page.
    if (linkIds.length === 0 && !this.running) return OFF;
    this.running ??= this.start();
    return this.running;
  }

  private start(): Promise<State> {
    const server = createServer({ requestTimeout: 30 * SECOND }, (request, response) => {
      void this.answer(request)
        .catch(() => notice(404, 'noSuchLink'))
        .then((answer) => {
          request.resume();
          send(response, pageOf(answer));
        });
    }).unref();
    return listenLocally(server, Number(process.env.TILLBOOK_PAGE_PORT ?? USUAL_PORT)).then(
      (port) => ({ port, isMoved: false }),
      async () => ({ port: await listenLocally(server, 0), isMoved: true }),
    );
  }

  private async answer(request: IncomingMessage): Promise<ApiAnswer> {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
    const token = /^\/c\/([0-9a-f]{32})\/?$/.exec(pathname)?.[1] ?? '';
    const [id, isPost] = [linkId(token), request.method === 'POST'];
    if (!this.links.has(id) || !['GET', 'HEAD', 'POST'].includes(request.method ?? ''))
      return this.limits.isOver('wrong', A_MINUTE.wrongLinks)
        ? notice(429, 'tooManyVisits')
        : notice(404, 'noSuchLink');
    if (
      this.limits.isOver(id, A_MINUTE.eachLink) ||
      this.limits.isOver('all', A_MINUTE.allLinks) ||
      this.window.size >= MAX_WAITING
    )
      return notice(429, 'tooManyVisits');
    // The page's own links are relative to an address with no slash at the end.
    if (pathname.endsWith('/')) return { status: 303, type: 'text/html', body: `../${token}` };
    const form = isPost ? await readBody(request, MAX_FORM_BYTES) : '';
    if (form === null) return notice(413, 'noSuchLink');
    const input = Object.fromEntries(isPost ? new URLSearchParams(String(form)) : searchParams);
    const answer = await this.window.ask({ type: 'page', call: { id: randomUUID(), token, isPost, input } });
    if (!answer || answer.status >= 500) return notice(503, 'tillIsOff');
    return answer.status === 404 ? notice(404, 'noSuchLink') : answer;
  }
}
