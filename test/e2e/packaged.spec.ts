import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { expect } from '@playwright/test';
import { installQueue } from '../simulators/printer';
import { packagedApp, test } from '../support/app';
import { readPdf } from '../support/pdf';
import {
  addFreeLine,
  button,
  dialog,
  field,
  open,
  openSettings,
  pay,
  ready,
  setUpShop,
} from '../support/till';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

test.use({ shell: 'electron' });

// The installers' workflow runs this one on each system.
test('the packaged app has its fuses set and makes one sale', async ({ app }) => {
  const wire = await getCurrentFuseWire(packagedApp!);
  const fuses = [
    'RunAsNode',
    'EnableNodeOptionsEnvironmentVariable',
    'EnableNodeCliInspectArguments',
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ];
  expect(fuses.map((name) => String.fromCharCode(wire[FuseV1Options[name]])).join('')).toBe('00011');

  const page = await app.start();
  await setUpShop(page);
  await addFreeLine(page, 'Trà đá', '5000');
  expect(await pay(page)).toBe('HD-1');
  await openSettings(page, 'About');
  await expect(page.getByText(`Version ${version}`)).toBeVisible();
  await button(page, 'Licences').click();
  // One each of the page, a worker, the host and the fonts.
  for (const name of ['dexie', 'pdfmake', 'stripe', 'NotoSansThai'])
    await expect(dialog(page).locator('summary', { hasText: new RegExp(`^${name}( |$)`) })).toBeVisible();
});

test.describe('on Linux', () => {
  test.skip(process.platform !== 'linux', 'These stand in for CUPS and for an AppImage');

  test('the window is remembered, and a driver gets pages as wide as it can print', async ({ app }) => {
    const queue = installQueue(join(app.folder, 'cups'), 'Quay');
    app.env.PATH = queue.PATH;
    const file = join(app.folder, 'window.json');
    writeFileSync(file, JSON.stringify({ x: 20, y: 30, width: 1100, height: 700, isMaximized: false }));
    writeFileSync(join(app.folder, 'preferences.json'), JSON.stringify({ printer: 'Quay' }));
    const page = await app.start();
    expect(await page.evaluate(() => outerWidth)).toBe(1100);
    await page.evaluate(() => resizeTo(1200, 720));
    await expect.poll(() => JSON.parse(readFileSync(file, 'utf8')).width).toBe(1200);

    await setUpShop(page);
    await openSettings(page, 'This computer');
    for (const [index, [paper, width]] of Object.entries({ '80 mm': 72, '58 mm': 48, A5: 148 }).entries()) {
      await page.getByText(paper, { exact: true }).click();
      await button(page, 'Print a test page').click();
      await expect.poll(() => queue.jobs().length, { timeout: 60_000 }).toBe(index + 1);
      const { options, bytes } = queue.jobs()[index];
      const { widthMm, pages } = await readPdf(bytes);
      expect([widthMm, pages.length, options]).toEqual([
        width,
        1,
        expect.stringMatching(`Custom.${width}x.* fit-to-page`),
      ]);
      await expect(button(page, 'Print a test page')).toBeEnabled();
    }
  });

  test('an update is fetched only once opted in, checked, and installed between sales after a backup', async ({
    app,
  }) => {
    // The new version only notes that it was started, and which backups there were by then.
    const [image, started] = [join(app.folder, 'Tillbook.AppImage'), join(app.folder, 'started')];
    const next = `#!/bin/sh\ncd "$TILLBOOK_DATA" && ls snapshots > listing && mv listing started\n`;
    const sha512 = createHash('sha512').update(next).digest('base64');
    const listing = `version: 99.0.0\nfiles:\n  - url: Tillbook-99.0.0.AppImage\n    sha512: ${sha512}\n`;
    const downloads = ['Not what was published', next];
    const requests = [];
    const feed = createServer(({ url }, response) => {
      requests.push(url);
      response.end(url.includes('.yml') ? listing : downloads.shift());
    });
    await once(feed.listen(0, '127.0.0.1').unref(), 'listening');

    // A copy of the app, with the file that electron-builder adds when the publisher names a feed.
    const copy = mkdtempSync(join(dirname(dirname(packagedApp!)), 'with-feed-'));
    try {
      execFileSync('cp', ['-al', `${dirname(packagedApp!)}/.`, copy]);
      const config = join(copy, 'resources/app-update.yml');
      rmSync(config, { force: true });
      writeFileSync(
        config,
        `provider: generic\nurl: http://127.0.0.1:${feed.address().port}\nupdaterCacheDirName: updater\n`,
      );
      writeFileSync(image, 'The old version');
      app.executable = join(copy, basename(packagedApp!));
      Object.assign(app.env, { APPIMAGE: image, XDG_CACHE_HOME: join(app.folder, 'cache') });
      const page = await app.start();
      await setUpShop(page);
      await addFreeLine(page, 'Trà đá', '5000');
      await page.evaluate(() => window.tillbookHost('checkForUpdate', {}));
      await openSettings(page, 'About');
      const optIn = field(page, 'Check for updates and download them');
      await expect(optIn).not.toBeChecked();
      expect(requests).toEqual([]);

      await optIn.click();
      await expect(page.getByText(/did not go through.*checksum mismatch/)).toBeVisible();
      await button(page, 'Check now').click();
      await expect(page.getByText('Version 99.0.0 is ready')).toBeVisible();
      await expect(button(page, 'Back up and update')).toBeDisabled();
      await open(page, 'Sell');
      await ready(page);
      await expect(page.getByText('is ready to install')).toBeHidden();
      await pay(page);
      await open(page, 'Orders');
      await button(page, 'Updates').click();
      expect(readFileSync(image, 'utf8')).toBe('The old version');
      await Promise.all([page.waitForEvent('close'), button(page, 'Back up and update').click()]);
      await expect.poll(() => existsSync(started)).toBe(true);
      expect([readFileSync(image, 'utf8'), readFileSync(started, 'utf8')]).toEqual([
        next,
        expect.stringContaining('migration'),
      ]);
    } finally {
      await app.kill();
      feed.close();
      rmSync(copy, { recursive: true });
    }
  });
});
