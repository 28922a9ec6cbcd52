import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { barcode } from './barcode';
import type { Label, LabelPaper } from './model';
import { POINTS_PER_MILLIMETRE, rule } from './parts';

const MARGIN = 12;

const SIZES: Record<LabelPaper, [width: number, height: number]> = {
  A6: [105, 148],
  '100x150': [100, 150],
  A4x4: [105, 148.5],
};

/** Parts sit at fixed heights, so that no address can push the amount off the label. */
function labelAt(label: Label, x: number, y: number, width: number, height: number): Content[] {
  const block = (top: number, stack: Content[]): Content => ({
    columns: [{ width, stack }],
    absolutePosition: { x, y: y + top },
  });
  const line = (): Content => rule(width, '#000', 3, 0.8);
  const heading = (text: string): Content => ({ text: text.toUpperCase(), fontSize: 7 });
  const fitting = (text: string, size: number, comfortable: number): Content => ({
    text,
    fontSize: Math.min(size, size * Math.sqrt(comfortable / text.length)),
  });
  return [
    block(0, [
      {
        columns: [
          { text: label.carrier, bold: true, fontSize: 11 },
          { text: label.orderNumber, width: 'auto', bold: true, margin: [4, 2, 0, 0] },
        ],
      },
      barcode(label.code, width),
      { text: label.code, alignment: 'center', bold: true, fontSize: 11 },
    ]),
    block(88, [
      line(),
      fitting([`${label.from.heading}: ${label.from.name}`, ...label.from.details].join(' · '), 8, 130),
    ]),
    block(117, [
      line(),
      heading(label.to.heading),
      { stack: [fitting(label.to.name, 14, 30)], bold: true },
      fitting(label.to.details.join('\n'), 11.5, 115),
    ]),
    block(226, [line(), heading(label.contentsHeading), fitting(label.contents, 8.5, 120)]),
    block(270, [
      line(),
      {
        stack: [{ text: label.instructions, bold: true }, label.note],
        fontSize: Math.min(9.5, 9.5 * Math.sqrt(180 / (label.instructions + label.note).length)),
      },
    ]),
    block(height - 60, [
      line(),
      heading(label.collect.label),
      { text: label.collect.value, bold: true, fontSize: 26, alignment: 'center' },
      { text: label.mark, bold: true, alignment: 'center' },
    ]),
  ];
}

export function labelLayout(labels: readonly Label[], paper: LabelPaper): TDocumentDefinitions {
  const [width = 0, height = 0] = SIZES[paper].map((millimetres) => millimetres * POINTS_PER_MILLIMETRE);
  const across = paper === 'A4x4' ? 2 : 1;
  return {
    pageSize: { width: width * across, height: height * across },
    pageMargins: 0,
    defaultStyle: { fontSize: 9 },
    content: labels.flatMap((label, index): Content[] => {
      const slot = index % (across * across);
      const [x, y] = [(slot % across) * width + MARGIN, Math.floor(slot / across) * height + MARGIN];
      return [
        slot === 0 && index > 0 ? { text: ' ', pageBreak: 'before' } : [],
        ...labelAt(label, x, y, width - MARGIN * 2, height - MARGIN * 2),
      ];
    }),
  };
}
