import { found } from '@shared/refusal';
import type { Language } from '@shared/shop/shop';

const FOLDER = '../../../docs/guide';
const TEXTS = import.meta.glob<string>('../../../docs/guide/*/*.md', {
  query: '?raw',
  import: 'default',
  eager: true,
});
const PICTURES = import.meta.glob<string>('../../../docs/guide/*/images/*.webp', {
  query: '?url',
  import: 'default',
  eager: true,
});

export interface GuidePage {
  name: string;
  title: string;
  text: string;
}

/** The pages in the order in which the guide's contents page lists them. */
export function guidePages(language: Language): GuidePage[] {
  const textOf = (name: string): string => found(TEXTS[`${FOLDER}/${language}/${name}.md`]);
  return [...textOf('README').matchAll(/\[([^\]]+)\]\(([\w-]+)\.md\)/g)].map(([, title = '', name = '']) => ({
    name,
    title,
    text: textOf(name),
  }));
}

export function pictureAt(language: Language, path: string): string | undefined {
  return PICTURES[`${FOLDER}/${language}/${path}`];
}

/** A heading's anchor as GitHub makes it, so that one link works there and here. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, '')
    .replaceAll(' ', '-');
}
