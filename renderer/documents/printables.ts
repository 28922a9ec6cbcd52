import type { DueInvoice } from '@shared/billing/dueInvoice';
import { statementOf } from '@shared/customers/statement';
import { PAPERS, type Paper } from '@shared/host/preferences';
import { vietQrAccount } from '@shared/payments/vietqr';
import { found } from '@shared/refusal';
import { recordPrints } from '../books/commands/orders';
import type { Books } from '../books/db/books';
import { unpaidBy } from '../books/queries/billing';
import { entriesOfCustomer } from '../books/queries/customerAccount';
import { readAccount } from '../books/queries/customers';
import { eInvoicesOf } from '../books/queries/eInvoices';
import { amountOwedOn, openLinkOf } from '../books/queries/online';
import { wasPrinted } from '../books/queries/orderFile';
import { readRow, readShop } from '../books/queries/rows';
import { dueModel } from './dueModel';
import { documentModel } from './invoiceModel';
import type { AnyPaper } from './pdf/model';
import { type PdfBytes, renderPdf } from './renderPdf';
import { type StatementRequest, statementModel } from './statementModel';

/** Anything that can be previewed, saved and printed. */
export interface Printable<Size extends AnyPaper = Paper> {
  title: string;
  fileName: string;
  papers: readonly Size[];
  /** Set for price labels, which go to a printer of their own, unscaled and at this resolution. */
  labelDotsPerInch?: number;
  render(paper: Size): Promise<PdfBytes>;
  onPrinted?(): Promise<void>;
  /** Runs when it is printed, and also when it is saved to be printed elsewhere. */
  onUsed?(): Promise<void>;
}

async function logoOf({ db }: Books, logoId: string | null): Promise<string | null> {
  return (await readRow(db, 'images', logoId))?.dataUrl ?? null;
}

/** With `isUnattended`, a credit note leaves out the reason that staff typed, since nobody checks it before it is sent. */
export async function documentPdf(
  books: Books,
  documentId: string,
  paper: Paper,
  { isUnattended = false } = {},
): Promise<PdfBytes> {
  const [stored, isCopy] = await Promise.all([
    readRow(books.db, 'documents', documentId),
    wasPrinted(books.db, documentId),
  ]);
  const document = found(stored);
  const [logo, eInvoices] = await Promise.all([
    logoOf(books, document.seller.logoId),
    eInvoicesOf(books.db, document.orderId),
  ]);
  const eInvoice = eInvoices.findLast(({ kind, documentIds }) =>
    kind === 'adjustment' ? documentIds.includes(documentId) : documentIds[0] === documentId,
  );
  const model = documentModel(
    isUnattended && document.kind === 'creditNote' ? { ...document, note: '' } : document,
    { isCopy, logo, eInvoice },
  );
  return renderPdf({ kind: 'document', model, paper });
}

export function issuedDocument(books: Books, { id, number }: { id: string; number: string }): Printable {
  return {
    title: number,
    fileName: `${number}.pdf`,
    papers: PAPERS,
    render: (paper) => documentPdf(books, id, paper),
    onPrinted: () => books.run(recordPrints, { documentIds: [id] }),
  };
}

export function dueDocument(books: Books, due: DueInvoice): Printable {
  const { db } = books;
  return {
    title: due.number,
    fileName: `${due.number}.pdf`,
    papers: PAPERS,
    render: async (paper) => {
      const model = dueModel(due, {
        logo: await logoOf(books, due.seller.logoId),
        owed: await amountOwedOn(db, due.id),
        account: vietQrAccount(await readShop(db)),
        link: await openLinkOf(db, due.id),
      });
      return renderPdf({ kind: 'document', model, paper });
    },
  };
}

export function customerStatement(books: Books, request: StatementRequest): Printable {
  const { shop, customer, range } = request;
  return {
    title: customer.name,
    fileName: `statement-${range.to}.pdf`,
    papers: ['A4', 'A5'],
    render: async (paper) => {
      const statement = statementOf(
        await readAccount(books.db, customer.id, shop.mode),
        range,
        shop.timeZone,
        await unpaidBy(books.db, customer.id, shop.mode),
        await entriesOfCustomer(books.db, customer.id, shop.mode),
      );
      return renderPdf({
        kind: 'document',
        model: statementModel(request, statement, await logoOf(books, shop.logoId)),
        paper,
      });
    },
  };
}
