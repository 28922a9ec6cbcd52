import { found } from '@shared/refusal';
import { issueInvoice } from '../commands/orders';
import type { Books } from '../db/books';
import { issuedDocument } from '../documents/printables';
import { showDocument } from '../documents/showDocument';
import { readRow } from '../queries/rows';

/** Shows an order's invoice, issuing it first if it has none. */
export async function showInvoice(books: Books, orderId: string): Promise<void> {
  const read = async (): Promise<{ id: string; number: string } | null> =>
    found(await readRow(books.db, 'orders', orderId)).invoice;
  const invoice = (await read()) ?? (await books.run(issueInvoice, { orderId }).then(read));
  showDocument(issuedDocument(books, found(invoice)));
}
