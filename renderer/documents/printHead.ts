import { found } from '@shared/refusal';
import type { DrawnPage } from './pages';
import { ROLLS } from './pdf/parts';

/** The roll that a page was laid out for. Sheets and labels have none. */
export function rollOf({ width }: DrawnPage): (typeof ROLLS)[keyof typeof ROLLS] | undefined {
  return Object.values(ROLLS).find(({ paper }) => Math.abs(paper - width) < 0.5);
}

/**
 * Crops a receipt's margins, because a printer starts the page at the edge of its print head. With `dots`, the result
 * is scaled to that width in dots. A page that is not a receipt is returned unchanged.
 */
export function onPrintHead(page: DrawnPage, dots?: number): DrawnPage {
  const roll = rollOf(page);
  if (!roll) return page;
  const source = page.canvas;
  // Round the width up to whole bytes, so that a page drawn at the head's own resolution is not resampled.
  const across = Math.ceil((source.width * roll.printable) / roll.paper / 8 - 0.1) * 8;
  const canvas = document.createElement('canvas');
  canvas.width = dots ?? across;
  canvas.height = Math.round((source.height * canvas.width) / across);
  const context = found(canvas.getContext('2d'));
  context.imageSmoothingQuality = 'high';
  const left = Math.round((source.width - across) / 2);
  context.drawImage(source, left, 0, across, source.height, 0, 0, canvas.width, canvas.height);
  return { canvas, width: roll.printable, height: page.height };
}
