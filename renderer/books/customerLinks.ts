import { bytesToHex, randomBytes } from '@noble/hashes/utils.js';
import { TOKEN_BYTES } from '@shared/customers/link';
import type { HostReplies } from '@shared/host/contract';
import { makeCustomerLink } from './commands/customerLinks';
import type { Books, RunOptions } from './db/books';
import { afterEachWrite } from './queries/changes';
import { readShop } from './queries/rows';

/** Tells the host which links work, and returns where it serves them. */
export async function serveLinks(books: Books): Promise<HostReplies['serveCustomerPage']> {
  return books.host('serveCustomerPage', {
    linkIds: await books.db.customerLinks.toCollection().primaryKeys(),
  });
}

/** Tells the host whenever any till makes or revokes a link. A live query would accumulate every sale's keys all day. */
export function watchLinks(books: Books, onError: (error: unknown) => void): () => void {
  const tell = (): void => void serveLinks(books).catch(onError);
  tell();
  return afterEachWrite((parts) => {
    if (Object.keys(parts).some((part) => part.includes('/customerLinks/'))) tell();
  });
}

/** The address of a customer's page. It makes their link if they have none. */
export async function linkFor(books: Books, customerId: string, options?: RunOptions): Promise<string> {
  const made = { customerId, token: bytesToHex(randomBytes(TOKEN_BYTES)) };
  const token = await books.run(makeCustomerLink, made, options);
  const [{ port }, { customerPageAddress }] = await Promise.all([serveLinks(books), readShop(books.db)]);
  return `${customerPageAddress || `http://127.0.0.1:${port}`}/c/${token}`;
}
