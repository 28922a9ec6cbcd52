import { Refusal } from '@shared/refusal';
import { MAX_SHEET_BYTES, SheetError } from '@shared/sheets/sheetError';
import type { SheetCalls, SheetReply } from './worker';

export type Answer<Call extends keyof SheetCalls> = Awaited<ReturnType<SheetCalls[Call]>>;

/** A connection to a worker that reads and writes spreadsheets. Close it when done. */
export class SheetWorker {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

  close(): void {
    this.worker.terminate();
  }

  ask<Call extends keyof SheetCalls>(
    call: Call,
    request: Parameters<SheetCalls[Call]>[0],
  ): Promise<Answer<Call>> {
    return new Promise((resolve, reject) => {
      const { port1, port2 } = new MessageChannel();
      const fail = (event: ErrorEvent): void =>
        reject(new Error(event.message || 'The import worker stopped'));
      this.worker.addEventListener('error', fail, { once: true });
      port1.addEventListener('message', ({ data }: MessageEvent<SheetReply>) => {
        this.worker.removeEventListener('error', fail);
        port1.close();
        if ('value' in data) resolve(data.value as Answer<Call>);
        else if ('refusal' in data) reject(new Refusal(data.refusal.code, data.refusal.details));
        else
          reject(
            'error' in data
              ? new Error(data.error)
              : new SheetError(data.sheetError.code, data.sheetError.detail),
          );
      });
      port1.start();
      this.worker.postMessage({ call, request }, [port2]);
    });
  }
}

/** Makes one call on a temporary worker. A file that is too large is refused before it is read. */
export async function askOnce<Call extends keyof SheetCalls>(
  call: Call,
  request: Parameters<SheetCalls[Call]>[0],
): Promise<Answer<Call>> {
  if ('file' in request && request.file.size > MAX_SHEET_BYTES)
    throw new SheetError('tooLarge', MAX_SHEET_BYTES);
  const worker = new SheetWorker();
  try {
    return await worker.ask(call, request);
  } finally {
    worker.close();
  }
}
