import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { AppUpdater } from 'electron-updater';
import type { Updater } from '../host/updates';

/** The library is large, so it loads when first used. */
async function load(): Promise<AppUpdater> {
  const { autoUpdater } = (await import('electron-updater')).default;
  return Object.assign(autoUpdater, {
    autoDownload: false,
    // Otherwise closing the app would install the update with no backup.
    autoInstallOnAppQuit: false,
    disableWebInstaller: true,
    logger: null,
  });
}

/** electron-builder writes `app-update.yml` only if the publisher names a feed. On Linux only an AppImage can update. */
export function publishersUpdater(): Updater | undefined {
  if (!existsSync(join(process.resourcesPath, 'app-update.yml'))) return undefined;
  if (process.platform === 'linux' && !process.env.APPIMAGE) return undefined;
  return {
    async check() {
      const result = await (await load()).checkForUpdates();
      return result?.isUpdateAvailable ? result.updateInfo.version : null;
    },
    async download(onProgress) {
      const updater = (await load()).removeAllListeners('download-progress');
      await updater
        .on('download-progress', ({ percent }) => onProgress(Math.floor(percent)))
        .downloadUpdate();
    },
    async install() {
      const updater = await load();
      // This promise only ever rejects: if the installer starts, the app quits first.
      await new Promise((_resolve, reject) => updater.once('error', reject).quitAndInstall(true, true));
    },
  };
}
