import { found } from '@shared/refusal';
import { issueInvoice } from '../../books/commands/orders';
import type { Books } from '../../books/db/books';
import { readRow } from '../../books/queries/rows';
import { showDocument } from '../../controls/printing/showDocument';
import { issuedDocument } from '../../documents/printables';

/** Shows an order's invoice, issuing it first if it has none. */
export async function showInvoice(books: Books, orderId: string): Promise<void> {
  const read = async (): Promise<{ id: string; number: string } | null> =>
    found(await readRow(books.db, 'orders', orderId)).invoice;
  const invoice = (await read()) ?? (await books.run(issueInvoice, { orderId }).then(read));
  showDocument(issuedDocument(books, found(invoice)));
}
