import { type IncomingMessage, type Server, type ServerResponse, createServer } from 'node:http';
import { EVENTS_PATH, HOST_PATH, KEY_HEADER, MAX_MESSAGE_BYTES, type Transport } from '@shared/host/contract';
import { LocalApi } from '../api/LocalApi';
import { development, serveFromVite } from '../host/development';
import { HostEvents } from '../host/events';
import { inBothLanguages } from '../host/messages';
import { type Page, servePage } from '../host/pages';
import { isLocalRequest, jsonPage, readBody, sameSecret, send, textPage } from './http';

export interface BrowserHost {
  /** A random secret in the printed URL. The page and every call to the host require it. */
  key: string;
  rendererFolder: string;
  dispatch: Transport;
  events?: HostEvents;
  api?: LocalApi;
}

/** Keeps the response open, and writes each of the host's events to it. */
function streamEvents(response: ServerResponse, events: HostEvents): void {
  response
    .writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' })
    .flushHeaders();
  response.on(
    'close',
    events.listen((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
  );
}

async function answer(
  request: IncomingMessage,
  { key, rendererFolder, dispatch, api }: BrowserHost,
): Promise<Page> {
  if (api && request.url?.startsWith('/api/')) return api.serve(request);
  if (!isLocalRequest(request)) return textPage(403, 'Foreign Host or Origin');
  const url = new URL(request.url ?? '/', 'http://127.0.0.1');
  const { pathname, searchParams } = url;

  if (request.method === 'POST' && pathname.startsWith(`${HOST_PATH}/`)) {
    if (!sameSecret(request.headers[KEY_HEADER], key)) return textPage(401, inBothLanguages('wrongKey'));
    const body = await readBody(request, MAX_MESSAGE_BYTES);
    if (!body) return textPage(413, 'Message too large');
    return jsonPage(
      200,
      await dispatch(pathname.slice(HOST_PATH.length + 1), JSON.parse(body.toString('utf8'))),
    );
  }
  if (request.method !== 'GET') return textPage(405, 'Method not allowed');
  if (pathname === '/' && !sameSecret(searchParams.get('key'), key))
    return textPage(401, inBothLanguages('wrongKey'));
  return development ? serveFromVite(development, url) : servePage(rendererFolder, pathname);
}

export function createBrowserServer(host: BrowserHost): Server {
  return createServer((request, response) => {
    const eventsKey =
      request.url?.startsWith(`${EVENTS_PATH}?`) &&
      new URLSearchParams(request.url.slice(EVENTS_PATH.length)).get('key');
    if (host.events && isLocalRequest(request) && sameSecret(eventsKey, host.key))
      return streamEvents(response, host.events);
    answer(request, host).then(
      (page) => send(response, page),
      () => send(response, textPage(400, 'Malformed request')),
    );
  });
}
