import { join } from 'node:path';
import { BrowserWindow, Menu, nativeTheme, protocol, session, shell } from 'electron';
import icon from '@resources/icons/icon.png?asset';
import { development, hotReloadUrl, serveFromVite } from '../host/development';
import { servePage } from '../host/pages';

export const SCHEME = 'tillbook';
export const APP_URL = `${SCHEME}://app/`;

/** Blocks every network request from the page. Only the host goes online. */
export function lockDownSession(): void {
  protocol.handle(SCHEME, async (request) => {
    const url = new URL(request.url);
    const { status, headers, body } = await (development
      ? serveFromVite(development, url)
      : servePage(join(__dirname, '../renderer'), url.pathname));
    return new Response(body, { status, headers });
  });
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, permission, grant) =>
    grant(permission === 'clipboard-sanitized-write'),
  );
  defaultSession.webRequest.onBeforeRequest(
    { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] },
    ({ url }, decide) => decide({ cancel: !(development && url.startsWith(hotReloadUrl(development))) }),
  );
  // The spell checker downloads dictionaries.
  defaultSession.setSpellCheckerLanguages([]);
  // Electron's default menu has the developer tools.
  if (development) return;
  // macOS routes copy and paste through the menu.
  const isMac = process.platform === 'darwin';
  Menu.setApplicationMenu(
    isMac
      ? Menu.buildFromTemplate([{ role: 'appMenu' }, { role: 'editMenu' }, { role: 'windowMenu' }])
      : null,
  );
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1366,
    height: 768,
    minWidth: 1024,
    minHeight: 600,
    icon,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d1f' : '#f5f6f7',
    webPreferences: {
      preload: join(__dirname, '../preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // The renderer's timers run background work such as the outbox, which must go on while the window is
      // hidden.
      backgroundThrottling: false,
    },
  });
  // Tracking and payment links open in the system's browser.
  window.webContents.setWindowOpenHandler(({ url }) => {
    if (/^https?:\/\//.test(url)) void shell.openExternal(url);
    return { action: 'deny' };
  });
  window.webContents.on('will-navigate', (event, url) => {
    if (url !== APP_URL) event.preventDefault();
  });
  return window;
}
