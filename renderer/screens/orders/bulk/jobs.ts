import type { Paper } from '@shared/host/preferences';
import type { OrderStatus } from '@shared/orders/status';
import { Refusal, found } from '@shared/refusal';
import { issueInvoice, moveOrder, recordPrints } from '../../../books/commands/orders';
import type { Books } from '../../../books/db/books';
import { readRow } from '../../../books/queries/rows';
import { printPdfs } from '../../../documents/print';
import { documentPdf } from '../../../documents/printables';
import type { PdfBytes } from '../../../documents/renderPdf';
import type { BulkJob } from './run';

export function moveJob(books: Books, to: OrderStatus, reason: string): BulkJob {
  return { each: ({ id }) => books.run(moveOrder, { orderId: id, to, reason }) };
}

export function printJob(
  books: Books,
  { paper, printer, issuesMissing }: { paper: Paper; printer: string; issuesMissing: boolean },
): BulkJob {
  const waiting: { invoiceId: string; pdf: PdfBytes }[] = [];
  return {
    each: async ({ id: orderId }) => {
      const { invoice } = found(await readRow(books.db, 'orders', orderId));
      if (!invoice && !issuesMissing) throw new Refusal('noInvoice');
      const invoiceId = invoice?.id ?? (await books.run(issueInvoice, { orderId })).invoiceId;
      waiting.push({ invoiceId, pdf: await documentPdf(books, invoiceId, paper) });
    },
    finish: async () => {
      const batch = waiting.splice(0);
      if (batch.length === 0) return;
      if (
        !(await printPdfs(
          batch.map(({ pdf }) => pdf),
          printer,
        ))
      )
        throw new Refusal('printFailed', { context: 'cancelled' });
      await books.run(recordPrints, { documentIds: batch.map(({ invoiceId }) => invoiceId) });
    },
  };
}
