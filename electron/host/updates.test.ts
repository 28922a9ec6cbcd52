import { expect, test } from 'vitest';
import { Updates } from './updates';

function shop(changes = {}, feed = {}) {
  const steps = [];
  const step = (name, result?) => async () => (steps.push(name), result);
  const updater = {
    check: step('check', '9.0.0'),
    download: step('download'),
    install: step('install'),
    ...feed,
  };
  const host = { isOptedIn: () => true, backUp: step('backUp'), entries: () => 7, tell() {}, ...changes };
  return { steps, updates: new Updates(updater, host) };
}

test('the feed is not asked until the owner opts in, and nothing is installed unasked', async () => {
  let isOptedIn = false;
  const { steps, updates } = shop({ isOptedIn: () => isOptedIn });
  await updates.check();
  await expect(updates.install()).rejects.toMatchObject({ fault: 'badRequest' });
  isOptedIn = true;
  await Promise.all([updates.check(), updates.check()]);
  expect([steps, updates.status]).toEqual([['check', 'download'], { state: 'ready', version: '9.0.0' }]);
  await updates.install();
  expect(steps.slice(2)).toEqual(['backUp', 'install']);
});

let sales = 0;
test.each([
  ['the backup fails', { backUp: () => Promise.reject(new Error('Disk full')) }, { message: 'Disk full' }],
  ['a sale comes in meanwhile', { entries: () => (sales += 1) }, { fault: 'updateDuringSale' }],
])('an update waits when %s', async (_name, changes, error) => {
  const { steps, updates } = shop(changes);
  await updates.check();
  await expect(updates.install()).rejects.toMatchObject(error);
  expect([steps.includes('install'), updates.status.state]).toEqual([false, 'ready']);
});
