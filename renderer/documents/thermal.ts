import type { HostRequest } from '@shared/host/contract';
import { serialQueue } from '@shared/queue';
import { Refusal, found } from '@shared/refusal';
import { toBase64 } from '../host/base64';
import { HostError, host } from '../host/host';
import { usePreferences } from '../host/preferences';
import { type DrawnPage, drawPages } from './pages';
import { ROLLS } from './pdf/parts';
import { onPrintHead, rollOf } from './printHead';
import type { PdfBytes } from './renderPdf';

const DOTS_PER_INCH = 203;
const DOTS_PER_MILLIMETRE = 8;

/** The brightness threshold for black. Thin strokes render grey, and would vanish with a threshold at the midpoint. */
const LIGHTEST_BLACK = 170;

type RasterPage = HostRequest<'printRaster'>['pages'][number];

/** A page at one bit a dot. */
async function rasterOf({ canvas }: DrawnPage): Promise<RasterPage> {
  const { width, height } = canvas;
  const { data } = found(canvas.getContext('2d')).getImageData(0, 0, width, height);
  const bits = new Uint8Array((width * height) / 8);
  for (let dot = 0; dot < width * height; dot += 1) {
    if ((data[dot * 4 + 1] ?? 255) < LIGHTEST_BLACK)
      bits[dot >> 3] = (bits[dot >> 3] ?? 0) | (0x80 >> (dot & 7));
  }
  return { width, height, base64: await toBase64(new Blob([bits])) };
}

const queue = serialQueue();

function receiptPrinter(): HostRequest<'printRaster'>['to'] | null {
  const { usbPrinter, networkPrinter } = usePreferences.getState();
  if (usbPrinter !== '') return { queue: usbPrinter };
  return networkPrinter === '' ? null : { address: networkPrinter };
}

/** A printer takes one connection at a time. A failed job is not repeated: half of it may be on paper. */
function send(pages: RasterPage[], opensDrawer: boolean): Promise<void> {
  const to = found(receiptPrinter());
  const sent = queue(() => host('printRaster', { to, pages, openDrawer: opensDrawer }));
  return sent.catch((error: unknown) => {
    const detail = error instanceof HostError ? error.detail : String(error);
    throw new Refusal('printFailed', 'address' in to ? { context: 'network', ...to } : { detail });
  });
}

/** Sends roll-sized PDFs to the receipt printer. False when there is none, or they are for a sheet or a label. */
export async function printedOnRoll(pdfs: readonly PdfBytes[]): Promise<boolean> {
  if (!receiptPrinter()) return false;
  const { paper, printerDots } = usePreferences.getState();
  const head =
    printerDots === 'auto'
      ? ROLLS[paper === '58mm' ? paper : '80mm'].printable * DOTS_PER_MILLIMETRE
      : Number(printerDots);
  const pages: RasterPage[] = [];
  for (const pdf of pdfs) {
    // A page that will be scaled is drawn finer first, which keeps its QR code readable.
    for await (const page of drawPages(pdf, DOTS_PER_INCH * (printerDots === 'auto' ? 1 : 2))) {
      const roll = rollOf(page);
      if (!roll) return false;
      pages.push(await rasterOf(onPrintHead(page, Math.min(head, roll.printable * DOTS_PER_MILLIMETRE))));
    }
  }
  await send(pages, false);
  return true;
}

export async function openDrawer(): Promise<void> {
  if (receiptPrinter() && usePreferences.getState().cashDrawer) await send([], true);
}
