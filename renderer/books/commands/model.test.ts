import { runModel } from '@test/model/run';
import { expect, inject, test } from 'vitest';

// `TILLBOOK_MODEL_SEEDS=5-254` runs other shops, and more of them.
const [first, last = first] = inject('modelSeeds').split('-').map(Number);
const STEPS = 400;
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
const done = {};

test.each(seeds)(
  'random trade at two tills leaves the books as the paper notes say (seed %i)',
  async (seed) => {
    const outcomes = await runModel(seed, STEPS);
    expect(outcomes.asked).toBeGreaterThan(0);
    for (const [name, count] of Object.entries(outcomes.done)) done[name] = (done[name] ?? 0) + count;
  },
  600_000,
);

test.runIf(seeds.length >= 4)('between them, those shops did every kind of thing', () => {
  expect(Object.keys(done).length).toBeGreaterThan(40);
  expect(Object.keys(done).filter((name) => done[name] === 0)).toEqual([]);
});
