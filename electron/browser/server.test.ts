import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KEY_HEADER, MAX_MESSAGE_BYTES } from '@shared/host/contract';
import { afterAll, expect, test } from 'vitest';
import { createDispatch } from '../host/dispatch';
import { startHost } from '../host/services';
import { listenLocally } from './http';
import { createBrowserServer } from './server';

const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
mkdirSync(join(folder, 'page', 'assets'), { recursive: true });
writeFileSync(join(folder, 'page', 'assets', 'inside.js'), 'public');
writeFileSync(join(folder, 'page', 'index.html'), 'nonce=TILLBOOK_NONCE');
writeFileSync(join(folder, 'outside.js'), 'private');
const server = createBrowserServer({
  key: 'key',
  rendererFolder: join(folder, 'page'),
  dispatch: createDispatch(startHost(folder).services),
});
const port = await listenLocally(server, 0);
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

function ask(path, { body, headers = {} } = {}) {
  return new Promise((resolve, reject) => {
    request(
      { host: '127.0.0.1', port, path, method: body ? 'POST' : 'GET', headers, agent: false },
      (response) => {
        response
          .toArray()
          .then(
            (chunks) =>
              resolve({ status: response.statusCode, headers: response.headers, text: chunks.join('') }),
            reject,
          );
      },
    )
      .on('error', reject)
      .end(body);
  });
}

const call = (name, body, headers = {}) =>
  ask(`/host/${name}`, { body, headers: { [KEY_HEADER]: 'key', ...headers } });

test('the page needs the key, and comes with a policy that matches its nonce', async () => {
  expect((await ask('/')).status).toBe(401);
  const { text, headers } = await ask('/?key=key');
  expect(headers['content-security-policy']).toContain(`'nonce-${text.slice('nonce='.length)}'`);
  expect(headers['content-security-policy']).not.toContain('unsafe');
});

test.each([
  ['a wrong key', { [KEY_HEADER]: 'guess' }, 401],
  ['a foreign Origin', { origin: 'http://shop.example' }, 403],
  ['a foreign Host', { host: `shop.example:${port}` }, 403],
  ['an oversized body', { 'content-length': MAX_MESSAGE_BYTES + 1 }, 413],
  ['nothing wrong', {}, 200],
])('a call with %s gets its answer', async (_name, headers, status) => {
  expect((await call('about', '{}', headers)).status).toBe(status);
});

test('messages are validated', async () => {
  expect((await call('about', '{')).status).toBe(400);
  expect(JSON.parse((await call('constructor', '{}')).text).code).toBe('badRequest');
  expect(JSON.parse((await call('openJournal', '{"book":"../x"}')).text).code).toBe('badRequest');
});

test('nothing outside the built page is served', async () => {
  expect(await ask('/assets/inside.js')).toMatchObject({ status: 200, text: 'public' });
  for (const path of ['/../outside.js', '/assets/../../outside.js', '/assets/..%2f..%2foutside.js'])
    expect((await ask(path)).status).toBe(404);
});
