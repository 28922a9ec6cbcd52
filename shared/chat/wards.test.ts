import { type LabelledAddress, measureWards } from '@test/chat/addresses';
import { generatedAddresses } from '@test/chat/generated';
import { publicData, readPublic } from '@test/support/publicData';
import { describe, expect, it } from 'vitest';
import { builtInDirectory } from '../addresses/builtIn';

const directory = await builtInDirectory();

describe('addresses made from the built-in directory', () => {
  it.each([
    ['today', 0.99, 0.15],
    ['old', 0.98, 0.1],
    ['garbled', 0.9, 0.2],
  ] as const)('reads those written in the style "%s"', (style, right, marked) => {
    const figures = measureWards(
      `Generated, ${style}`,
      generatedAddresses(directory, style, 600, 1),
      directory,
    );
    expect(figures.right).toBeGreaterThanOrEqual(right);
    expect(figures.silent).toBeLessThanOrEqual(0.005);
    expect(figures.marked).toBeLessThanOrEqual(marked);
  });
});

describe.skipIf(!publicData)('real addresses, as installed', () => {
  const rows = (): (LabelledAddress & { source: string })[] =>
    readPublic('vietnam/addresses.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));

  it.each([
    ['hcmut-plain', 0.97],
    ['listings', 0.97],
    ['hcmut-garbled', 0.85],
  ])('reads the wards of %s', (source, right) => {
    const own = rows().filter((row) => row.source === source);
    expect(measureWards(source, own, directory).right).toBeGreaterThanOrEqual(right);
  });

  it('marks the wrong ones and few others, also in the half that the rules were not tuned on', () => {
    const heldOut = rows().filter((_, at) => at % 2 === 1);
    expect(measureWards('Held out', heldOut, directory).right).toBeGreaterThanOrEqual(0.93);
    const { silent, marked } = measureWards('All', rows(), directory);
    expect(silent).toBeLessThanOrEqual(0.005);
    expect(marked).toBeLessThanOrEqual(0.1);
  });
});
