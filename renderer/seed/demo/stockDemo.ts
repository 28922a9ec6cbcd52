import { DEMO_PLANS } from '@resources/demo/catalogue';
import { tallyIds } from '@shared/orders/tallies';
import type { Language } from '@shared/shop/shop';
import { addHours } from '@shared/time/days';
import type { Books } from '../../books/db/books';
import type { Progress } from '../../books/db/recovery';
import { readCounts } from '../../books/queries/tallies';
import { stockPlans } from './plans';
import { type Say, fillShelves } from './shelves';
import { STORIES, playStory } from './trade';

/** False also for a demo whose making was cut short. */
export async function isStocked({ db }: Books): Promise<boolean> {
  return ((await readCounts(db, tallyIds.orders('test'))).all ?? 0) >= STORIES.length + DEMO_PLANS.length;
}

/** Builds the demo shop through the real commands, with a few days of trade that end just now. */
export async function stockDemo(books: Books, language: Language, onProgress: Progress): Promise<void> {
  const say: Say = ([vi, en]) => (language === 'vi' ? vi : en);
  const now = new Date().toISOString();
  const hoursAgo = (turn: number): number => (STORIES.length - turn) ** 1.5 * 0.6;
  onProgress(0, STORIES.length);
  const shelves = await fillShelves(books, language, say, addHours(now, -hoursAgo(-1)));
  await stockPlans(books, shelves, say, now);
  for (const turn of STORIES.keys()) {
    await playStory(books, shelves, turn, say, addHours(now, -hoursAgo(turn)));
    onProgress(turn + 1, STORIES.length);
  }
}
