import type { ImportKind } from '@shared/importing/fields';
import type { Mapping } from '@shared/importing/mapping';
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
import { type Answer, SheetWorker } from './SheetWorker';

/** Batches are small because a sale has to wait for the batch that is being written. */
const BATCH_ROWS = 250;
const COMMANDS = { products: importProducts, customers: importCustomers, orders: importHistory };

export interface ImportProgress extends ImportResult {
  done: number;
}

export const NOT_BEGUN: ImportProgress = { done: 0, imported: 0, unchanged: 0, problems: [] };

/** A file being imported, held by a worker. Close it when done. */
export class ImportFile extends SheetWorker {
  constructor(readonly kind: ImportKind) {
    super();
  }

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
}
