import { z } from 'zod';

export type UpdateStatus =
  /** With `noFeed`, this copy was not built to update itself. */
  | { state: 'noFeed' | 'idle' | 'checking' | 'current' }
  | { state: 'downloading'; version: string; percent: number }
  | { state: 'ready'; version: string }
  | { state: 'failed'; detail: string };

export const licenceSchema = z.object({
  name: z.string(),
  version: z.string(),
  licence: z.string(),
  text: z.string(),
});
export type Licence = z.output<typeof licenceSchema>;

const nothing = z.object({});

export const aboutRequests = {
  about: nothing,
  readLicences: nothing,
  makeReport: nothing,
  readUpdate: nothing,
  checkForUpdate: nothing,
  /** Backs the shop up, and then restarts into the version that has been downloaded. */
  installUpdate: nothing,
};

export interface AboutReplies {
  about: { shell: 'electron' | 'browser'; dataFolder: string; version: string; runtime: string };
  readLicences: Licence[];
  makeReport: string;
  readUpdate: UpdateStatus;
  checkForUpdate: void;
  installUpdate: void;
}

export const REPORT_NAME = 'tillbook-report.txt';
