import { expect, test } from 'vitest';
import { serialQueue } from './queue';

test('work runs one piece at a time, and a failure stops only its own caller', async () => {
  const queue = serialQueue();
  const steps = [];
  const piece = (name, turns) => async () => {
    steps.push(`${name} starts`);
    for (let turn = 0; turn < turns; turn += 1) await Promise.resolve();
    steps.push(`${name} ends`);
    if (name === 'failing') throw new Error(name);
    return name;
  };
  const results = await Promise.allSettled([queue(piece('failing', 20)), queue(piece('quick', 0))]);
  expect(steps).toEqual(['failing starts', 'failing ends', 'quick starts', 'quick ends']);
  expect(results).toEqual([
    { status: 'rejected', reason: new Error('failing') },
    { status: 'fulfilled', value: 'quick' },
  ]);
});
