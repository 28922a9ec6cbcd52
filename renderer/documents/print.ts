import { serialQueue } from '@shared/queue';
import { Refusal } from '@shared/refusal';
import { HostError, host, isDesktop } from '../host/host';
import { type PageImage, pageImages, releasePages } from './pages';
import { onPrintHead } from './printHead';
import type { PdfBytes } from './renderPdf';
import { printedOnRoll } from './thermal';

const PRINT_DOTS_PER_INCH = 300;

const queue = serialQueue();

/** Returns false when the user closed the system's dialog. */
async function send(printer: string, width: number, height: number): Promise<boolean> {
  try {
    if (isDesktop) await host('print', { printer, width, height });
    else window.print();
    return true;
  } catch (error) {
    const detail = error instanceof HostError ? error.detail : String(error);
    if (/cancel/i.test(detail)) return false;
    throw new Refusal('printFailed', { detail });
  }
}

async function printNow(
  pdfs: readonly PdfBytes[],
  printer: string,
  labelDotsPerInch?: number,
): Promise<boolean> {
  const pages: PageImage[] = [];
  const sheet = new CSSStyleSheet();
  const holder = Object.assign(document.createElement('div'), { id: 'printing' });
  try {
    for (const pdf of pdfs)
      for await (const page of pageImages(pdf, labelDotsPerInch ?? PRINT_DOTS_PER_INCH, onPrintHead))
        pages.push(page);
    const width = Math.max(...pages.map((page) => page.width));
    const height = Math.ceil(Math.max(...pages.map((page) => page.height)) - 0.05);
    // A page shrinks to the area that the printer can reach, where that is smaller.
    sheet.replaceSync(
      `@page { size: ${width}mm ${height}mm; margin: 0 } #printing img { width: min(${width}mm, 100%); max-height: min(${height - (labelDotsPerInch ? 0.3 : 1.5)}mm, 100vh - ${labelDotsPerInch ? 0.3 : 1}mm) }`,
    );
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    holder.append(...pages.map(({ image }) => image));
    document.body.append(holder);
    return await send(printer, width, height);
  } finally {
    holder.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    releasePages(pages);
  }
}

/** Prints PDFs as one job of pictures, so that no printer's code page or font can garble Vietnamese. */
export function printPdfs(
  pdfs: readonly PdfBytes[],
  printer: string,
  labelDotsPerInch?: number,
): Promise<boolean> {
  return queue(
    async () =>
      (!labelDotsPerInch && (await printedOnRoll(pdfs))) || printNow(pdfs, printer, labelDotsPerInch),
  );
}
