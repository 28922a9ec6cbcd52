import type { TransferPage } from '@shared/online/reports';
import { SECOND } from '@shared/online/timing';
import type { Day } from '@shared/time/days';
import { recordTransfers } from '../books/commands/transfers';
import { BY_SYSTEM, Books } from '../books/db/books';
import { readShop } from '../books/queries/rows';
import { onlineFor } from '../host/online';

/**
 * Fetches the bank's transfers again from a day, and returns how many were read and how many were new. It does not move
 * the outbox's cursor, so starting after the cursor cannot make the outbox skip transfers.
 */
export async function readTransfersAgain(
  books: Books,
  from: Day,
  onProgress?: (read: number) => void,
): Promise<{ read: number; added: number }> {
  const { mode, bankAccount: payTo } = await readShop(books.db);
  const counts = { read: 0, added: 0 };
  for (let after: string | null = null; ;) {
    const page: TransferPage = await onlineFor(books, mode)('listTransfers', { after, from, payTo });
    counts.added += await books.run(recordTransfers, { mode, transfers: page.transfers }, BY_SYSTEM);
    counts.read += page.transfers.length;
    if (!page.hasMore) return counts;
    after = page.last;
    onProgress?.(counts.read);
    // SePay allows three requests a second.
    await new Promise((resolve) => setTimeout(resolve, SECOND / 2));
  }
}
