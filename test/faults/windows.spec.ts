import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from '../support/app';
import { addFreeLine, button, dialog, open, openSettings, pay, ready, setUpShop } from '../support/till';
import { callHost } from '../support/tills';

const windowsNode = process.env.TILLBOOK_WINDOWS_NODE;
const FOLDER = 'Cửa hàng của chị Hường';

const onDriveZ = (path: string) => `Z:${path.replaceAll('/', '\\')}`;
let logs = 0;

/** Starts the host in the Windows build of Node. Its output goes to a file, because Wine cannot write to a pipe. */
async function serveUnderWine(folder: string, args: string[], env) {
  const log = join(folder, `host-${(logs += 1)}.log`);
  const output = openSync(log, 'w');
  const child = spawn('bash', [windowsNode!, '--require', './test/faults/antivirus.cjs', ...args], {
    stdio: ['ignore', output, output],
    env: {
      ...process.env,
      ...env,
      FORCE_COLOR: undefined,
      LC_ALL: 'C.UTF-8',
      TILLBOOK_DATA: onDriveZ(join(folder, FOLDER)),
      TILLBOOK_ANTIVIRUS: onDriveZ(join(folder, 'antivirus')),
    },
  });
  closeSync(output);
  const exited = once(child, 'exit');
  const url = () => /(http:\S+)\s/.exec(readFileSync(log, 'utf8'))?.[1];
  await expect.poll(() => url() ?? child.exitCode, { timeout: 90_000, intervals: [100] }).not.toBeNull();
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  return { url: url(), output: readFileSync(log, 'utf8'), kill, pid: child.pid };
}

async function sell(page) {
  await open(page, 'Sell');
  await ready(page);
  await addFreeLine(page, 'Trà đá', '5000');
  return pay(page);
}

async function pressRestore(page) {
  await openSettings(page, 'Backups');
  await button(page.getByRole('row', { name: /By hand/ }), 'Restore').click();
  await button(dialog(page), 'Restore').click();
}

test.skip(
  !windowsNode,
  'Set TILLBOOK_WINDOWS_NODE to a script that runs the Windows build of Node under Wine',
);

test('the Windows host sells, is killed, backs up, restores and keeps a second process out', async ({
  app,
}) => {
  test.setTimeout(300_000);
  const dieAt = (ending) => writeFileSync(join(app.folder, 'antivirus'), ending);
  dieAt('');
  app.serveHost = (args, env) => serveUnderWine(app.folder, args, env);
  let page = await app.start();
  const { runtime, dataFolder } = await callHost(app, 'about');
  expect([runtime, dataFolder]).toEqual([
    expect.stringContaining('win32'),
    onDriveZ(join(app.folder, FOLDER)),
  ]);
  await setUpShop(page);
  expect(await sell(page)).toBe('HD-1');
  await openSettings(page, 'Backups');
  await button(page, 'Back up now').click();
  await expect(page.getByRole('cell', { name: 'By hand' })).toBeVisible();

  const second = await app.serveHost(['out/main/web.cjs', '--port', '0', '--no-open'], {});
  await second.kill();
  expect(second.output).toContain(`Another Tillbook is already using the data folder ${dataFolder}`);

  expect(await sell(page)).toBe('HD-2');
  page = await app.restart();
  expect(await sell(page)).toBe('HD-3');

  // The host dies between moving the shop's folder away and moving the backup in.
  dieAt('restoring');
  await pressRestore(page);
  await expect(page.getByText('Tillbook is no longer running').first()).toBeVisible();
  expect(existsSync(join(app.folder, FOLDER, 'shop'))).toBe(false);
  await app.kill();
  app.forgiveErrors(/net::ERR_|Failed to fetch/);
  dieAt('');
  page = await app.start();
  expect(await sell(page)).toBe('HD-4');

  await Promise.all([page.waitForEvent('load'), pressRestore(page)]);
  await ready(page);
  expect(await sell(page)).toBe('HD-5');
  await open(page, 'Orders');
  await expect(page.getByRole('rowgroup').getByRole('button', { name: /^ORD-/ })).toHaveText([
    'ORD-5',
    'ORD-1',
  ]);
  await openSettings(page, 'Backups');
  await button(page, 'Verify the books').click();
  await expect(page.getByText('Everything agrees.')).toBeVisible();
});
