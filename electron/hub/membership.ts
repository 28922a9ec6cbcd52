import { statSync } from 'node:fs';
import { z } from 'zod';

export const membershipSchema = z.object({
  /** Identifies this folder on this disk, so that a copy of the folder can be detected. */
  place: z.string(),
  /**
   * Maps each released till to the till that released it. It is kept here too, in case the hub is restored
   * from an old dump.
   */
  closed: z.record(z.string(), z.string()).default({}),
  stopped: z.enum(['forked', 'released']).nullable().default(null),
});
export type Membership = z.output<typeof membershipSchema>;

/** The identity leaves out the computer's name, because people rename computers and a Mac renames itself. */
export function folderIdentity(folder: string): string {
  const { ino, birthtimeMs } = statSync(folder);
  return [ino, birthtimeMs].join('|');
}

/** Earlier releases prefixed the identity with the computer's name, so only the last two parts are compared. */
export function isCopy({ place }: Membership, folder: string): boolean {
  return place.split('|').slice(-2).join('|') !== folderIdentity(folder);
}
