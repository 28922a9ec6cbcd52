import pdfMake from 'pdfmake/build/pdfmake';
import { definitionOf } from './definition';
import type { PdfJob } from './model';

export type PdfReply = { bytes: Uint8Array<ArrayBuffer> } | { error: string };

async function render(job: PdfJob): Promise<PdfReply> {
  try {
    const pdf = pdfMake.createPdf(await definitionOf(job));
    return { bytes: new Uint8Array(await pdf.getBuffer()) };
  } catch (error) {
    return { error: String(error) };
  }
}

self.addEventListener('message', ({ data, ports: [port] }: MessageEvent<PdfJob>) => {
  void render(data).then((reply) => port?.postMessage(reply));
});
