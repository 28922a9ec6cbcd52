import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Log } from './log';

test('the log rotates, and holds places in the code but no message', () => {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const log = new Log(folder);
  const stack = `Error: Lan 0901234567 sk_live_1\n${'    at pay (http://127.0.0.1:4680/assets/index-a1.js:10:20)\n'.repeat(9)}    at http://127.0.0.1/?key=secret`;
  for (let count = 0; count < 10_000; count += 1)
    log.write('screen', count % 2 ? 'TypeError' : 'Lan 0901234567', stack);
  const names = readdirSync(join(folder, 'logs'));
  const text = names.map((name) => readFileSync(join(folder, 'logs', name), 'utf8')).join('');
  expect(names).toHaveLength(3);
  expect(text).toContain('screen TypeError index-a1.js:10:20');
  expect(text).not.toMatch(/Lan|0901234567|sk_live|secret/);
});
