import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { Page } from '../host/pages';

export function sameSecret(given: unknown, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected));
}

/**
 * Rejects a foreign Host header, which means DNS rebinding, and a foreign Origin header, which means a script on
 * another site.
 */
export function isLocalRequest({ headers, socket }: IncomingMessage): boolean {
  const isOurs = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`].includes(
    headers.host ?? '',
  );
  return isOurs && (headers.origin === undefined || headers.origin === `http://${headers.host}`);
}

/** Reads a request's body, or returns null as soon as it is known to be over the limit. */
export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer | null> {
  if (Number(request.headers['content-length']) > limit) return null;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function textPage(status: number, body: string): Page {
  return { status, headers: { 'content-type': 'text/plain; charset=utf-8', connection: 'close' }, body };
}

export function jsonPage(status: number, value: unknown): Page {
  return {
    status,
    headers: { 'content-type': 'application/json', 'cache-control': 'no-store' },
    body: JSON.stringify(value),
  };
}

export function send(response: ServerResponse, { status, headers, body }: Page): void {
  response.writeHead(status, headers).end(body);
}

/** Listens on loopback only, and returns the port. */
export function listenLocally(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once('error', reject);
    server.listen(port, '127.0.0.1', () => {
      server.off('error', reject);
      const address = server.address();
      resolve(typeof address === 'object' && address ? address.port : port);
    });
  });
}
