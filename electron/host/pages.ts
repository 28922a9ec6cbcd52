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

/** The build writes this beside the page. */
export const LICENCES_FILE = 'licences.json';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
};

/** Sources that the content security policy allows besides the app's own origin. */
interface ExtraSources {
  script: string[];
  connect: string[];
}

export function securityHeaders(
  nonce: string,
  extra: ExtraSources = { script: [], connect: [] },
): Page['headers'] {
  const policy = [
    "default-src 'none'",
    ["script-src 'self'", ...extra.script].join(' '),
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data: blob:",
    "font-src 'self'",
    ["connect-src 'self'", ...extra.connect].join(' '),
    "worker-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    'content-security-policy': policy.join('; '),
    'cross-origin-resource-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
  };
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
      ...securityHeaders(nonce),
      'content-type': type,
      'cache-control': isIndex ? 'no-store' : 'max-age=31536000, immutable',
    },
    body: isIndex ? content.toString('utf8').replaceAll(NONCE_PLACEHOLDER, nonce) : content,
  };
}
