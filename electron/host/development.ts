import { randomBytes } from 'node:crypto';
import { EVENTS_PATH } from '@shared/host/contract';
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
 * An edit in `shared/` reloads the page and restarts the host at once, which cuts the page's loading short. In browser
 * mode this script loads the page again when the host is back. It is inline, so it runs even if no module arrived.
 */
const RELOAD_AFTER_RESTART = `{
  const host = new EventSource('${EVENTS_PATH}' + location.search);
  host.onerror = () => (host.onopen = () => location.reload());
}`;

function indexPage(html: string, nonce: string, isBrowser: boolean): string {
  const script = isBrowser ? `<script nonce="${nonce}">${RELOAD_AFTER_RESTART}</script>` : '';
  return html.replaceAll(NONCE_PLACEHOLDER, nonce).replace('</title>', `</title>${script}`);
}

/**
 * Fetches a file of the renderer from Vite. The page keeps its usual origin and so passes the usual checks.
 * Its policy allows two things more: inline scripts for hot reload, and Vite's WebSocket.
 */
export async function serveFromVite(server: Development, { protocol, pathname, search }: URL): Promise<Page> {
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
      ? indexPage(await response.text(), nonce, protocol === 'http:')
      : Buffer.from(await response.arrayBuffer()),
  };
}
