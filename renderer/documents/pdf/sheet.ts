import type { Content, TDocumentDefinitions, TableCell } from 'pdfmake/interfaces';
import { barcode } from './barcode';
import type { Party, PrintModel } from './model';
import {
  ALERT,
  MUTED,
  TINT,
  figureTable,
  padded,
  pageText,
  rule,
  signatureBlock,
  watermarkOf,
} from './parts';

const INK = '#1c2321';
const ACCENT = '#0b6b58';
const LINE = '#d9dfdd';

/** With more totals than this, the totals take the page's full width and may continue on the next page. */
const MAX_SUMS_BESIDE = 6;

const SHEETS = {
  A4: { width: 595.28, margin: 42, size: 9.5 },
  A5: { width: 419.53, margin: 26, size: 8 },
};

/** Text wraps only in columns of a fixed width; a flexible one would grow to fit the longest word. */
interface Measure {
  width: number;
  size: number;
}

function letterhead(model: PrintModel, { width, size }: Measure): Content {
  const logoSize = model.logo ? size * 6 : 0;
  const titleWidth = width * 0.38;
  const seller = [
    { text: model.seller.name, bold: true, fontSize: size * 1.45, margin: [0, 0, 0, 2] },
    ...model.seller.details.map((text) => ({ text, color: MUTED })),
  ] satisfies Content[];
  return {
    columns: [
      ...(model.logo
        ? [
            {
              width: logoSize + size,
              stack: [{ image: model.logo, fit: [logoSize, logoSize] }],
            } satisfies Content & { width: number },
          ]
        : []),
      { width: width - titleWidth - logoSize - size * 2, stack: seller },
      { width: '*', text: '' },
      {
        width: titleWidth,
        alignment: 'right',
        stack: [
          { text: model.title.toUpperCase(), bold: true, fontSize: size * 1.6, color: ACCENT },
          { text: model.number, bold: true, fontSize: size * 1.3, margin: [0, 0, 0, 3] },
          ...model.facts.map(({ label, value }) => ({ text: `${label}: ${value}`, color: MUTED })),
          ...model.marks.map((text) => ({ text, bold: true, color: ALERT })),
        ],
      },
    ],
  };
}

function partyBlock(
  { heading, name, details }: Party,
  { width, size }: Measure,
): Content & { width: number } {
  return {
    width,
    stack: [
      { text: heading.toUpperCase(), bold: true, fontSize: size * 0.85, color: ACCENT },
      { text: name, bold: true, fontSize: size * 1.1 },
      ...details.map((text) => ({ text, color: MUTED })),
    ],
  };
}

function lineTable({ columns, rows }: PrintModel, { width, size }: Measure): Content {
  const padding = size * 0.45;
  const usable = width - padding * 2 * columns.length;
  const rest = 1 - columns.reduce((total, { share = 0 }) => total + share, 0);
  const head = columns.map(({ heading, align }): TableCell => ({
    text: heading,
    alignment: align,
    bold: true,
    color: ACCENT,
    fillColor: TINT,
  }));
  const body = rows.map(({ cells, details }) =>
    columns.map(({ share, align, isTickBox }, index): TableCell => {
      if (isTickBox)
        return {
          canvas: [
            { type: 'rect', x: 0, y: 0.5, w: size * 1.15, h: size * 1.15, lineWidth: 0.7, lineColor: INK },
          ],
        };
      const cell = { text: cells[index] ?? '', alignment: align };
      return share
        ? cell
        : { stack: [cell, ...details.map((text) => ({ text, color: MUTED, fontSize: size * 0.85 }))] };
    }),
  );
  return {
    table: {
      headerRows: 1,
      dontBreakRows: true,
      widths: columns.map(({ share = rest }) => share * usable),
      body: [head, ...body],
    },
    layout: {
      ...padded(padding, size * 0.42, 0),
      paddingLeft: () => padding,
      hLineWidth: (index) => (index > 1 ? 0.5 : 0),
      hLineColor: LINE,
    },
    margin: [0, size * 1.3, 0, size],
  };
}

