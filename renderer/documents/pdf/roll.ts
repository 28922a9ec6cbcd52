import type { Content, TDocumentDefinitions, TableCell } from 'pdfmake/interfaces';
import { barcode } from './barcode';
import type { PrintModel, Row } from './model';
import { POINTS_PER_MILLIMETRE, ROLLS, figureTable, padded, pageText, rule, signatureBlock } from './parts';

/** Drivers cut off very long pages, so a longer receipt is split into pages of A4's height. */
const MAX_ROWS_ON_ONE_PAGE = 40;
const PAGE_HEIGHT = 297 * POINTS_PER_MILLIMETRE;

/** As a share of the font's size. */
const DIGIT_WIDTH = 0.57;

function rowBlock({ brief, details }: Row, size: number): Content {
  return {
    unbreakable: true,
    margin: [0, 1.5],
    stack: [
      { text: brief.name },
      ...details.map((text) => ({ text, fontSize: size * 0.9 })),
      {
        columns: [{ text: brief.working }, { text: brief.amount, width: 'auto', bold: true }],
        columnGap: size,
      },
    ],
  };
}

/** Each column is as wide as its amounts, and the type shrinks if they would not fit across the roll together. */
function taxTable(rows: readonly string[][], size: number, width: number): Content {
  const [headings = []] = rows;
  const longestWord = (column: number): number =>
    Math.max(...rows.flatMap((row) => (row[column] ?? '').split(' ')).map(({ length }) => length));
  const characters = headings.reduce((total, _heading, column) => total + longestWord(column) + 1, 0);
  const body = rows.map((row) =>
    row.map((text, index): TableCell => ({ text, alignment: index ? 'right' : 'left' })),
  );
  return {
    table: { widths: headings.map((_heading, index) => (index ? 'auto' : '*')), body },
    layout: padded(size * 0.25, 0, headings.length),
    fontSize: Math.min(size, width / characters / DIGIT_WIDTH),
  };
}

/** All black, since a thermal printer turns grey into speckle. */
export function rollLayout(model: PrintModel, paper: keyof typeof ROLLS): TDocumentDefinitions {
  const { size, ...millimetres } = ROLLS[paper];
  const width = millimetres.printable * POINTS_PER_MILLIMETRE;
  const margin = ((millimetres.paper - millimetres.printable) / 2) * POINTS_PER_MILLIMETRE;
  const isPaged = model.rows.length > MAX_ROWS_ON_ONE_PAGE;
  const line = (): Content => rule(width, '#000', 4, 0.5);
  const centred = (stack: Content[], top = 0): Content => ({
    stack,
    alignment: 'center',
    margin: [0, top, 0, 0],
  });
  const { taxes, transfer } = model;
  const running = (page: number, pages: number): Content => ({
    text: [model.number, ...model.marks, pageText(model, page, pages)].join(' · '),
    alignment: 'center',
    fontSize: size * 0.85,
    margin: [margin, 6, margin, 0],
  });

  return {
    pageSize: { width: width + margin * 2, height: isPaged ? PAGE_HEIGHT : 'auto' },
    pageMargins: [margin, isPaged ? 36 : 10, margin, 16],
    defaultStyle: { fontSize: size, lineHeight: 1.08 },
    header: isPaged ? running : undefined,
    content: [
      centred([
        model.logo ? { image: model.logo, fit: [width * 0.5, 44], margin: [0, 0, 0, 4] } : [],
        { text: model.seller.name, bold: true, fontSize: size * 1.4 },
        ...model.seller.details.map((text) => ({ text })),
      ]),
      centred(
        [
          { text: model.title.toUpperCase(), fontSize: size * 1.25 },
          { text: model.number, fontSize: size * 1.15 },
          ...model.marks.map((text) => ({ text })),
        ].map((part) => ({ ...part, bold: true })),
        7,
      ),
      figureTable(model.facts, '#000', [0, 4, 0, 0]),
      ...model.parties.map(({ heading, name, details }): Content => ({
        stack: [{ text: `${heading}: ${name}`, bold: true }, ...details.map((text) => ({ text }))],
        margin: [0, 3, 0, 0],
      })),
      line(),
      ...model.rows.map((row) => rowBlock(row, size)),
      line(),
      figureTable(model.sums),
      { stack: [figureTable([{ ...model.total, strong: true }])], fontSize: size * 1.3 },
      model.inWords ? { text: model.inWords, italics: true, margin: [0, 1, 0, 3] } : [],
      figureTable(model.settlement),
      taxes ? [line(), taxTable([taxes.headings, ...taxes.rows], size * 0.9, width)] : [],
      transfer
        ? [
            line(),
            centred([
              { text: transfer.heading, bold: true },
              { qr: transfer.payload, fit: 125, eccLevel: 'M', margin: [0, 8] },
              ...transfer.details.map((text) => ({ text })),
            ]),
          ]
        : [],
      ...model.notes.map((text): Content => ({ text, margin: [0, 5, 0, 0] })),
      signatureBlock(model, size),
      model.code ? { stack: [barcode(model.code, width, 24)], margin: [0, 4, 0, 0] } : [],
      centred(
        [
          model.footer ? { text: model.footer, margin: [0, 0, 0, 3] } : [],
          { text: model.smallPrint, fontSize: size * 0.85 },
        ],
        8,
      ),
    ],
  };
}
