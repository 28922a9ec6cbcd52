import { withUnit } from '@shared/catalogue/units';
import type { CreditNote, DocumentLine, Invoice, IssuedDocument } from '@shared/documents/document';
import type { EInvoice } from '@shared/eInvoices/eInvoice';
import { amountInWords } from '@shared/money/words';
import { BANKS, memoFor, vietQrPayload } from '@shared/payments/vietqr';
import { quoted } from '@shared/pricing/price';
import { rateText } from '../language/history';
import type { Column, Figure, Party, PrintModel, Row } from './pdf/model';
import { billingDetails } from './planWording';
import { type Wording, buyerParty, contactLines, stationery, wordingFor } from './wording';

function columnsOf(isTaxed: boolean, { t }: Wording): Column[] {
  return [
    { heading: '#', share: 0.06, align: 'left' },
    { heading: t('print.item'), align: 'left' },
    { heading: t('print.quantity'), share: 0.1, align: 'right' },
    { heading: t('print.unitPrice'), share: 0.15, align: 'right' },
    ...(isTaxed ? [{ heading: t('print.tax'), share: 0.1, align: 'right' } as const] : []),
    { heading: t('print.amount'), share: 0.17, align: 'right' },
  ];
}

function rowOf(
  line: DocumentLine,
  index: number,
  isTaxed: boolean,
  document: IssuedDocument,
  wording: Wording,
): Row {
  const { t, amount, price, number } = wording;
  const { subtotal, lineDiscount } = line.amounts;
  const quantity = line.quantity === null ? '' : withUnit(number(line.quantity), line);
  const unitPrice = line.quantity === null ? '' : price(line.unitPrice);
  const rate = isTaxed ? [rateText(line.taxRate, wording.t, wording)] : [];
  const total = amount(subtotal - lineDiscount);
  const details = [
    line.sku,
    line.priceList?.name ?? '',
    line.surcharge > 0 ? `${t('fields.surcharge')} +${amount(line.surcharge)}` : '',
    lineDiscount > 0 ? `${t('fields.discount')} −${amount(lineDiscount)}` : '',
  ].filter(Boolean);
  return {
    cells: [String(index + 1), line.name, quantity, unitPrice, ...rate, total],
    details: [details.join(' · '), ...billingDetails(line, document, wording)].filter(Boolean),
    brief: { name: line.name, working: quantity && `${quantity} × ${unitPrice}`, amount: total },
  };
}

function sumsOf(
  { totals, couponCode, pricesIncludeTax, delivery }: IssuedDocument,
  { t, amount }: Wording,
): Figure[] {
  const shipping = quoted(totals.shipping, pricesIncludeTax);
  const figures: [string, number, boolean?][] = [
    [t('totals.subtotal'), totals.subtotal - totals.lineDiscount, true],
    [t('totals.coupon', { code: couponCode }), -totals.couponDiscount],
    [t('totals.discount'), -totals.manualDiscount],
    [t('totals.shipping'), shipping, delivery !== null],
    [t('totals.tax'), pricesIncludeTax ? 0 : totals.tax],
    [t('totals.rounding'), totals.rounding],
  ];
  return figures
    .filter(([, value, always]) => always || value !== 0)
    .map(([label, value]) => ({ label, value: amount(value) }));
}

function settlementOf(
  { payments, paidBack, amountDue, isCod, earlierDebt }: Invoice,
  { t, amount, money }: Wording,
): Figure[] {
  const dueLabel =
    amountDue < 0
      ? t('print.overpaid')
      : isCod && amountDue > 0
        ? t('print.collectOnDelivery')
        : t('print.amountDue');
  return [
    ...payments.flatMap(({ method, amount: kept, change, cardLast4 }) => [
      {
        label: `${t(`methods.${method}`)}${cardLast4 && ` •••• ${cardLast4}`}`,
        value: amount(kept + change),
      },
      ...(change > 0 ? [{ label: t('pay.change'), value: amount(change) }] : []),
    ]),
    ...(paidBack > 0 ? [{ label: t('totals.refunded'), value: amount(-paidBack) }] : []),
    { label: dueLabel, value: money(Math.abs(amountDue)), strong: true },
    ...(earlierDebt
      ? [
          { label: t('print.earlierDebt'), value: amount(earlierDebt) },
          { label: t('print.totalDebt'), value: money(earlierDebt + amountDue), strong: true },
        ]
      : []),
  ];
}

