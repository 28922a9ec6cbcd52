import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function applicationData(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
}

/** The desktop app and browser mode use the same folder, so either opens the same books. */
export function dataFolderPath(): string {
  const chosen = process.env.TILLBOOK_DATA;
  return chosen ? resolve(chosen) : join(applicationData(), 'Tillbook');
}
