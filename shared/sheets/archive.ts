import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { MAX_SHEET_BYTES, SheetError } from './sheetError';

/** OpenDocument can repeat a filled cell any number of times in a few bytes. */
const MAX_REPEATED_CELLS = 5_000_000;
const PARTS = /\.(xml|rels|bin)$|^mimetype$/i;
const TYPES = '[Content_Types].xml';
const SPREADSHEET = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const USUAL_TYPES = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Override PartName="/xl/sharedStrings.xml" ContentType="${SPREADSHEET}.sharedStrings+xml"/></Types>`;

export function checkRepeats(content: string): void {
  let [cells, rows] = [0, 1];
  for (const [tag, name] of content.matchAll(/<table:table-(row|cell)\b[^<>]*>/g)) {
    const repeats = Number(/-repeated=["'](\d+)/.exec(tag)?.[1] ?? 1);
    if (name === 'row') rows = repeats;
    else if (!tag.endsWith('/>') || tag.includes('value-type')) cells += rows * repeats;
    if (cells > MAX_REPEATED_CELLS) throw new SheetError('tooLarge', 'cells');
  }
}

/** The library would read a sheet that is cut short as if it ended there. */
function checkEnd(name: string, part: Uint8Array): void {
  if (!/worksheets\/[^/]+\.xml$/i.test(name)) return;
  // Without its zero bytes, the markup of a UTF-16 sheet reads as ASCII too.
  const end = strFromU8(part.subarray(-2000), true).replaceAll('\0', '');
  if (!/worksheet(\s[^<>]*\/)?>/.test(end.replace(/<(\w+:)?worksheet>/, '')))
    throw new SheetError('unreadable', 'damaged');
}

/**
 * Repacks a zipped workbook without compression or pictures. No part is inflated beyond its declared size here, so the
 * workbook library never gets one that is larger than the limit.
 */
export function checkedArchive(zip: Uint8Array): { bytes: Uint8Array; isOpenDocument: boolean } {
  let total = 0;
  unzipSync(zip, {
    filter: ({ originalSize, size }) => {
      total += Math.max(originalSize, size);
      if (total > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
      return false;
    },
  });
  const parts = Object.fromEntries(
    Object.entries(unzipSync(zip, { filter: ({ name }) => PARTS.test(name) })).map(([name, part]) => [
      name.replaceAll('\\', '/').replace(/^\//, ''),
      part,
    ]),
  );
  const content = parts['content.xml'];
  if (content) checkRepeats(strFromU8(content, true));
  else if (Object.keys(parts).some((name) => /workbook\d*\.(xml|bin)$/i.test(name)))
    parts[TYPES] ??= strToU8(USUAL_TYPES);
  else throw new SheetError('unreadable', 'notASheet');
  for (const [name, part] of Object.entries(parts)) checkEnd(name, part);
  return { bytes: zipSync(parts, { level: 0 }), isOpenDocument: content !== undefined };
}
