import { z } from 'zod';
import { guarded } from '../db/command';

/** Verify does not name these findings again. The books themselves stay as they are. */
export const markReviewed = guarded(
  'settings',
  'markReviewed',
  z.object({ keys: z.array(z.string().max(600)).min(1) }),
  (ledger, { keys }) =>
    ledger.put(
      'reviews',
      keys.map((id) => ({ ...ledger.fact(), id })),
    ),
);
