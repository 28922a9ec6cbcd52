import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allot } from './allot';

const line = (variantId: string, quantity: number, ...claims: [at: number, upTo: number][]) => ({
  variantId,
  quantity: String(quantity),
  claims: claims.map(([at, upTo]) => ({ at, upTo: String(upTo) })),
});

it('puts a later request for more behind those who asked in between', () => {
  const lines = [line('a', 3, [0, 1], [5, 3]), line('a', 2, [2, 2]), line('b', 9, [9, 9])];
  expect(allot(lines, new Map([['a', '4']]))).toEqual(['2', '2', '9']);
});

it('keeps the place of a line that staff made smaller, and gives nothing from stock below zero', () => {
  expect(allot([line('a', 1, [0, 1], [5, 3]), line('a', 1, [2, 1])], new Map([['a', '1']]))).toEqual([
    '1',
    '0',
  ]);
  expect(allot([line('a', 1, [0, 1])], new Map([['a', '-2']]))).toEqual(['0']);
});

it('hands out the stock as a queue would, one piece at a time', () => {
  const requests = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 4 })), { maxLength: 12 });
  const property = fc.property(requests, fc.nat(20), (asked, stock) => {
    const pieces = asked.flatMap(([buyer, count]) => Array<number>(count).fill(buyer)).slice(0, stock);
    const lines = [0, 1, 2, 3].map((buyer) => {
      let total = 0;
      const claims = asked.flatMap(([who, count], at): [number, number][] =>
        who === buyer ? [[at, (total += count)]] : [],
      );
      return line('a', total, ...claims);
    });
    expect(allot(lines, new Map([['a', String(stock)]]))).toEqual(
      lines.map((_, buyer) => String(pieces.filter((who) => who === buyer).length)),
    );
  });
  fc.assert(property, { seed: 19, numRuns: 300 });
});
