import Papa from 'papaparse';
import { cleanRow } from './cells';
import { MAX_ROW_NUMBER, MAX_SHEET_CELLS, MAX_SHEET_ROWS, SheetError } from './sheetError';

/** Tabs and semicolons come first so that they win a tie, because prose and amounts also contain commas. */
const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 64 * 1024;

/** The parser sees a quote only right after a delimiter, and would split `a, "b, c"` and `="1,5"`. */
function tightenQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "') && !text.includes('="')) return text;
  const mark = `[${delimiter}\\n]`;
  const field = new RegExp(`(?<=^|${mark}) *(=?)"([^"]*(?:""[^"]*)*)" *(?=${mark}|$)`, 'g');
  return text.replace(field, (_, equals: string, body: string) => (equals ? `"=""${body}"""` : `"${body}"`));
}

function parse(text: string, delimiter: string, rowLimit: number): Papa.ParseResult<string[]> {
  // The fast mode would split the whole text into lines before it looked at the limit.
  const options = { delimiter, newline: '\n', preview: rowLimit, fastMode: false } as const;
  return Papa.parse<string[]>(tightenQuotes(text, delimiter), options);
}

/** The parser's own guess is misled by title rows and by decimal commas. */
function delimiterOf(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE_LENGTH);
  const scores = DELIMITERS.map((delimiter) => {
    const { data, errors } = parse(sample, delimiter, 200);
    const rowsByWidth = new Map<number, number>();
    const split = data.filter((row) => row.length > 1);
    for (const { length } of split) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    const strayQuotes = errors.some(({ code }) => code === 'InvalidQuotes');
    const score = split.length + Math.max(0, ...rowsByWidth.values());
    // Tabs that only pad cells, to keep them as text, are not delimiters: they leave most of the row unsplit.
    const padding = delimiter === '\t' && split.every((row) => row.some((cell) => /[,;]$/.test(cell)));
    return strayQuotes || padding ? score / 4 : score;
  });
  const best = Math.max(...scores);
  return (best > 0 ? DELIMITERS[scores.indexOf(best)] : undefined) ?? ',';
}

function occursMoreThan(text: string, mark: string, limit: number): boolean {
  if (text.length <= limit) return false;
  let at = -1;
  for (let count = 0; count <= limit; count += 1) {
    at = text.indexOf(mark, at + 1);
    if (at < 0) return false;
  }
  return true;
}

export function readDelimited(source: string): string[][] {
  const lines = source.replace(/\r\n?/g, '\n').trimEnd();
  // Excel hides this line, so it takes no row number.
  const declared = /^"?sep=([\t;,|:~])"?[\t;, ]*(\n|$)/i.exec(lines);
  const text = lines.slice(declared?.[0].length ?? 0);
  const delimiter = declared?.[1] ?? delimiterOf(text);
  if (!text.includes('"') && occursMoreThan(text, '\n', MAX_ROW_NUMBER - 1)) {
    throw new SheetError('tooManyRows', MAX_SHEET_ROWS);
  }
  if (occursMoreThan(text, delimiter, MAX_SHEET_CELLS)) throw new SheetError('tooLarge', 'cells');

  const { data, errors } = parse(text, delimiter, MAX_ROW_NUMBER + 1);
  // After a stray quote the parser runs rows together, so nothing below it can be trusted.
  const fault = errors.find(({ type }) => type === 'Quotes');
  if (fault) throw new SheetError('unclosedQuote', (fault.row ?? 0) + 1);
  if (data.length > MAX_ROW_NUMBER) throw new SheetError('tooManyRows', MAX_SHEET_ROWS);
  return data.map(cleanRow);
}
