import { type InvoiceBuyer, invoiceBuyerOf } from '@shared/eInvoices/buyer';
import type { EInvoice } from '@shared/eInvoices/eInvoice';
import { found } from '@shared/refusal';
import { type ReactElement, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { mailEInvoice, requestEInvoice } from '../../books/commands/eInvoices';
import type { Books } from '../../books/db/books';
import { eInvoicesOf } from '../../books/queries/eInvoices';
import { readRow } from '../../books/queries/rows';
import { FormDialog } from '../../controls/Dialog';
import { TextField } from '../../controls/Fields';
import { Hint, Warning } from '../../controls/Page';
import { useDraft } from '../../controls/bind';
import { openDialog } from '../../controls/dialogs';
import { notify } from '../../controls/notify';
import { useSession } from '../../controls/session';
import { useOutbox } from '../../controls/useOutbox';

export const NO_BUYER: InvoiceBuyer = { name: '', taxCode: '', address: '', email: '' };

interface BuyerDialogProps {
  buyer: InvoiceBuyer;
  isIssued?: boolean;
  onSave: (buyer: InvoiceBuyer, once: { id: string }) => unknown;
}

export function BuyerDialog({ buyer: known, isIssued, onSave }: BuyerDialogProps): ReactElement {
  const { t } = useTranslation();
  const [buyer, bind] = useDraft(known);
  return (
    <FormDialog title={t('eInvoices.buyer')} onSubmit={(once) => onSave(buyer, once)}>
      <TextField
        data-autofocus
        label={t('fields.taxCode')}
        description={t('eInvoices.taxCodeHint')}
        {...bind('taxCode')}
      />
      <TextField label={t('eInvoices.company')} {...bind('name')} />
      <TextField label={t('fields.address')} {...bind('address')} />
      <TextField label={t('fields.email')} {...bind('email')} />
      {isIssued && <Hint>{t('eInvoices.correctionHint')}</Hint>}
    </FormDialog>
  );
}

export async function showBuyerDialog(books: Books, orderId: string): Promise<void> {
  const { db } = books;
  const [order, invoices] = [found(await readRow(db, 'orders', orderId)), await eInvoicesOf(db, orderId)];
  const blank = { ...NO_BUYER, email: order.customer?.email ?? '' };
  openDialog(
    <BuyerDialog
      buyer={invoices.at(-1)?.buyer ?? order.invoiceBuyer ?? invoiceBuyerOf(order.customer) ?? blank}
      isIssued={invoices.some(({ state }) => state === 'issued')}
      onSave={(buyer, once) => books.run(requestEInvoice, { orderId, buyer }, once)}
    />,
  );
}

function MailDialog({ invoice, email }: { invoice: EInvoice; email: string }): ReactElement {
  const { t } = useTranslation();
  const { books } = useSession();
  const canMail = useOutbox().connections.some(
    ({ provider, mode }) => provider === 'smtp' && mode === invoice.mode,
  );
  const [to, setTo] = useState(email);
  const send = async (once: { id: string }): Promise<void> => {
    await books.run(mailEInvoice, { id: invoice.id, to }, once);
    notify(t('eInvoices.mailQueued', { to }));
  };
  return (
    <FormDialog title={invoice.number} submitLabel={t('eInvoices.mail')} disabled={!canMail} onSubmit={send}>
      <TextField data-autofocus label={t('fields.email')} value={to} onChange={setTo} />
      {!canMail && <Warning>{t('eInvoices.noMail')}</Warning>}
    </FormDialog>
  );
}

export async function showMailDialog({ db }: Books, invoice: EInvoice): Promise<void> {
  const email =
    invoice.buyer?.email || ((await readRow(db, 'orders', invoice.orderId))?.customer?.email ?? '');
  openDialog(<MailDialog invoice={invoice} email={email} />);
}
