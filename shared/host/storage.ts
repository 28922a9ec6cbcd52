import { z } from 'zod';
import { headsSchema } from '../journal/entry';
import { erasureSchema, erasureScopeSchema } from '../journal/erasure';
import { bookSchema } from './preferences';

export const CHECKPOINT_VERSION = 1;

/** A checkpoint's files are named by the SHA-256 of their content. */
export const fileNameSchema = z.string().regex(/^[0-9a-f]{64}$/);

const keySchema = z.union([z.string(), z.number()]);

/** When a till loads rows: before it can sell, straight after that, or last. */
export const STAGES = ['first', 'next', 'last'] as const;
export type Stage = (typeof STAGES)[number];

/** One file of rows. */
const partSchema = z.object({
  file: fileNameSchema,
  stage: z.enum(STAGES),
  /** For each table with rows in this file: the row count, and each index's lowest and highest key, if any. */
  tables: z.record(
    z.string(),
    z.object({ rows: z.number(), bounds: z.record(z.string(), z.tuple([keySchema, keySchema]).nullable()) }),
  ),
});
export type Part = z.output<typeof partSchema>;

/** What the host needs in order to restore a shop's books without reading their whole journal. */
export const overviewSchema = z.object({
  shopName: z.string(),
  lastEntryAt: z.string(),
  lastInvoice: z.string(),
  orders: z.number(),
  products: z.number(),
  customers: z.number(),
  /** The last number of each series, and each till's prefix, by id. */
  series: z.record(z.string(), z.number()),
  prefixes: z.record(z.string(), z.string()),
});
export type Overview = z.output<typeof overviewSchema>;

/** Lists a checkpoint's files, and the journal heads at which it was taken. */
export const manifestSchema = z.object({
  version: z.literal(CHECKPOINT_VERSION),
  /** The till that wrote it. */
  till: z.string(),
  heads: headsSchema,
  /** The database's version, Dexie's version, and those of the derived parts. */
  layout: z.number(),
  schema: z.number(),
  versions: z.record(z.string(), z.number().optional()),
  clock: z.number(),
  /** How many erasures have been applied to it. */
  erasures: z.number(),
  overview: overviewSchema,
  segments: z.array(z.object({ group: z.string(), from: keySchema, parts: z.array(partSchema) })),
});
export type Manifest = z.output<typeof manifestSchema>;

export function filesOf({ segments }: Pick<Manifest, 'segments'>): string[] {
  return segments.flatMap(({ parts }) => parts.map(({ file }) => file));
}

const inBook = z.object({ book: bookSchema });

export const storageRequests = {
  /** Compresses one closed file of a journal, or else one backup of version 1. */
  compressNext: inBook,
  writePart: inBook.extend({ keys: z.string(), rows: z.string() }),
  readPartKeys: inBook.extend({ files: z.array(fileNameSchema) }),
  readPartRows: inBook.extend({ file: fileNameSchema }),
  saveCheckpoint: inBook.extend({ manifest: manifestSchema }),
  readCheckpoint: inBook,
  countSinceCheckpoint: inBook,
  dropCheckpoint: inBook,
  planErasure: inBook.extend({ scope: erasureScopeSchema }),
  /** Takes every erasure in the books, and finishes any that are incomplete. */
  applyErasures: inBook.extend({ erasures: z.array(erasureSchema) }),
};

/** What a search of the journal adds to an erasure. */
export const erasurePlanSchema = erasureSchema.pick({
  customers: true,
  subjects: true,
  searched: true,
  resealed: true,
});
export type ErasurePlan = z.output<typeof erasurePlanSchema>;

export interface StorageReplies {
  compressNext: { isDone: boolean };
  writePart: string;
  readPartKeys: string[];
  readPartRows: string;
  /** A checkpoint is saved only if none of its files is missing or damaged. */
  saveCheckpoint: { missing: string[] };
  /** Null unless every file is intact and the journals contain the checkpoint's heads. */
  readCheckpoint: Manifest | null;
  /** How many entries the checkpoint lacks, and how many erasures it includes (null if there is no checkpoint). */
  countSinceCheckpoint: { entries: number; erasures: number | null };
  dropCheckpoint: void;
  planErasure: ErasurePlan;
  applyErasures: void;
}
