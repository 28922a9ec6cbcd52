import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

export interface Page {
  status: number;
  headers: Record<string, string>;
  body: Buffer<ArrayBuffer> | string;
}

/** The build writes this where the page needs a nonce. */
export const NONCE_PLACEHOLDER = 'TILLBOOK_NONCE';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
};

function contentSecurityPolicy(nonce: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "connect-src 'self'",
    "worker-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** Serves the built renderer: its one page, and the flat folder of assets. No other path is looked up. */
export async function servePage(rendererFolder: string, pathname: string): Promise<Page> {
  const file = pathname === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(pathname)?.[1];
  const type = TYPES[extname(file ?? '')];
  const content = file && type ? await readFile(join(rendererFolder, file)).catch(() => null) : null;
  if (!content || !type) return { status: 404, headers: { 'content-type': 'text/plain' }, body: 'Not found' };

  const nonce = randomBytes(16).toString('base64');
  const isIndex = pathname === '/';
  return {
    status: 200,
    headers: {
      'content-type': type,
      'content-security-policy': contentSecurityPolicy(nonce),
      'cache-control': isIndex ? 'no-store' : 'max-age=31536000, immutable',
      'cross-origin-resource-policy': 'same-origin',
      'referrer-policy': 'no-referrer',
      'x-content-type-options': 'nosniff',
    },
    body: isIndex ? content.toString('utf8').replaceAll(NONCE_PLACEHOLDER, nonce) : content,
  };
}
