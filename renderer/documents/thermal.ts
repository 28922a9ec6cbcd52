import type { HostRequest } from '@shared/host/contract';
import { Refusal, found } from '@shared/refusal';
import { toBase64 } from '../host/base64';
import { host } from '../host/host';
import { usePreferences } from '../host/preferences';
import { type DrawnPage, drawPages } from './pages';
import type { PdfBytes } from './renderPdf';

const DOTS_PER_INCH = 203;
const WIDEST_ROLL = 81;

/** Thin strokes come out grey, and would vanish if only the darker half counted as black. */
const LIGHTEST_BLACK = 170;

type RasterPage = HostRequest<'printRaster'>['pages'][number];

/** The middle of the page, as wide as the print head, at one bit a dot. */
async function rasterOf({ canvas, width: millimetres }: DrawnPage): Promise<RasterPage> {
  const width = millimetres > 60 ? 576 : 384;
  const { height } = canvas;
  const { data } = found(canvas.getContext('2d')).getImageData(
    Math.round((canvas.width - width) / 2),
    0,
    width,
    height,
  );
  const bits = new Uint8Array((width * height) / 8);
  for (let dot = 0; dot < width * height; dot += 1) {
    if ((data[dot * 4 + 1] ?? 255) < LIGHTEST_BLACK)
      bits[dot >> 3] = (bits[dot >> 3] ?? 0) | (0x80 >> (dot & 7));
  }
  return { width, height, base64: await toBase64(new Blob([bits])) };
}

let queue: Promise<unknown> = Promise.resolve();

/** A printer takes one connection at a time. A failed job is not repeated: half of it may be on paper. */
function send(pages: RasterPage[], opensDrawer: boolean): Promise<void> {
  const address = usePreferences.getState().networkPrinter;
  const sent = queue.then(() => host('printRaster', { address, pages, openDrawer: opensDrawer }));
  queue = sent.catch(() => undefined);
  return sent.catch(() => {
    throw new Refusal('printFailed', { context: 'network', address });
  });
}

/** Sends roll-sized PDFs to the network printer. False when there is none, or they are for a sheet. */
export async function printedOnRoll(pdfs: readonly PdfBytes[]): Promise<boolean> {
  if (usePreferences.getState().networkPrinter === '') return false;
  const pages: RasterPage[] = [];
  for (const pdf of pdfs) {
    for await (const page of drawPages(pdf, DOTS_PER_INCH)) {
      if (page.width > WIDEST_ROLL) return false;
      pages.push(await rasterOf(page));
    }
  }
  await send(pages, false);
  return true;
}

export async function openDrawer(): Promise<void> {
  const { networkPrinter, cashDrawer } = usePreferences.getState();
  if (networkPrinter !== '' && cashDrawer) await send([], true);
}
