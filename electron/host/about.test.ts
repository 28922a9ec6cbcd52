import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { appendEntries } from '@test/support/entries';
import { expect, onTestFinished, test } from 'vitest';
import { DataFolder } from '../folder/dataFolder';
import { createDispatch } from './dispatch';
import { startHost } from './services';

test('the report for support has counts and codes, nothing that anybody typed, and survives damage', async () => {
  const path = mkdtempSync(join(tmpdir(), 'Chị Lan '));
  onTestFinished(() => rmSync(path, { recursive: true }));
  appendEntries(new DataFolder(path), 3);
  const { services, log } = startHost(path);
  const call = createDispatch(services, log);
  await call('writePreferences', { usbPrinter: 'Máy của Lan', paper: '58mm' });
  const values = { token: 'token-of-Lan', accountNumber: 'Lan0912345678' };
  await call('saveConnection', { book: 'shop', mode: 'live', provider: 'sepay', values });
  await call('setSecondFolder', { path: join(path, 'gone') });
  await call('log', {
    event: 'screen',
    name: 'TypeError',
    stack: 'TypeError: Chị Lan\n    at pay (Lan/main.js:1:2)',
  });

  const report = await services.makeReport({});
  for (const part of [
    '"entries":3',
    '"usbPrinter"',
    '"sepay"',
    'setSecondFolder noFolder',
    'TypeError main.js:1:2',
  ])
    expect(report).toContain(part);
  expect(report).not.toMatch(/Lan|0912345678/);

  writeFileSync(join(path, 'shop/journal/0000000001.jsonl'), 'Chị Lan\nChị Lan\n');
  const damaged = await startHost(path).services.makeReport({});
  expect(damaged).toContain('Journal: {"failed":"journalDamaged"}');
  expect(damaged).not.toContain('Lan');
});
