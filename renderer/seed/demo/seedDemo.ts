import { DEMO_PLANS } from '@resources/demo/catalogue';
import { tallyIds } from '@shared/orders/tallies';
import type { Language } from '@shared/shop/shop';
import { addHours } from '@shared/time/days';
import type { Books } from '../../books/db/books';
import type { Progress } from '../../books/db/recovery';
import { readCounts } from '../../books/queries/tallies';
import { seedBackOffice } from './backOffice';
import { type Localize, seedCatalogue } from './catalogue';
import { seedPlans } from './plans';
import { SCENARIOS, runScenario } from './trade';

/** Whether the demo is complete. It is not if seeding was interrupted. */
export async function isSeeded({ db }: Books): Promise<boolean> {
  return ((await readCounts(db, tallyIds.orders('test'))).all ?? 0) >= SCENARIOS.length + DEMO_PLANS.length;
}

/** Builds the demo shop through the real commands, with a few days of trade that end just now. */
export async function seedDemo(books: Books, language: Language, onProgress: Progress): Promise<void> {
  const localize: Localize = ([vi, en]) => (language === 'vi' ? vi : en);
  const now = new Date().toISOString();
  const hoursAgo = (turn: number): number => (SCENARIOS.length - turn) ** 1.5 * 0.6;
  onProgress(0, SCENARIOS.length);
  const catalogue = await seedCatalogue(books, language, localize, addHours(now, -hoursAgo(-1)));
  await seedBackOffice(books, catalogue, localize, addHours(now, -hoursAgo(-1)));
  await seedPlans(books, catalogue, localize, now);
  for (const turn of SCENARIOS.keys()) {
    await runScenario(books, catalogue, turn, localize, addHours(now, -hoursAgo(turn)));
    onProgress(turn + 1, SCENARIOS.length);
  }
}
