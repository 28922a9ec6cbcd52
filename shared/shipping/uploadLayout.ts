import { z } from 'zod';

export const MAX_UPLOAD_COLUMNS = 120;
export const MAX_HEADING_ROWS = 20;
export const MAX_HEADING_LENGTH = 1000;

/** What a column of a carrier's upload can be filled with. */
export const UPLOAD_FIELDS = [
  'fixed',
  'position',
  'orderNumber',
  'recipient',
  'phone',
  'address',
  'formerAddress',
  'street',
  'ward',
  'district',
  'province',
  'formerNote',
  'goods',
  'pieces',
  'grams',
  'kilograms',
  'lengthCm',
  'widthCm',
  'heightCm',
  'value',
  'codAmount',
  'hasCod',
  'feePayer',
  'inspection',
  'note',
  'senderName',
  'senderPhone',
  'senderAddress',
] as const;
export type UploadField = (typeof UPLOAD_FIELDS)[number];

const uploadColumnSchema = z.object({
  heading: z.string().max(MAX_HEADING_LENGTH),
  field: z.enum(UPLOAD_FIELDS),
  /**
   * The carrier's words for each choice, in the order of `FEE_PAYERS`, of `INSPECTIONS`, or yes and no. A fixed column
   * has its one text, or none to stay empty.
   */
  words: z.array(z.string().max(200)).max(3),
});

export const uploadLayoutSchema = z.object({
  sheetName: z.string().min(1).max(31),
  /** The rows above the first parcel, as the template has them. */
  top: z.array(z.array(z.string().max(MAX_HEADING_LENGTH)).max(MAX_UPLOAD_COLUMNS)).max(MAX_HEADING_ROWS),
  columns: z.array(uploadColumnSchema).min(1).max(MAX_UPLOAD_COLUMNS),
});

export type UploadColumn = z.output<typeof uploadColumnSchema>;
export type UploadLayout = z.output<typeof uploadLayoutSchema>;
