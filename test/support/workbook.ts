import { strToU8, zipSync } from 'fflate';

/** The smallest xlsx that holds these cells as text. */
export function workbookOf(rows: string[][]) {
  const escaped = (text: string) => text.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const cells = rows.map(
    (row) =>
      `<row>${row.map((text) => `<c t="inlineStr"><is><t>${escaped(text)}</t></is></c>`).join('')}</row>`,
  );
  return zipSync({
    'xl/workbook.xml': strToU8('<workbook><sheets><sheet r:id="one"/></sheets></workbook>'),
    'xl/_rels/workbook.xml.rels': strToU8(
      '<Relationships><Relationship Id="one" Type="x/worksheet" Target="one.xml"/></Relationships>',
    ),
    'xl/one.xml': strToU8(`<worksheet><sheetData>${cells.join('')}</sheetData></worksheet>`),
  });
}
