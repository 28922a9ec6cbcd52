import { type IncomingMessage, type Server, createServer } from 'node:http';
import { HOST_PATH, KEY_HEADER, MAX_MESSAGE_BYTES, type Transport } from '@shared/host/contract';
import { inBothLanguages } from '../host/messages';
import { type Page, servePage } from '../host/pages';
import { isLocalRequest, jsonPage, readBody, sameSecret, send, textPage } from './http';

export interface BrowserHost {
  /** Made anew at each launch, and known only to whoever saw the printed URL. */
  key: string;
  rendererFolder: string;
  dispatch: Transport;
}

async function answer(
  request: IncomingMessage,
  { key, rendererFolder, dispatch }: BrowserHost,
): Promise<Page> {
  if (!isLocalRequest(request)) return textPage(403, 'Foreign Host or Origin');
  const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');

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
  return servePage(rendererFolder, pathname);
}

export function createBrowserServer(host: BrowserHost): Server {
  return createServer((request, response) => {
    answer(request, host).then(
      (page) => send(response, page),
      () => send(response, textPage(400, 'Malformed request')),
    );
  });
}
