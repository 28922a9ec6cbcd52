import { bytesOf } from './bytes';
import { definitionOf } from './definition';
import type { PdfJob } from './model';

export type PdfReply = { bytes: Uint8Array<ArrayBuffer> } | { error: string };

async function render(job: PdfJob): Promise<PdfReply> {
  try {
    return { bytes: await bytesOf(await definitionOf(job)) };
  } catch (error) {
    return { error: String(error) };
  }
}

self.addEventListener('message', ({ data, ports: [port] }: MessageEvent<PdfJob>) => {
  void render(data).then((reply) => port?.postMessage(reply));
});
