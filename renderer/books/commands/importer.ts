import type { ImportKind } from '@shared/importing/fields';
import type { RowProblem } from '@shared/importing/problem';
import { Refusal } from '@shared/refusal';
import type { Moment } from '@shared/shop/moment';
import { isSameValue } from '@shared/verify/checks';
import { z } from 'zod';
import { type Command, guarded } from '../db/command';
import { Ledger } from '../db/ledger';
import { NewProducts } from './products';
import { recordImport } from './undoImport';

export interface ImportResult {
  /** Variants, customers or orders that are new or changed. */
  imported: number;
  unchanged: number;
  problems: RowProblem[];
}

/** What is the same for every batch of one import. */
export interface ImportTerms {
  importId: string;
  fileName: string;
  /** Whether a marketplace's new orders move stock and money. */
  isTrade: boolean;
  /** The name of the price list that takes sale prices. */
  saleListName: string;
}

export interface ImportBatch<Record> extends ImportTerms {
  records: Record[];
}

export function isSame(stored: object | undefined, next: object, schema: z.ZodType): boolean {
  return stored !== undefined && isSameValue(schema.safeParse(stored).data, schema.parse(next));
}

export interface Batch extends ImportTerms {
  moment: Moment;
  warn(this: void, problem: RowProblem): void;
  /** Given for independent records, whose new products can be written in one batch. */
  newProducts?: NewProducts;
}

interface Importing<Record, Known> {
  kind: ImportKind;
  rowsOf(record: Record): number[];
  /** The stored row that each record is about. */
  find(ledger: Ledger, records: readonly Record[]): Promise<(Known | undefined)[]>;
  /** The ids, codes and names that the record could share with another. */
  keysOf(record: Record): string[];
  /** Imports one record and returns whether it changed anything. It must refuse before writing, since the batch still commits. */
  take(ledger: Ledger, record: Record, known: Known | undefined, batch: Batch): Promise<boolean>;
}

/** For each record's keys, whether no other record has any of them. */
function areIndependent(keyLists: readonly string[][]): boolean[] {
  const counts = new Map<string, number>();
  for (const name of keyLists.flatMap((names) => [...new Set(names)]))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return keyLists.map((names) => names.every((name) => name === '' || counts.get(name) === 1));
}

/** Builds an import command. Its input is trusted, as Tillbook's readers make it, but each row is validated before writing. */
export function importer<Record, Known extends { id: string }>(
  name: string,
  kind: Importing<Record, Known>,
): Command<z.ZodType<ImportBatch<Record>, ImportBatch<Record>>, ImportResult> {
  const command = guarded(
    'catalogue',
    name,
    z.custom<ImportBatch<Record>>(),
    async (ledger, { records, ...terms }) => {
      const moment = await ledger.moment();
      const warn = (problem: RowProblem): void => void result.problems.push(problem);
      const result: ImportResult = { imported: 0, unchanged: 0, problems: [] };
      const take = async (
        record: Record,
        known: Known | undefined,
        newProducts?: NewProducts,
      ): Promise<void> => {
        const rows = kind.rowsOf(record);
        try {
          const outcome = (await kind.take(ledger, record, known, { ...terms, moment, warn, newProducts }))
            ? 'imported'
            : 'unchanged';
          result[outcome] += rows.length;
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          const refusal = { code: error.code, details: error.details };
          result.problems.push(...rows.map((row) => ({ row, code: 'refused' as const, refusal })));
        }
      };

      // Independent records are imported in parallel. The rest go one by one in the file's order, so each sees those before it.
      const known = await kind.find(ledger, records);
      const isIndependent = areIndependent(
        records.map((record, index) => [known[index]?.id ?? '', ...kind.keysOf(record)]),
      );
      const newProducts = new NewProducts(ledger, moment.shop.currency);
      await Promise.all(
        records.flatMap((record, index) =>
          isIndependent[index] ? [take(record, known[index], newProducts)] : [],
        ),
      );
      newProducts.write();
      for (const record of records.filter((_, index) => !isIndependent[index]))
        await take(record, (await kind.find(ledger, [record]))[0]);
      if (result.imported > 0)
        await recordImport(ledger, { ...terms, kind: kind.kind, count: result.imported });
      return { ...result, problems: result.problems.toSorted((a, b) => a.row - b.row) };
    },
  );
  // Problems may quote a customer's name or phone, so they are left out of the journal.
  return { ...command, anonymize: (result) => ({ ...result, problems: [] }) };
}
