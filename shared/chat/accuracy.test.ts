import { DEVELOPMENT } from '@test/chat/development';
import { HELD_OUT } from '@test/chat/heldOut';
import type { Labelled } from '@test/chat/labelled';
import { fullDirectory } from '@test/chat/publicData';
import { listsMisses, report } from '@test/chat/report';
import { PRODUCTS } from '@test/chat/shop';
import { publicData } from '@test/support/publicData';
import { describe, expect, it } from 'vitest';
import { type Directory, EMPTY_DIRECTORY } from '../addresses/directory';
import { type ChatField, parseChat } from './parse';

const FIELDS = ['name', 'phone', 'street', 'ward', 'province', 'lines'] as const;
const ALL = [...DEVELOPMENT, ...HELD_OUT];

interface Miss {
  field: ChatField;
  marked: boolean;
  detail: string;
}

function missesOf([text, name, phone, street, ward, province, lines]: Labelled, directory: Directory) {
  const draft = parseChat(text, { directory, products: PRODUCTS, country: 'VN' });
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
    ward: draft.address.ward || offered.join('|'),
    lines: draft.lines.map((line) => `${line.quantity} ${line.variantId ?? line.productId}`).join('; '),
  };
  const misses = FIELDS.filter((field) => got[field] !== wanted[field]).map((field): Miss => ({
    field,
    marked: draft.unsure.includes(field),
    detail: `${field}: "${got[field]}", not "${wanted[field]}", in ${JSON.stringify(text)}`,
  }));
  return {
    misses,
    doubted: draft.unsure.filter((field) => got[field] !== '' && got[field] === wanted[field]),
  };
}

function measure(
  title: string,
  messages: readonly Labelled[],
  directory: Directory,
  fields: readonly ChatField[] = FIELDS,
) {
  const results = messages.map((message) => missesOf(message, directory));
  const misses = results.flatMap((result) => result.misses).filter(({ field }) => fields.includes(field));
  const share = (field: ChatField) =>
    1 - misses.filter((miss) => miss.field === field).length / messages.length;
  const silent = misses.filter(({ marked }) => !marked);
  const rows = fields.map((field) => {
    const unmarked = silent.filter((miss) => miss.field === field).length;
    const doubted = results.filter((result) => result.doubted.includes(field)).length;
    return `${field.padEnd(9)}${(100 * share(field)).toFixed(1).padStart(5)}%  wrong and unmarked ${unmarked}  right but marked ${doubted}`;
  });
  const details = listsMisses ? misses.map(({ marked, detail }) => `${marked ? '?' : '!'} ${detail}`) : [];
  report([`${title}, ${messages.length} messages`, ...rows, ...details, '\n'].join('\n'));
  return { share, silent };
}

describe.skipIf(!publicData)('accuracy with the ward files', () => {
  it.each([
    ['Development', DEVELOPMENT],
    ['Held out', HELD_OUT],
    ['All', ALL],
  ])('%s: reads 99 in 100 phones and 95 in 100 wards', (title, messages) => {
    const { share, silent } = measure(title, messages, fullDirectory());
    expect(share('phone')).toBeGreaterThanOrEqual(0.99);
    expect(share('ward')).toBeGreaterThanOrEqual(0.95);
    expect(silent.filter(({ field }) => field === 'phone' || field === 'ward')).toEqual([]);
  });
});

describe('accuracy with no directory', () => {
  it('reads 99 in 100 phones', () => {
    expect(ALL.length).toBeGreaterThanOrEqual(200);
    const { share } = measure('No directory', ALL, EMPTY_DIRECTORY, ['name', 'phone', 'province', 'lines']);
    expect(share('phone')).toBeGreaterThanOrEqual(0.99);
  });
});
