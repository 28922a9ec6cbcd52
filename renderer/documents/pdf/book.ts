import type { Content, TDocumentDefinitions, TableCell } from 'pdfmake/interfaces';
import type { BookModel } from './model';
import { MUTED, TINT, pageText, watermarkOf } from './parts';

const A4 = { short: 595.28, long: 841.89 };
const MARGIN = 36;
const PADDING = 3;
const LINE = 0.4;
const MOST_UPRIGHT = 5;

export function bookLayout(model: BookModel): TDocumentDefinitions {
  const { title, seller, form, period, columns, rows, notes, signature } = model;
  const isWide = columns.length > MOST_UPRIGHT;
  const width = (isWide ? A4.long : A4.short) - 2 * MARGIN;
  const usable = width - (2 * PADDING + LINE) * columns.length - LINE;
  const rest = 1 - columns.reduce((total, { share = 0 }) => total + share, 0);
  const head = columns.map(({ heading }): TableCell => ({
    text: heading,
    bold: true,
    alignment: 'center',
    fillColor: TINT,
  }));
  const body = rows.map(({ cells, isStrong = false }) =>
    columns.map(({ isAmount }, at): TableCell => ({
      text: cells[at] ?? '',
      bold: isStrong,
      alignment: isAmount ? 'right' : 'left',
    })),
  );
  const lines = (texts: string[], bold: number): Content[] =>
    texts.map((text, at) => ({ text, bold: at === bold }));
  return {
    pageSize: 'A4',
    pageOrientation: isWide ? 'landscape' : 'portrait',
    pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 8],
    info: { title, creator: 'Tillbook' },
    defaultStyle: { fontSize: columns.length > 8 ? 7.5 : 9, lineHeight: 1.12 },
    watermark: watermarkOf(model),
    footer: (page, pages) => ({
      text: pageText(model, page, pages),
      alignment: 'right',
      fontSize: 7.5,
      margin: [MARGIN, 10],
    }),
    content: [
      {
        columns: [
          { width: width - 190, stack: lines(seller, 0) },
          { width: 190, alignment: 'center', stack: lines(form, 0) },
        ],
      },
      { text: title.toUpperCase(), bold: true, fontSize: 13, alignment: 'center', margin: [0, 14, 0, 2] },
      { stack: lines(period, -1), alignment: 'center' },
      {
        table: {
          headerRows: 1,
          dontBreakRows: true,
          widths: columns.map(({ share = rest }) => share * usable),
          body: [head, ...body],
        },
        layout: {
          hLineWidth: () => LINE,
          vLineWidth: () => LINE,
          paddingLeft: () => PADDING,
          paddingRight: () => PADDING,
        },
        margin: [0, 8],
      },
      { stack: lines(notes, -1), fontSize: 7.5, color: MUTED },
      { unbreakable: true, stack: lines(signature, 1), alignment: 'center', margin: [width - 230, 14, 0, 0] },
    ],
  };
}
