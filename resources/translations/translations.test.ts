import { expect, test } from 'vitest';
import { en } from './en';
import { vi } from './vi';

/** Each key with the placeholders of its text. Vietnamese has no singular form. */
function outline(messages, path = '') {
  return Object.entries(messages).flatMap(([key, value]) => {
    if (typeof value !== 'string') return outline(value, `${path}${key}.`);
    return key.endsWith('_one')
      ? []
      : [
          `${path}${key} ${[...new Set(value.match(/\{+\w+\}+/g) ?? [])].toSorted((a, b) => a.localeCompare(b)).join()}`,
        ];
  });
}

test('Vietnamese has every English message, with the same placeholders', () => {
  expect(new Set(outline(vi))).toEqual(new Set(outline(en)));
});