export function transferOf(
  { transfer, amountDue }: Pick<Invoice, 'transfer' | 'amountDue'>,
  { t }: Wording,
): PrintModel['transfer'] {
  if (!transfer) return null;
  const { account, memo } = transfer;
  return {
    heading: t('print.scanToPay'),
    payload: vietQrPayload(account, amountDue, memo),
    details: [
      BANKS[account.bin] ?? account.bin,
      account.accountNumber,
      account.holder,
      `${t('pay.memo')}: ${memoFor(account, memo)}`,
    ].filter(Boolean),
  };
}

function partiesOf({ buyer, delivery, seller }: IssuedDocument, wording: Wording): Party[] {
  const { t } = wording;
  const payer = buyer
    ? buyerParty(buyer, seller, wording)
    : { heading: t('print.buyer'), name: delivery?.recipient ?? t('common.walkIn'), details: [] };
  if (!delivery) return [payer];
  const details = [...contactLines(delivery, seller), ...(delivery.method ? [delivery.method.name] : [])];
  return [payer, { heading: t('print.deliverTo'), name: delivery.recipient, details }];
}

function factsOf(document: IssuedDocument, { t, dateTime }: Wording): Figure[] {
  const related = document.kind === 'invoice' ? document.replaces : document.invoiceNumber;
  return [
    { label: t('common.date'), value: dateTime(document.at) },
    { label: t('common.order'), value: document.orderNumber },
    ...(related
      ? [{ label: t(document.kind === 'invoice' ? 'print.replaces' : 'print.corrects'), value: related }]
      : []),
  ];
}

/** The authority's code is printed only once the provider has given it. */
function eInvoiceNotes({ number, lookupCode, authorityCode }: EInvoice, { t }: Wording): string {
  return [
    number && `${t('eInvoices.one')}: ${number}`,
    authorityCode && `${t('eInvoices.authorityCode')}: ${authorityCode}`,
    lookupCode && `${t('eInvoices.lookupCode')}: ${lookupCode}`,
    lookupCode && t('eInvoices.lookUpAt'),
  ]
    .filter(Boolean)
    .join('\n');
}

/** For a refund with a note, the note alone is printed, because it says more than the cause. */
function reasonOf({ cause, note }: CreditNote, { t }: Wording): string {
  if (cause === 'refund' && note) return note;
  return [t(`print.causes.${cause}`), note].filter(Boolean).join('. ');
}

/** Builds an invoice or credit note from its frozen record alone, so that a reprint shows what was issued. */
export function documentModel(
  document: IssuedDocument,
  state: { logo: string | null; isCopy: boolean; eInvoice?: EInvoice },
): PrintModel {
  const wording = wordingFor(document);
  const { t, amount, money } = wording;
  const { totals, seller } = document;
  const isTaxed = totals.taxes.some(({ rate }) => rate !== null);
  const isInvoice = document.kind === 'invoice';
  const notes = isInvoice
    ? [document.note && `${t('fields.note')}: ${document.note}`]
    : [`${t('fields.reason')}: ${reasonOf(document, wording)}`];
  return {
    ...stationery(seller, { ...state, isTest: document.mode === 'test' }, wording),
    title: t(`print.titles.${document.kind}`),
    number: document.number,
    facts: factsOf(document, wording),
    parties: partiesOf(document, wording),
    columns: columnsOf(isTaxed, wording),
    rows: document.lines.map((line, index) => rowOf(line, index, isTaxed, document, wording)),
    sums: sumsOf(document, wording),
    total: {
      label: t(
        isInvoice
          ? document.lines.some(({ plan }) => plan)
            ? 'billing.today'
            : 'totals.total'
          : 'print.totalCredited',
      ),
      value: money(totals.total),
    },
    inWords: `${t('print.inWords')}: ${amountInWords(totals.total, document.currency, document.language)}.`,
    taxes: isTaxed
      ? {
          headings: [
            t('print.taxRate'),
            t('print.beforeTax'),
            t(document.pricesIncludeTax ? 'print.taxIncluded' : 'print.taxAmount'),
          ],
          rows: totals.taxes.map(({ rate, net, tax }) => [
            rateText(rate, wording.t, wording),
            amount(net),
            amount(tax),
          ]),
        }
      : null,
    settlement: isInvoice ? settlementOf(document, wording) : [],
    transfer: isInvoice ? transferOf(document, wording) : null,
    notes: [...notes, state.eInvoice ? eInvoiceNotes(state.eInvoice, wording) : ''].filter(Boolean),
    code: isInvoice ? document.number : undefined,
    footer: isInvoice ? seller.invoiceFooter : '',
    smallPrint: seller.country === 'VN' ? t('print.notEInvoice') : '',
  };
}
