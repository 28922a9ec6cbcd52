import { type ErasurePlan, erasurePlanSchema } from '@shared/host/storage';
import { Refusal } from '@shared/refusal';
import { z } from 'zod';
import type { Books, RunOptions } from '../db/books';
import { guarded } from '../db/command';
import { finishErasures } from '../db/housekeeping';
import { newId } from '../db/ids';
import { PERSONAL_FIELDS } from '../db/tables';
import { erasureOf, settledSubjects, unlinkedOrderIds } from '../queries/erasure';

const recordErasure = guarded(
  'owner',
  'eraseCustomer',
  z.object({ plan: erasurePlanSchema, unlinked: z.array(z.string()) }),
  async (ledger, { plan, unlinked }) => {
    // A sale may have been made while the journal was being searched.
    const subjects = await settledSubjects(ledger.tables, plan.customers, unlinked);
    await ledger.erase({
      ...plan,
      id: newId(),
      at: ledger.context.at,
      subjects: [...new Set([...subjects, ...plan.subjects])],
      fields: PERSONAL_FIELDS,
    });
  },
);

/** Repeats the journal search until it finds no more duplicates that were merged into the customer. */
async function planFor(books: Books, customers: string[], unlinked: string[]): Promise<ErasurePlan> {
  const { db, host, book, backfill } = books;
  const subjects = await backfill.whenComplete(() => settledSubjects(db, customers, unlinked));
  const plan = await host('planErasure', { book, scope: { customers, subjects, fields: PERSONAL_FIELDS } });
  return plan.customers.length > customers.length ? planFor(books, plan.customers, unlinked) : plan;
}

/**
 * Erases a customer's personal details from the books, and resolves once this computer's files are erased too. It can be
 * run again, to cover an order that another till took before it received the erasure.
 */
export async function eraseCustomer(
  books: Books,
  customerId: string,
  options: RunOptions = {},
): Promise<void> {
  const { db } = books;
  const earlier = await erasureOf(db, customerId);
  if (!earlier && !(await db.customers.get(customerId))) throw new Refusal('notFound');
  const unlinked = await unlinkedOrderIds(books, customerId);
  const plan = await planFor(books, earlier?.customers ?? [customerId], unlinked);
  await books.backfill.finish();
  await books.run(recordErasure, { plan, unlinked }, options);
  await finishErasures(books);
}
