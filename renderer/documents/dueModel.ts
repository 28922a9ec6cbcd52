import type { DueInvoice } from '@shared/billing/dueInvoice';
import { openFields } from '@shared/billing/plan';
import type { Invoice } from '@shared/documents/document';
import { documentLine } from '@shared/documents/issue';
import type { Minor } from '@shared/money/money';
import { type BankAccount, transferMemo } from '@shared/payments/vietqr';
import { shopDay } from '@shared/time/days';
import { documentModel } from './invoiceModel';
import type { PrintModel } from './pdf/model';
import { wordingFor } from './wording';

/** A due invoice is laid out as an invoice, and says that it is only a request. Secret fields are left out. */
export function dueModel(
  due: DueInvoice,
  state: { logo: string | null; owed: Minor; account: BankAccount | null; link: string | null },
): PrintModel {
  const { quote, status, fields, id } = due;
  const wording = wordingFor(due);
  const { t, dateTime } = wording;
  const { owed, account, link, logo } = state;
  const invoice: Invoice = {
    ...due,
    kind: 'invoice',
    channel: '',
    orderId: id,
    orderNumber: '',
    day: shopDay(due.at, due.timeZone),
    buyer: quote.customer,
    delivery: quote.delivery,
    lines: quote.lines.map(documentLine),
    totals: quote.totals,
    couponCode: quote.coupon?.code ?? '',
    note: quote.basket.customerNote,
    payments: [],
    paidBack: 0,
    amountDue: owed,
    isCod: false,
    transfer: account && owed > 0 ? { account, memo: transferMemo(id) } : null,
    replaces: null,
  };
  const model = documentModel(invoice, { logo, isCopy: false });
  return {
    ...model,
    title: t('print.titles.dueInvoice'),
    marks: [...model.marks, ...(status === 'due' ? [] : [t(`billing.dueStatus.${status}`)])],
    facts: [
      { label: t('common.date'), value: dateTime(due.at) },
      { label: t('billing.dueAt'), value: dateTime(due.dueAt) },
    ],
    transfer: link ? { heading: t('mail.payAt'), payload: link, details: [] } : model.transfer,
    notes: [...openFields(fields).map(({ name, value }) => `${name}: ${value}`), ...model.notes],
    smallPrint: t('print.notAReceipt'),
  };
}
