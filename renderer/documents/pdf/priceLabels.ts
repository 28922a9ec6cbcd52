import {
  DOTS_PER_MILLIMETRE,
  LABEL_STOCKS,
  type PriceLabel,
  type PriceLabelPaper,
  QUIET_MODULES,
  shortenedName,
  symbologyOf,
} from '@shared/catalogue/priceLabels';
import bwip from 'bwip-js/generic';
import type { CanvasElement, Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { POINTS_PER_MILLIMETRE } from './parts';

const DOT = POINTS_PER_MILLIMETRE / DOTS_PER_MILLIMETRE;
/** The layout is drawn for a label this high, in points, and grows with a taller one. */
const BASE_HEIGHT = 60;
/** The width of a small letter in a name of two lines, with some to spare. */
const LETTER_WIDTH = 3.1;

/** Every bar starts on a dot of a 203 dpi head and is a whole number of dots wide, so that none prints grey. */
function bars(runs: readonly number[], left: number, width: number, height: number): CanvasElement[] {
  const modules = runs.reduce((total, run) => total + run, 0);
  const dots = Math.max(1, Math.min(3, Math.floor(width / DOT / (modules + QUIET_MODULES))));
  let dot = Math.round((left + width / 2) / DOT - (modules * dots) / 2);
  return runs.flatMap((run, index): CanvasElement[] => {
    const x = dot * DOT;
    dot += run * dots;
    // Each bar is slightly narrower than its dots, so that rounding never darkens the next dot.
    return index % 2 === 0
      ? [{ type: 'rect', x: x + 0.01, y: 0, w: run * dots * DOT - 0.02, h: height, color: '#000' }]
      : [];
  });
}

/** `skipped` leaves the first places of a part-used sheet empty. */
export function priceLabelLayout(
  labels: readonly PriceLabel[],
  paper: PriceLabelPaper,
  skipped: number,
): TDocumentDefinitions {
  const { page, label: size, across, down, gap } = LABEL_STOCKS[paper];
  const [pageWidth = 0, pageHeight = 0, width = 0, height = 0, between = 0] = [...page, ...size, gap].map(
    (length) => length * POINTS_PER_MILLIMETRE,
  );
  const [firstX, firstY] = [
    (pageWidth - across * width - (across - 1) * between) / 2,
    (pageHeight - down * height) / 2,
  ];
  // A sheet with no margins of its own needs them inside each label, since no office printer reaches the edge.
  const inset = down > 1 && firstY < 1 ? 9 : 0;
  const scale = (height - 2 * inset) / BASE_HEIGHT;
  const encoded = new Map<string, number[]>();
  const runsOf = (code: string): number[] => {
    const [symbol] = encoded.has(code) ? [] : bwip.raw(symbologyOf(code), code, {});
    if (symbol && 'sbs' in symbol) encoded.set(code, symbol.sbs);
    return encoded.get(code) ?? [];
  };

  const content = labels.flatMap(({ name, price, code }, index): Content[] => {
    const slot = (index + skipped) % (across * down);
    const [x, y] = [
      firstX + (slot % across) * (width + between),
      firstY + Math.floor(slot / across) * height + inset,
    ];
    const text = (words: string, top: number, fontSize: number, lines: number, bold = false): Content => {
      const clipped = {
        text: words,
        bold,
        fontSize: fontSize * scale,
        maxHeight: (lines + 0.1) * 1.172 * fontSize * scale,
      };
      return {
        columns: [{ width: width - 6 - 2 * inset, stack: [clipped], alignment: 'center' }],
        absolutePosition: { x: x + 3 + inset, y: y + top * scale },
      };
    };
    const isShort = name.length * 3.7 * scale < width - 6 - 2 * inset;
    return [
      slot === 0 && index > 0 ? { text: ' ', fontSize: 1, pageBreak: 'before' } : [],
      isShort
        ? text(name, 7, 7, 1)
        : text(shortenedName(name, (width - 6 - 2 * inset) / scale / LETTER_WIDTH), 3, 6.2, 2),
      { canvas: bars(runsOf(code), x, width, 19 * scale), absolutePosition: { x: 0, y: y + 19 * scale } },
      text(code, 38.5, 5.8, 1),
      text(price, 45.5, Math.min(9.5, (1.8 * (width - 6 - 2 * inset)) / scale / price.length), 1, true),
    ];
  });
  return { pageSize: { width: pageWidth, height: pageHeight }, pageMargins: 0, content };
}
