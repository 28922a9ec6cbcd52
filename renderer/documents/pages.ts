import type * as PdfJs from 'pdfjs-dist';
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url';
import { POINTS_PER_MILLIMETRE } from './pdf/parts';
import type { PdfBytes } from './renderPdf';

export interface DrawnPage {
  canvas: HTMLCanvasElement;
  /** In millimetres. */
  width: number;
  height: number;
}

let reader: Promise<{ pdfJs: typeof PdfJs; worker: PdfJs.PDFWorker }> | null = null;

async function loadReader(): Promise<{ pdfJs: typeof PdfJs; worker: PdfJs.PDFWorker }> {
  const pdfJs = await import('pdfjs-dist/legacy/build/pdf.mjs');
  pdfJs.GlobalWorkerOptions.workerPort = new Worker(workerUrl, { type: 'module' });
  return { pdfJs, worker: pdfJs.PDFWorker.create({ port: pdfJs.GlobalWorkerOptions.workerPort }) };
}

/** Draws a PDF's pages one at a time. The preview and the printer both show these. */
export async function* drawPages(bytes: PdfBytes, dotsPerInch: number): AsyncGenerator<DrawnPage> {
  const { pdfJs, worker } = await (reader ??= loadReader());
  // pdf.js takes ownership of the buffer that it is given, so it gets a copy.
  const pdf = await pdfJs.getDocument({ data: bytes.slice(), worker, isEvalSupported: false }).promise;
  try {
    for (let number = 1; number <= pdf.numPages; number += 1) {
      const page = await pdf.getPage(number);
      const scale = dotsPerInch / 72;
      const viewport = page.getViewport({ scale });
      const canvas = document.createElement('canvas');
      [canvas.width, canvas.height] = [Math.round(viewport.width), Math.round(viewport.height)];
      // The print intent does not wait for animation frames, which stop in a hidden window.
      await page.render({ canvas, viewport, intent: 'print' }).promise;
      yield {
        canvas,
        width: viewport.width / scale / POINTS_PER_MILLIMETRE,
        height: viewport.height / scale / POINTS_PER_MILLIMETRE,
      };
    }
  } finally {
    await pdf.destroy();
  }
}

export interface PageImage extends Omit<DrawnPage, 'canvas'> {
  image: HTMLImageElement;
}

/** Pages as compressed pictures, which take a fraction of a canvas's memory. Release them when done. */
export async function* pageImages(
  bytes: PdfBytes,
  dotsPerInch: number,
  fit = (page: DrawnPage): DrawnPage => page,
): AsyncGenerator<PageImage> {
  for await (const page of drawPages(bytes, dotsPerInch)) {
    const { canvas, width, height } = fit(page);
    const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!blob) throw new Error('The page is too large to draw');
    const image = new Image();
    await new Promise((resolve, reject) => {
      image.addEventListener('load', resolve);
      image.addEventListener('error', reject);
      image.src = URL.createObjectURL(blob);
    });
    yield { image, width, height };
  }
}

export function releasePages(pages: readonly PageImage[]): void {
  for (const { image } of pages) URL.revokeObjectURL(image.src);
}
