import type { CustomerEntry } from '@shared/customers/account';
import { PAPERS } from '@shared/host/preferences';
import type { Minor } from '@shared/money/money';
import { amountInWords } from '@shared/money/words';
import { isMoneyAccount } from '@shared/postings/accounts';
import type { Slip, SlipKind } from '@shared/postings/slip';
import { found } from '@shared/refusal';
import type { Shop } from '@shared/shop/shop';
import { type AccountNamer, slipPurposeText } from '../language/accounts';
import { listModel } from './listModel';
import type { Figure } from './pdf/model';
import type { Printable } from './printables';
import { renderPdf } from './renderPdf';
import { signedBy, wordingFor } from './wording';

interface Content extends Pick<Slip, 'number' | 'mode' | 'day' | 'actor' | 'party' | 'note'> {
  kind: SlipKind;
  account: string;
  lines: [text: string, amount: Minor][];
}

function paperOf(
  shop: Shop,
  { kind, number, mode, day, actor, party, note, account, lines }: Content,
): Printable {
  const wording = wordingFor(shop);
  const { t } = wording;
  const shown = lines.filter(([, amount]) => amount !== 0);
  const total = shown.reduce((sum, [, amount]) => sum + Math.abs(amount), 0);
  const facts: Figure[] = [
    { label: t('common.date'), value: wording.day(day) },
    { label: t('fields.account'), value: account },
    { label: t('purchases.by'), value: actor.name ?? '' },
  ];
  const model = listModel(
    { ...shop, mode },
    wording,
    {
      title: t(`money.slips.${kind}`),
      number,
      facts: facts.filter(({ value }) => value !== ''),
      parties: party ? [{ heading: t(`money.parties.${kind}`), name: party, details: [] }] : [],
      columns: [
        { heading: t('fields.purpose'), align: 'left' },
        { heading: t('print.amount'), share: 0.25, align: 'right' },
      ],
      total: { label: t('totals.total'), value: wording.money(total) },
      inWords: `${t('print.inWords')}: ${amountInWords(total, shop.currency, shop.language)}.`,
      notes: note ? [`${t('fields.note')}: ${note}`] : [],
      signatures: signedBy(wording, t('money.signs.payer'), t('money.signs.payee')),
    },
    shown.map(([text, amount]) => [text, wording.amount(Math.abs(amount))]),
  );
  return {
    title: number,
    fileName: `${number}.pdf`,
    papers: PAPERS,
    render: (paper) => renderPdf({ kind: 'document', model, paper }),
  };
}

export function slipPaper(shop: Shop, slip: Slip, nameOf: AccountNamer): Printable {
  const { t } = wordingFor(shop);
  const { from, to, amount, fee, reverses } = slip;
  const purpose = [reverses && t('money.reverses', reverses), slipPurposeText(slip, nameOf)]
    .filter(Boolean)
    .join(' · ');
  return paperOf(shop, {
    ...slip,
    account: nameOf(isMoneyAccount(from) ? from : to),
    lines: [
      [purpose, amount],
      [t('fields.fee'), fee],
    ],
  });
}

export function collectionPaper(shop: Shop, entry: CustomerEntry, party: string): Printable {
  const { t } = wordingFor(shop);
  const { parts, reverses, amount, method, ...slip } = found(entry.slip);
  const lines: Content['lines'] = reverses
    ? [[t('purchases.entries.reversal'), amount]]
    : [
        ...parts.map((part): [string, Minor] => [
          part.number ? t('debts.paysFor', { number: part.number }) : t('fields.openingDebt'),
          part.amount,
        ]),
        [t('methods.store_credit'), entry.credit],
      ];
  return paperOf(shop, { ...entry, ...slip, party, account: t(`methods.${method}`), lines });
}
