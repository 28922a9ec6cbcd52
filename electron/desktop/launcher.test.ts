import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findElectron } from '../../launcher/electron.js';
import { sha256 } from '../folder/files';

const withMode = (text, mode, level = 6) => [strToU8(text), { os: 3, attrs: (mode << 16) >>> 0, level }];
const ARCHIVE = zipSync({
  electron: withMode('#!/bin/sh\n'.repeat(100), 0o100755),
  'locales/vi.pak': withMode('Tiếng Việt', 0o100644, 0),
  'locales/current': withMode('vi.pak', 0o120777),
});

/** Electron's npm package without its native unpacker, and a mirror on loopback. */
async function packageWith(answer, archive = ARCHIVE) {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  const mirror = createServer((_request, response) => answer(response));
  await once(mirror.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    vi.unstubAllEnvs();
    mirror.close().closeAllConnections();
    rmSync(folder, { recursive: true });
  });
  for (const name of ['ELECTRON_MIRROR', 'npm_config_electron_mirror', 'NPM_CONFIG_ELECTRON_MIRROR'])
    vi.stubEnv(name, `http://127.0.0.1:${mirror.address().port}/`);
  vi.stubEnv('electron_config_cache', join(folder, 'cache'));
  mkdirSync(join(folder, 'node_modules/@electron'), { recursive: true });
  symlinkSync(resolve('node_modules/@electron/get'), join(folder, 'node_modules/@electron/get'));
  writeFileSync(join(folder, 'package.json'), '{"version":"45.0.0"}');
  const name = `electron-v45.0.0-linux-${process.arch}.zip`;
  writeFileSync(join(folder, 'checksums.json'), JSON.stringify({ [name]: sha256(archive) }));
  const said = [];
  return {
    folder,
    said,
    find: (more = {}) => findElectron({ folder, say: (line) => said.push(line), ...more }),
  };
}

describe.skipIf(process.platform !== 'linux')('the launcher', () => {
  test('shows progress, unpacks Electron with its modes and links, and downloads it once', async () => {
    const { folder, said, find } = await packageWith((response) => response.end(ARCHIVE));
    const path = await find();
    expect([path, statSync(path).mode & 0o100]).toEqual([join(folder, 'dist/electron'), 0o100]);
    const link = join(folder, 'dist/locales/current');
    expect([readlinkSync(link), readFileSync(link, 'utf8')]).toEqual(['vi.pak', 'Tiếng Việt']);
    expect(said.splice(0).join('\n')).toMatch(/^Downloading Electron 45[^]*100%[^]*Unpacking/);
    expect([await find(), said]).toEqual([path, []]);
  });

  test.each([
    [/downloaded \(Response code 404/, (response) => response.writeHead(404).end()],
    [/downloaded \(.*checksum/, (response) => response.end('A Wi-Fi login page')],
    [/downloaded \(no answer for 0.2 seconds/, (response) => response.write('PK'), { silenceLimit: 200 }],
  ])('gives the real cause: %s', async (cause, answer, options = {}) => {
    await expect((await packageWith(answer)).find(options)).rejects.toThrow(cause);
  });

  test('does not blame the download for an archive that cannot be unpacked', async () => {
    const archive = zipSync({ '../outside': strToU8('') });
    const { find } = await packageWith((response) => response.end(archive), archive);
    await expect(find()).rejects.toThrow('could not be unpacked (../outside');
  });
});
