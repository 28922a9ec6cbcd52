import bwip from 'bwip-js/generic';
import type { CanvasElement, Content } from 'pdfmake/interfaces';

/** One dot of a 203 dpi print head. Bars of whole dots stay sharp. */
const DOT = 72 / 203;

/** Code 128, centred in a width. */
export function barcode(code: string, width: number, height = 50): Content {
  const [symbol] = bwip.raw('code128', code, {});
  const runs = symbol && 'sbs' in symbol ? symbol.sbs : [];
  const modules = runs.reduce((total, run) => total + run, 0);
  const unit = DOT * Math.max(1, Math.min(4, Math.floor(width / DOT / (modules + 12))));
  let x = (width - modules * unit) / 2;
  const bars = runs.flatMap((run, index): CanvasElement[] => {
    const left = x;
    x += run * unit;
    return index % 2 === 0 ? [{ type: 'rect', x: left, y: 0, w: run * unit, h: height, color: '#000' }] : [];
  });
  return { canvas: bars, margin: [0, 4, 0, 2] };
}
