import type { ImportKind } from '@shared/importing/fields';
import type { Mapping } from '@shared/importing/mapping';
import { Refusal } from '@shared/refusal';
import { MAX_SHEET_BYTES, SheetError } from '@shared/sheets/sheetError';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import {
  type ImportResult,
  importCustomers,
  importHistory,
  importProducts,
} from '../books/commands/importing';
import { Books, type RunOptions } from '../books/db/books';
import type { Command } from '../books/db/command';
import type { SheetCalls, SheetReply } from './worker';

type Answer<Call extends keyof SheetCalls> = Awaited<ReturnType<SheetCalls[Call]>>;

/** Batches are small because a sale has to wait for the batch that is being written. */
const BATCH_ROWS = 250;
const COMMANDS = { products: importProducts, customers: importCustomers, orders: importHistory };

export interface ImportProgress extends ImportResult {
  done: number;
}

export const NOT_BEGUN: ImportProgress = { done: 0, imported: 0, unchanged: 0, problems: [] };

/** A file being imported, held by a worker. Close it when done. */
export class ImportFile {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });

  constructor(readonly kind: ImportKind) {}

  async open(file: Blob): Promise<Answer<'open'>> {
    if (file.size > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
    return this.ask('open', { file, kind: this.kind });
  }

  read(mapping: Mapping, { currency, timeZone, country }: Shop): Promise<Answer<'read'>> {
    return this.ask('read', { mapping, shop: { currency, timeZone, country } });
  }

  cells(rows: number[]): Promise<string[][]> {
    return this.ask('cells', rows);
  }

  /** Writes what was last read, from where `start` left off, until `report` says to stop. */
  async write(
    books: Books,
    start: ImportProgress,
    report: (progress: ImportProgress) => boolean,
    options: RunOptions = {},
  ): Promise<ImportProgress> {
    const definition = COMMANDS[this.kind] as Command<z.ZodType, ImportResult>;
    let progress = start;
    const batchAt = (from: number): Promise<Answer<'batch'>> => this.ask('batch', { from, size: BATCH_ROWS });
    for (let records = await batchAt(progress.done); records.length > 0;) {
      const [{ imported, unchanged, problems }, next] = await Promise.all([
        books.run(definition, records, options),
        batchAt(progress.done + records.length),
      ]);
      progress = {
        done: progress.done + records.length,
        imported: progress.imported + imported,
        unchanged: progress.unchanged + unchanged,
        problems: problems.length > 0 ? [...progress.problems, ...problems] : progress.problems,
      };
      records = report(progress) ? next : [];
    }
    return progress;
  }

  close(): void {
    this.worker.terminate();
  }

  private ask<Call extends keyof SheetCalls>(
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
