export type SheetRows = readonly (readonly string[])[];

/** The one sheet of a text file has no name. */
export interface Sheet {
  name: string;
  isHidden: boolean;
  rows: string[][];
}

function cleanCell(raw: string): string {
  const text = raw
    .replace(/[\u200b\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim();
  const formula = /^="([^"]*)"$/.exec(text);
  // An apostrophe that is closed again is a quotation mark, not a spreadsheet's mark for text.
  const marked = /^'['=+\-@]/.test(text) || (text.startsWith("'") && !/.'(\s|$)/.test(text));
  return (formula?.[1] ?? (marked ? text.slice(1) : text)).trim().normalize('NFC');
}

/** The line of backticks around a table that was copied from a chat or from Markdown. */
const CODE_FENCE = /^`{3,}\w*$/;

export function cleanRow(raw: readonly string[]): string[] {
  const cells = raw.map((cell) => cell && cleanCell(cell));
  cells.length = cells.findLastIndex(Boolean) + 1;
  return cells.length === 1 && CODE_FENCE.test(cells[0] ?? '') ? [] : cells;
}
