import type { EInvoice } from '@shared/eInvoices/eInvoice';
import type { Email } from '@shared/online/calls';
import type { Job, MailTask } from '@shared/online/job';
import { vietQrAccount } from '@shared/payments/vietqr';
import { found } from '@shared/refusal';
import { Books } from '../books/db/books';
import { openLinkOf } from '../books/queries/online';
import { readOrderFile } from '../books/queries/orderFile';
import { readRow, readShop } from '../books/queries/rows';
import { confirmationText, transferLines } from '../documents/confirmation';
import { documentPdf, dueDocument } from '../documents/printables';
import { wordingFor } from '../documents/wording';
import { toBase64 } from '../host/base64';
import { onlineFor } from '../host/online';
import { translateKey } from '../language/i18n';

async function eInvoiceAttachments(
  books: Books,
  { mode, sent, number }: EInvoice,
): Promise<Email['attachments']> {
  const request = { template: found(sent).series.template, number, onlyKeep: false };
  const { pdf, xml } = await onlineFor(books, mode)('readEInvoiceFiles', request);
  return [
    { name: `${number}.pdf`, base64: pdf },
    { name: `${number}.xml`, base64: xml },
  ];
}

/** Composes an email in the shop's language. It is plain text, so nothing that anyone typed can become markup. */
export async function composeEmail(books: Books, { id, subject }: Job, task: MailTask): Promise<Email> {
  const shop = await readShop(books.db);
  const wording = wordingFor(shop);
  const { t, money } = wording;
  const { event, to, name, status, trackingNumber, documentId } = task;
  const document = documentId ? found(await readRow(books.db, 'documents', documentId)) : null;
  const eInvoice = await readRow(books.db, 'eInvoices', task.eInvoiceId);
  const due =
    subject.type === 'dueInvoice' ? found(await readRow(books.db, 'dueInvoices', subject.id)) : null;
  const account = due && vietQrAccount(shop);
  const link = due && (await openLinkOf(books.db, due.id));
  const values = {
    time: due ? wording.dateTime(due.dueAt) : '',
    shop: shop.name,
    order: subject.label,
    number: (eInvoice ?? document)?.number ?? subject.label,
    code: eInvoice?.lookupCode ?? '',
    amount: money(task.amount),
    status: status ? t(`status.${status}`) : '',
  };

  const file = event === 'confirmation' ? await readOrderFile(books.db, subject.id) : null;
  const paragraphs = [
    t('mail.greeting', { name: name || t('mail.anyone') }),
    file
      ? confirmationText(file, shop)
      : translateKey(`mail.texts.${event}`, { ...values, lng: shop.language }),
    task.url,
    link && `${t('mail.payAt')}: ${link}`,
    account && `${t('methods.bank_transfer')}: ${transferLines(account, subject.id, t).join(' · ')}`,
    trackingNumber && `${t('fields.trackingNumber')}: ${trackingNumber}`,
    [shop.name, shop.address, shop.phone].filter(Boolean).join('\n'),
  ];
  const pdf = due
    ? await dueDocument(books, due).render('A4')
    : document && (await documentPdf(books, document.id, 'A4', { isUnattended: true }));
  return {
    reference: id,
    senderName: shop.name,
    to,
    subject:
      (subject.mode === 'test' ? `[${t('print.testWatermark')}] ` : '') +
      translateKey(`mail.subjects.${event}`, { ...values, lng: shop.language }),
    text: paragraphs.filter(Boolean).join('\n\n'),
    attachments: eInvoice
      ? await eInvoiceAttachments(books, eInvoice)
      : pdf
        ? [{ name: `${values.number}.pdf`, base64: await toBase64(new Blob([pdf])) }]
        : [],
  };
}
