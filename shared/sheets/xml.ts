import { XMLParser } from 'fast-xml-parser';

const BATCH_LENGTH = 256 * 1024;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  removeNSPrefix: true,
  parseTagValue: false,
  trimValues: false,
  // A file's own entity definitions could expand past the size limit.
  processEntities: false,
});

function member(node: unknown, key: string): unknown {
  return typeof node === 'object' && node !== null ? Reflect.get(node, key) : undefined;
}

function unescaped(text: string): string {
  return text
    .replace(/&(#?\w+);/g, (whole, name: string) =>
      name.startsWith('#') ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? whole),
    )
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, '\n');
}

export function parseXml(xml: string): unknown {
  return parser.parse(xml);
}

/** Every element at the end of a path of names. */
export function elements(node: unknown, ...path: string[]): unknown[] {
  return path.reduce<unknown[]>((nodes, name) => nodes.flatMap((each) => member(each, name) ?? []), [node]);
}

export function attribute(node: unknown, name: string): string {
  const value = member(node, `@${name}`);
  return typeof value === 'string' ? unescaped(value) : '';
}

export function textAt(node: unknown, ...path: string[]): string {
  return elements(node, ...path)
    .map((each) => (typeof each === 'string' ? each : member(each, '#text')))
    .map((text) => (typeof text === 'string' ? unescaped(text) : ''))
    .join('');
}

/** Parses a long list piece by piece: a tree of a whole sheet would fill memory and freeze the till. */
export async function* batchesOf(xml: string, list: string, item: string): AsyncGenerator<unknown[]> {
  const opening = new RegExp(`<(\\w+:)?${list}(\\s[^<>]*)?/?>`).exec(xml);
  if (!opening) throw new Error(`No ${list} element`);
  if (opening[0].endsWith('/>')) return;
  const prefix = opening[1] ?? '';
  const end = xml.lastIndexOf(`</${prefix}${list}>`);
  if (end < 0) throw new Error(`The ${list} element is cut short`);
  const closing = `</${prefix}${item}>`;
  for (let from = opening.index + opening[0].length; from < end;) {
    const next = xml.indexOf(closing, from + BATCH_LENGTH);
    const to = next < 0 ? end : next + closing.length;
    yield elements(parseXml(`<list>${xml.slice(from, to)}</list>`), 'list', item);
    from = to;
    if (from < end) await new Promise((resolve) => setTimeout(resolve));
  }
}
