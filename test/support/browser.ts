import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright';

const ON_PATH = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

async function findBrowser() {
  if (process.env.TILLBOOK_BROWSER) return process.env.TILLBOOK_BROWSER;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = [
    ...ON_PATH.flatMap((name) => folders.map((folder) => join(folder, name))),
    ...INSTALLED,
    chromium.executablePath(),
  ];
  const found = candidates.find((path) => existsSync(path));
  if (found) return found;
  if (process.platform !== 'linux')
    throw new Error('The tests need Chrome, Edge or Chromium. Install one, or name it in TILLBOOK_BROWSER.');
  // This makes the package unpack the system libraries that a bare machine lacks.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  return (await import('@sparticuz/chromium')).default.executablePath();
}

/** No name resolves, so every test runs with no network beyond this machine. */
export const NO_NETWORK = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';

export async function browserLaunchOptions() {
  return { executablePath: await findBrowser(), args: [NO_NETWORK, '--disable-gpu', '--disable-quic'] };
}
