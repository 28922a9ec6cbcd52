import { z } from 'zod';
import { erasureSchema } from '../journal/erasure';
import type { Instant } from '../time/days';
import { bookSchema } from './preferences';

export const BACKUP_EXTENSION = 'tillbook';

export type BackupReason = 'daily' | 'manual' | 'migration' | 'restore';

export interface AutomaticBackup {
  name: string;
  at: Instant;
  reason: BackupReason;
  bytes: number;
}

export interface BackupStatus {
  automatic: AutomaticBackup[];
  secondFolder: string;
  /** When a backup was last copied outside the data folder, to the second folder or as an export. */
  outsideAt: Instant | null;
  /** Why the last automatic backup, or its copy, failed. */
  failure: { code: string; detail: string } | null;
}

/** What a backup holds, once all of it has been read and checked. */
export interface BackupContents {
  shopName: string;
  lastEntryAt: Instant;
  entries: number;
  orders: number;
  products: number;
  customers: number;
  lastInvoice: string;
  /** Whether this computer's journal has the document numbers used since the backup. */
  continuesSeries: boolean;
}

/** What a till inherits when it replaces another, as after a restore. */
export const successionSchema = z.object({
  of: z.string(),
  /** The last number of each kind and mode, if the journal had them. */
  series: z.record(z.string(), z.number()).nullable(),
  prefix: z.string().nullable(),
  /** Erasures that may have been made after the backup. */
  erasures: z.array(erasureSchema).optional(),
});
export type Succession = z.output<typeof successionSchema>;

const passphrase = z.string().max(500);

export const backupRequests = {
  readBackups: z.object({}),
  /** A daily backup is made only if there is none from the last day and the books have changed. */
  backUp: z.object({ reason: z.enum(['daily', 'manual', 'migration']) }),
  setSecondFolder: z.object({ path: z.string().max(1000) }),
  chooseFolder: z.object({}),
  exportBackup: z.object({ passphrase }),
  readExport: z.object({ offset: z.number().int().min(0) }),
  uploadBackup: z.object({ offset: z.number().int().min(0), base64: z.base64() }),
  /** An automatic backup by its name, the newest one in a second folder, or else the uploaded file. */
  inspectBackup: z.object({
    name: z
      .string()
      .regex(/^[\w.-]+$/)
      .nullable(),
    folder: z.string().max(1000).optional(),
    passphrase,
  }),
  /** Restores what was last inspected. */
  restoreBackup: z.object({}),
  repairJournal: z.object({
    book: bookSchema,
    till: z.string(),
    sequence: z.number().int().min(1),
    lines: z.array(z.string()),
  }),
};

export interface BackupReplies {
  readBackups: BackupStatus;
  backUp: void;
  setSecondFolder: void;
  chooseFolder: string | null;
  /** The desktop app has already asked where to save the file. A browser fetches it with `readExport`. */
  exportBackup: { name: string };
  readExport: string;
  uploadBackup: void;
  inspectBackup: BackupContents;
  restoreBackup: void;
  repairJournal: { repaired: boolean };
}
