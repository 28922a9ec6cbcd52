import { compact } from '../search/search';
import type { MappedSheet, SheetRow } from './sheet';
import { headingKey } from './sources';

export type Option = [name: string, value: string];

/** An option's name is in a column, or is the heading of its values. */
export type OptionColumns = { name: number | string; value: number }[];

const PLAIN_ATTRIBUTES = /^(size|kichco|kichthuoc|color|colour|mau|mausac)$/;
const NAME = /^(?:option|attribute|thuoctinh|tenthuoctinh)(?:name|ten)?(\d)(?:name|ten)?$/;
const VALUE =
  /^(?:giatrithuoctinh(\d)|(?:option|attribute|thuoctinh)(?:(\d)(?:values?|giatri)|(?:values?|giatri)(\d)))$/;
/** What other systems call the one variant of a product that has no options. */
const NO_OPTION = /^(defaulttitle|macdinh)$/;

/** The columns of each "Option 1 name" and its value, and of plain ones such as "Size". */
export function optionColumns({ names }: MappedSheet): OptionColumns {
  const keys = names.map(headingKey);
  return keys.flatMap((key, value): OptionColumns => {
    if (PLAIN_ATTRIBUTES.test(key)) return [{ name: names[value] ?? '', value }];
    const number = VALUE.exec(key)?.slice(1).find(Boolean);
    const name = keys.findIndex((other) => NAME.exec(other)?.[1] === number);
    return number ? [{ name: name < 0 ? (names[value] ?? '') : name, value }] : [];
  });
}

/** `first` is the product's first row. Most systems write the options' names only there. */
export function optionsIn(sheet: MappedSheet, row: SheetRow, columns: OptionColumns, first = row): Option[] {
  const listed = columns
    .map(({ name, value }): Option => [
      typeof name === 'string' ? name : row.cell(name) || first.cell(name) || (sheet.names[name] ?? ''),
      row.cell(value),
    ])
    .filter(([, value]) => value !== '' && (sheet.source === 'tillbook' || !NO_OPTION.test(compact(value))));
  if (listed.length > 0 || row.text('variant') === '') return listed;
  return row
    .text('variant')
    .split('|')
    .map((part): Option => {
      const [, name, value = part] = /^([^:]+):(.+)$/.exec(part) ?? [];
      return [(name ?? sheet.heading('variant')).trim(), value.trim()];
    });
}
