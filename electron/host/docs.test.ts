import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { anchorOf } from '@renderer/screens/guide/pages';
import { expect, test } from 'vitest';

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name)),
].filter((name) => name.endsWith('.md'));
const matches = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, part]) => part);

test('every link and picture in the docs leads somewhere', () => {
  const broken = pages.flatMap((page) =>
    matches(page, /\]\((?!https?:)([^)]+)\)/g).flatMap((link) => {
      const [path, anchor] = link.split('#');
      const file = path ? join(dirname(page), path) : page;
      const isThere =
        existsSync(file) &&
        (!anchor ||
          matches(file, /^#+ (.*)/gm)
            .map(anchorOf)
            .includes(anchor));
      return isThere ? [] : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test('the guide lists the same pages in both languages, and has no others', () => {
  const listed = (language) => matches(`docs/guide/${language}/README.md`, /\]\(([\w-]+\.md)\)/g);
  expect(listed('vi')).toEqual(listed('en'));
  for (const language of ['vi', 'en'])
    expect(readdirSync(`docs/guide/${language}`).sort()).toEqual(
      [...listed(language), 'README.md', 'images'].sort(),
    );
});
