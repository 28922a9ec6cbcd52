import { DEVELOPMENT } from '@test/chat/development';
import { HELD_OUT } from '@test/chat/heldOut';
import type { Labelled } from '@test/chat/labelled';
import { read } from '@test/chat/read';
import { listsMisses, report } from '@test/chat/report';
import { PRODUCTS } from '@test/chat/shop';
import { expect, it } from 'vitest';

const FIELDS = ['name', 'phone', 'street', 'ward', 'province', 'lines'] as const;
type ChatField = (typeof FIELDS)[number];

interface Miss {
  field: ChatField;
  marked: boolean;
  detail: string;
}

function missesOf([text, name, phone, street, ward, province, lines]: Labelled) {
  const draft = read(text, { products: PRODUCTS });
  const offered = ward.includes('|') ? draft.wardChoices.map((choice) => choice.name).toSorted() : [];
  const wanted = {
    name,
    phone: phone.replace(/^0/, '+84'),
    street,
    province,
    lines,
    ward: ward.split('|').toSorted().join('|'),
  };
  const got = {
    ...draft,
    ...draft.address,
    ward: ward.split('|').includes(draft.address.ward)
      ? wanted.ward
      : draft.address.ward || offered.join('|'),
    lines: draft.lines.map((line) => `${line.quantity} ${line.variantId ?? line.productId}`).join('; '),
  };
  const misses = FIELDS.filter((field) => got[field] !== wanted[field]).map((field): Miss => ({
    field,
    marked: draft.unsure.includes(field),
    detail: `${field}: "${got[field]}", not "${wanted[field]}", in ${JSON.stringify(text)}`,
  }));
  return {
    misses,
    doubted: FIELDS.filter(
      (field) => draft.unsure.includes(field) && got[field] !== '' && got[field] === wanted[field],
    ),
  };
}

function measure(title: string, messages: readonly Labelled[]) {
  const results = messages.map(missesOf);
  const misses = results.flatMap((result) => result.misses);
  const share = (field: ChatField) =>
    1 - misses.filter((miss) => miss.field === field).length / messages.length;
  const silent = misses.filter(({ marked }) => !marked);
  const rows = FIELDS.map((field) => {
    const unmarked = silent.filter((miss) => miss.field === field).length;
    const doubted = results.filter((result) => result.doubted.includes(field)).length;
    return `${field.padEnd(9)}${(100 * share(field)).toFixed(1).padStart(5)}%  wrong and unmarked ${unmarked}  right but marked ${doubted}`;
  });
  const details = listsMisses ? misses.map(({ marked, detail }) => `${marked ? '?' : '!'} ${detail}`) : [];
  report([`${title}, ${messages.length} messages`, ...rows, ...details, '\n'].join('\n'));
  return { share, silent };
}

it('reads 99 in 100 phones, and 95 in 100 of the other fields, of model-labelled messages', () => {
  const { share, silent } = measure('As installed', [...DEVELOPMENT, ...HELD_OUT]);
  expect(share('phone')).toBeGreaterThanOrEqual(0.99);
  for (const field of FIELDS) expect(share(field), `share of ${field}`).toBeGreaterThanOrEqual(0.95);
  expect(silent.filter(({ field }) => field === 'phone' || field === 'ward')).toEqual([]);
});
