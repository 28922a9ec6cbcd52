import { join } from 'node:path';
import { BrowserWindow, nativeTheme, protocol, screen, session, shell } from 'electron';
import icon from '@resources/icons/icon.png?asset';
import { readJsonObject, writeAtomically } from '../folder/files';
import { development, hotReloadUrl, serveFromVite } from '../host/development';
import { servePage } from '../host/pages';
import { SMALLEST, placeWindow } from './placement';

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
}

/** Saves the window's position soon after each change, because tills are often switched off without quitting. */
function rememberPlace(window: BrowserWindow, file: string): void {
  let timer: NodeJS.Timeout | undefined;
  const save = (): void => {
    clearTimeout(timer);
    if (window.isDestroyed() || window.isMinimized() || window.isFullScreen()) return;
    try {
      writeAtomically(
        file,
        JSON.stringify({ ...window.getNormalBounds(), isMaximized: window.isMaximized() }),
      );
    } catch {
      // Ignore the error. If the disk is full, the next sale reports it.
    }
  };
  const saveSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(save, 500);
  };
  window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
}

export function createWindow(dataFolder: string): BrowserWindow {
  const file = join(dataFolder, 'window.json');
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const { isMaximized, ...bounds } = placeWindow(readJsonObject(file), screens);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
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
  if (isMaximized) window.maximize();
  rememberPlace(window, file);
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
