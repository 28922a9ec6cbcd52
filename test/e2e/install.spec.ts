import { execSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { serve, test } from '../support/app';
import { addFreeLine, pay, setUpShop } from '../support/till';

test('installed from a tarball with no Electron, the command says why in one line and serves browser mode', async ({
  app,
  page,
}) => {
  const { folder } = app;
  execSync(`npm pack --silent --ignore-scripts --pack-destination "${folder}"`);
  execSync(`npm install --silent --offline  --prefix . ./${readdirSync(folder)[0]}`, {
    cwd: folder,
  });
  const command = join(folder, 'node_modules', 'tillbook', 'launcher', 'tillbook.js');
  const { url, output, kill } = await serve(
    [command, '--port', '0', '--no-open'],
    // An empty home and no network leave Electron out of reach.
    {
      TILLBOOK_DATA: join(folder, 'data'),
      HOME: folder,
      USERPROFILE: folder,
      npm_config_cache: join(folder, 'cache'),
      npm_config_offline: 'true',
    },
    folder,
  );
  try {
    expect(output.split('\n')).toEqual([
      "Fetching Electron's package…",
      "Electron's binary could not be downloaded (npm: ENOTCACHED), so Tillbook starts in browser mode.",
      `Tillbook: ${url}`,
      '',
    ]);
    await app.watch(page).goto(url);
    await setUpShop(page);
    await addFreeLine(page, 'Tea', '5000');
    expect(await pay(page)).toBe('HD-1');
  } finally {
    await page.close();
    await kill();
  }
});
