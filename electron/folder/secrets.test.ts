import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Connections } from '../online/connections';
import { type Cipher, Secrets } from './secrets';

let folder: string;
const file = () => join(folder, 'secrets.json');
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'tillbook-secrets-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

function machine(key: number): Cipher {
  return {
    encrypt: (text) => Buffer.from([key, ...Buffer.from(text).map((byte) => byte ^ key)]),
    decrypt(data) {
      if (data[0] !== key) throw new Error('Wrong key');
      return Buffer.from(data.subarray(1).map((byte) => byte ^ key)).toString();
    },
  };
}

test.each([undefined, machine(1)])('keeps and removes secrets %#', (cipher) => {
  const secrets = new Secrets(folder, cipher);
  expect(secrets.isEncrypted).toBe(cipher !== undefined);
  expect(secrets.get('constructor')).toBeNull();
  secrets.set('ghn', 'bí mật');
  secrets.set('ghtk', 'other');
  secrets.set('ghtk', null);
  const reopened = new Secrets(folder, cipher);
  expect([reopened.get('ghn'), reopened.get('ghtk')]).toEqual(['bí mật', null]);
});

test.skipIf(process.platform === 'win32')('only the owner can read the file', () => {
  new Secrets(folder).set('ghn', 'token');
  expect(statSync(file()).mode & 0o777).toBe(0o600);
});

test.each([undefined, machine(2)])('an unreadable secret is null and survives other writes %#', (cipher) => {
  new Secrets(folder, machine(1)).set('ghn', 'token');
  const elsewhere = new Secrets(folder, cipher);
  expect(elsewhere.get('ghn')).toBeNull();
  elsewhere.set('ghtk', 'other');
  expect(new Secrets(folder, machine(1)).get('ghn')).toBe('token');
});

test('plain secrets are encrypted by the first write with a cipher', () => {
  new Secrets(folder).set('ghn', 'first-token');
  const secrets = new Secrets(folder, machine(1));
  secrets.set('ghtk', 'second-token');
  expect(readFileSync(file(), 'utf8')).not.toContain('token');
  expect(secrets.get('ghn')).toBe('first-token');
});

test('a mangled file reads as empty', () => {
  writeFileSync(file(), '{"ghn":');
  expect(new Secrets(folder).get('ghn')).toBeNull();
});

test('keys that cannot be decrypted are listed as locked, and keep their date when entered again', () => {
  const scope = { book: 'shop', mode: 'live' } as const;
  const values = { token: 'token', accountNumber: '1' };
  vi.setSystemTime('2026-03-01T00:00:00.000Z');
  new Connections(new Secrets(folder, machine(1))).save(scope, 'sepay', values);
  vi.useRealTimers();

  const elsewhere = new Connections(new Secrets(folder, machine(2)));
  const since = '2026-03-01T00:00:00.000Z';
  expect(elsewhere.list('shop').connections).toMatchObject([{ provider: 'sepay', isLocked: true, since }]);
  elsewhere.save(scope, 'sepay', values);
  expect(elsewhere.list('shop').connections).toMatchObject([{ isLocked: false, since }]);
});
