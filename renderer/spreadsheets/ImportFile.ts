import type { ImportKind } from '@shared/importing/fields';
import type { Mapping } from '@shared/importing/mapping';
import { MAX_SHEET_BYTES, SheetError } from '@shared/sheets/sheetError';
import type { Shop } from '@shared/shop/shop';
import { z } from 'zod';
import { importHistory } from '../books/commands/importOrders';
import type { ImportResult, ImportTerms } from '../books/commands/importer';
import { importCustomers, importProducts } from '../books/commands/importing';
import { Books, type RunOptions } from '../books/db/books';
import type { Command } from '../books/db/command';
import { newId } from '../books/db/ids';
import { readKnown } from '../books/queries/imports';
import { readRow } from '../books/queries/rows';
import { i18n } from '../language/i18n';
import { type Answer, SheetWorker } from './SheetWorker';
import type { OpenSheet, Preview } from './worker';

/** Batches are small because a sale has to wait for the batch that is being written. */
const BATCH_ROWS = 250;
const COMMANDS = { products: importProducts, customers: importCustomers, orders: importHistory };

export interface ImportProgress extends ImportResult {
  done: number;
  /** Generated when the first batch is written. Ids sort by time, so a row with a later id was created after the import began. */
  importId: string | null;
}

export const NOT_BEGUN: ImportProgress = { done: 0, imported: 0, unchanged: 0, problems: [], importId: null };

/** A file being imported, held by a worker. Close it when done. */
export class ImportFile extends SheetWorker {
  constructor(
    private readonly books: Books,
    readonly kind: ImportKind,
    readonly name: string,
  ) {
    super();
  }

  async open(file: Blob): Promise<OpenSheet> {
    if (file.size > MAX_SHEET_BYTES) throw new SheetError('tooLarge', MAX_SHEET_BYTES);
    return this.withSavedMapping(await this.ask('open', { file, kind: this.kind }));
  }

  async choose(name: string): Promise<OpenSheet> {
    return this.withSavedMapping(await this.ask('choose', { name, kind: this.kind }));
  }

  async read(mapping: Mapping, shop: Shop): Promise<Preview> {
    const { currency, timeZone, country, pricesIncludeTax } = shop;
    const known = await readKnown(this.books, shop, this.kind);
    return this.ask('read', { mapping, shop: { currency, timeZone, country, pricesIncludeTax }, known });
  }

  cells(rows: number[]): Promise<string[][]> {
    return this.ask('cells', rows);
  }

  /** Writes what was last read, from where `start` left off, until `report` says to stop. */
  async write(
    start: ImportProgress,
    report: (progress: ImportProgress) => boolean,
    { isTrade = false, ...options }: RunOptions & { isTrade?: boolean } = {},
  ): Promise<ImportProgress> {
    const definition = COMMANDS[this.kind] as Command<z.ZodType, ImportResult>;
    const importId = start.importId ?? newId();
    const terms: ImportTerms = {
      importId,
      isTrade,
      fileName: this.name.slice(0, 200),
      saleListName: i18n.t('importing.saleList'),
    };
    let progress = start;
    const batchAt = (from: number): Promise<Answer<'batch'>> => this.ask('batch', { from, size: BATCH_ROWS });
    for (let records = await batchAt(progress.done); records.length > 0;) {
      const [{ imported, unchanged, problems }, next] = await Promise.all([
        this.books.run(definition, { ...terms, records }, options),
        batchAt(progress.done + records.length),
      ]);
      progress = {
        importId,
        done: progress.done + records.length,
        imported: progress.imported + imported,
        unchanged: progress.unchanged + unchanged,
        problems: problems.length > 0 ? [...progress.problems, ...problems] : progress.problems,
      };
      records = report(progress) ? next : [];
    }
    return progress;
  }

  private async withSavedMapping(sheet: OpenSheet): Promise<OpenSheet> {
    const saved = await readRow(this.books.db, 'importMappings', sheet.mappingId);
    if (!saved) return sheet;
    const { columns, decimalMark, isDayFirst } = saved;
    return { ...sheet, mapping: { ...sheet.mapping, columns, decimalMark, isDayFirst } };
  }
}
