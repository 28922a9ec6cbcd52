import { SEEDED } from '@test/support/money';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chosenParts, spreadOldestFirst } from './account';

const items = fc
  .array(
    fc.record({
      amount: fc.integer({ min: 1, max: 1e9 }),
      standing: fc.constantFrom('debt', 'unbilled', 'atDoor'),
    }),
  )
  .map((all) => all.map((item, at) => ({ ...item, id: String(at), number: String(at), day: '' })));
const total = (parts) => parts.reduce((sum, { amount }) => sum + amount, 0);

test('a sum is spread as far as it goes, debts first, and only its last part is short', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4e9 }), items, (amount, open) => {
      const parts = spreadOldestFirst(amount, open);
      const payable = [
        ...open.filter(({ standing }) => standing === 'debt'),
        ...open.filter(({ standing }) => standing === 'unbilled'),
      ];
      expect(total(parts)).toBe(Math.min(amount, total(payable)));
      expect(parts.map(({ id }) => id)).toEqual(payable.slice(0, parts.length).map(({ id }) => id));
      expect(parts.slice(0, -1).every((part) => part.amount === open[part.id].amount)).toBe(true);
      expect(chosenParts(amount, parts, open)).toEqual(parts);
      if (parts.length === 0) return;
      expect(() => chosenParts(total(parts) - 1, parts, open)).toThrow('paymentTooLarge');
    }),
    SEEDED,
  );
});