function taxTable({ taxes }: PrintModel, { size }: Measure): Content {
  if (!taxes) return [];
  const cells = (row: string[], color: string): TableCell[] =>
    row.map((text, index) => ({ text, color, alignment: index === 0 ? 'left' : 'right' }));
  return {
    table: {
      widths: ['auto', '*', '*'],
      body: [cells(taxes.headings, MUTED), ...taxes.rows.map((row) => cells(row, INK))],
    },
    layout: { ...padded(3, 1.5, 3), hLineWidth: (index) => (index === 1 ? 0.5 : 0), hLineColor: LINE },
    fontSize: size * 0.9,
    margin: [0, 0, 0, size * 1.4],
  };
}

function transferBlock({ transfer }: PrintModel, { width, size }: Measure): Content {
  if (!transfer) return [];
  const side = 90;
  return {
    columns: [
      { width: side, qr: transfer.payload, fit: side, eccLevel: 'M' },
      {
        width: width - side - size,
        stack: [
          { text: transfer.heading, bold: true, color: ACCENT },
          ...transfer.details.map((text) => ({ text })),
        ],
      },
    ],
    columnGap: size,
  };
}

function closing(model: PrintModel, { width, size }: Measure): Content {
  const [left, right] = [width * 0.52, width * 0.43];
  const total: Content = {
    table: {
      widths: ['*', 'auto'],
      body: [
        [
          { text: model.total.label, margin: [0, size * 0.25, 0, 0] },
          { text: model.total.value, fontSize: size * 1.45, noWrap: true },
        ],
      ],
    },
    layout: padded(2, 1, 2),
    bold: true,
    color: ACCENT,
  };
  if (model.sums.length > MAX_SUMS_BESIDE && !model.transfer && !model.inWords)
    return [
      figureTable(model.sums, MUTED),
      rule(width, ACCENT, 3, 1),
      total,
      figureTable(model.settlement, MUTED, [0, 3, 0, 0]),
    ];
  const words: Content = model.inWords ? { text: model.inWords, italics: true, margin: [0, 0, 0, size] } : [];
  return {
    unbreakable: true,
    columns: [
      {
        width: left,
        stack: [words, taxTable(model, { width: left, size }), transferBlock(model, { width: left, size })],
      },
      { width: '*', text: '' },
      {
        width: right,
        stack: [
          figureTable(model.sums, MUTED),
          rule(right, ACCENT, 3, 1),
          total,
          figureTable(model.settlement, MUTED, [0, 3, 0, 0]),
          model.code ? { stack: [barcode(model.code, right, 22)], margin: [0, 8, 0, 0] } : [],
        ],
      },
    ],
  };
}

export function sheetLayout(model: PrintModel, paper: keyof typeof SHEETS): TDocumentDefinitions {
  const { width: pageWidth, margin, size } = SHEETS[paper];
  const measure = { width: pageWidth - margin * 2, size };
  const half = { width: measure.width / 2 - size, size };
  const small = { fontSize: size * 0.8, color: MUTED };
  const running = [model.seller.name, `${model.title} ${model.number}`, ...model.marks].join('  ·  ');
  return {
    pageSize: paper,
    pageMargins: [margin, margin + size, margin, margin + size * 1.5],
    defaultStyle: { fontSize: size, color: INK, lineHeight: 1.12 },
    watermark: watermarkOf(model),
    header: (page) =>
      page === 1 ? '' : { text: running, ...small, margin: [margin, margin * 0.55, margin, 0] },
    footer: (page, pages) => ({
      columns: [{ text: model.smallPrint }, { text: pageText(model, page, pages), width: 'auto' }],
      columnGap: size,
      ...small,
      margin: [margin, size, margin, 0],
    }),
    content: [
      letterhead(model, measure),
      rule(measure.width, ACCENT, size, 1),
      model.parties.length > 0
        ? { columns: model.parties.map((party) => partyBlock(party, half)), columnGap: size * 2 }
        : [],
      lineTable(model, measure),
      closing(model, measure),
      ...model.notes.map((text): Content => ({ text, margin: [0, size, 0, 0] })),
      signatureBlock(model, size),
      model.footer
        ? { text: model.footer, alignment: 'center', color: MUTED, margin: [0, size * 2, 0, 0] }
        : [],
    ],
  };
}
