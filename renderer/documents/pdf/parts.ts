import type { Content, CustomTableLayout, Margins, TableCell, Watermark } from 'pdfmake/interfaces';
import type { Figure, PrintModel } from './model';

export const MUTED = '#5d6764';
export const TINT = '#eef5f3';
export const ALERT = '#b3261e';

export const POINTS_PER_MILLIMETRE = 72 / 25.4;

/** Print heads are narrower than their paper: 72 mm on an 80 mm roll, 48 mm on a 58 mm one. */
export const ROLLS = {
  '80mm': { paper: 80, printable: 72, size: 8.5 },
  '58mm': { paper: 58, printable: 48, size: 7.5 },
};

/** Text up to this length, such as an amount or a date, never wraps. Longer text would push the table off a narrow roll. */
const LONGEST_UNWRAPPED = 22;

export function padded(horizontal: number, vertical: number, columns: number): CustomTableLayout {
  return {
    hLineWidth: () => 0,
    vLineWidth: () => 0,
    paddingLeft: (index) => (index === 0 ? 0 : horizontal),
    paddingRight: (index) => (index === columns - 1 ? 0 : horizontal),
    paddingTop: () => vertical,
    paddingBottom: () => vertical,
  };
}

export function figureTable(figures: readonly Figure[], labelColor = '#000', margin: Margins = 0): Content {
  if (figures.length === 0) return [];
  const body = figures.map(({ label, value, strong = false }): TableCell[] => [
    { text: label, bold: strong, color: strong ? undefined : labelColor },
    { text: value, bold: strong, alignment: 'right', noWrap: value.length <= LONGEST_UNWRAPPED },
  ]);
  return { table: { widths: ['*', 'auto'], body }, layout: padded(2, 1.2, 2), margin };
}

/** Headings with room to sign under them. */
export function signatureBlock({ signatures }: PrintModel, size: number): Content {
  if (!signatures) return [];
  return {
    unbreakable: true,
    alignment: 'center',
    margin: [0, size * 2, 0, 0],
    columns: signatures.parties.map((text) => ({
      stack: [
        { text, bold: true },
        { text: `(${signatures.hint})`, italics: true, fontSize: size * 0.85, margin: [0, 0, 0, size * 4.5] },
      ],
    })),
  };
}

export function rule(width: number, color: string, gap: number, thickness = 0.6): Content {
  return {
    canvas: [{ type: 'line', x1: 0, y1: 0, x2: width, y2: 0, lineWidth: thickness, lineColor: color }],
    margin: [0, gap],
  };
}

export function watermarkOf({ watermark }: Pick<PrintModel, 'watermark'>): Watermark | undefined {
  return watermark ? { text: watermark, color: ALERT, opacity: 0.06, bold: true } : undefined;
}

export function pageText(model: Pick<PrintModel, 'pageLabel'>, page: number, pages: number): string {
  return model.pageLabel.replace('{page}', String(page)).replace('{pages}', String(pages));
}
