import type { PdfJob } from './pdf/model';
import type { PdfReply } from './pdf/worker';

export type PdfBytes = Uint8Array<ArrayBuffer>;

let worker: Worker | null = null;

/** Lays a PDF out in a worker, so that a long one never freezes the till. */
export function renderPdf(job: PdfJob): Promise<PdfBytes> {
  const current = (worker ??= new Worker(new URL('./pdf/worker.ts', import.meta.url), { type: 'module' }));
  return new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel();
    const fail = (event: ErrorEvent): void => {
      worker = null;
      reject(new Error(event.message || 'The PDF worker did not start'));
    };
    current.addEventListener('error', fail, { once: true });
    port1.addEventListener('message', ({ data }: MessageEvent<PdfReply>) => {
      current.removeEventListener('error', fail);
      port1.close();
      if ('bytes' in data) resolve(data.bytes);
      else reject(new Error(data.error));
    });
    port1.start();
    current.postMessage(job, [port2]);
  });
}
