import { XMLParser } from 'fast-xml-parser';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const parser = new XMLParser({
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
    .replace(/\r\n?/g, '\n');
}

export function parseXml(xml: string): unknown {
  return parser.parse(xml);
}

/** Every element at the end of a path of names. */
export function elements(node: unknown, ...path: string[]): unknown[] {
  return path.reduce<unknown[]>((nodes, name) => nodes.flatMap((each) => member(each, name) ?? []), [node]);
}

export function textAt(node: unknown, ...path: string[]): string {
  return elements(node, ...path)
    .map((each) => (typeof each === 'string' ? each : member(each, '#text')))
    .map((text) => (typeof text === 'string' ? unescaped(text) : ''))
    .join('');
}
