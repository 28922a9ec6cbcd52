import { randomBytes } from 'node:crypto';
import { NONCE_PLACEHOLDER, type Page, securityHeaders } from './pages';

interface Development {
  /** The origin of Vite's development server. */
  viteUrl: string;
  /** Browser mode's key. It lasts as long as `npm run dev`, so that an open tab survives a restart of the host. */
  key: string;
}

/**
 * Set only under `npm run dev`. A production build replaces the condition with `false` and drops this
 * file's code, so no environment variable can turn it on in the built app.
 */
export const development: Development | null =
  import.meta.env.DEV && process.env.ELECTRON_RENDERER_URL && process.env.TILLBOOK_DEV_KEY
    ? { viteUrl: process.env.ELECTRON_RENDERER_URL, key: process.env.TILLBOOK_DEV_KEY }
    : null;

/** The WebSocket over which Vite tells the page that a file has changed. */
export function hotReloadUrl({ viteUrl }: Development): string {
  return `${viteUrl.replace(/^http/, 'ws')}/`;
}

/**
 * Fetches a file of the renderer from Vite. The page keeps its usual origin and so passes the usual checks.
 * Its policy allows two things more: React's inline script for hot reload, and Vite's WebSocket.
 */
export async function serveFromVite(server: Development, { pathname, search }: URL): Promise<Page> {
  const isIndex = pathname === '/';
  const response = await fetch(`${server.viteUrl}${pathname}${isIndex ? '' : search}`);
  const nonce = randomBytes(16).toString('base64');
  return {
    status: response.status,
    headers: {
      ...securityHeaders(nonce, { script: [`'nonce-${nonce}'`], connect: [hotReloadUrl(server)] }),
      'content-type': response.headers.get('content-type') ?? 'application/octet-stream',
      'cache-control': 'no-store',
    },
    body: isIndex
      ? (await response.text()).replaceAll(NONCE_PLACEHOLDER, nonce)
      : Buffer.from(await response.arrayBuffer()),
  };
}
