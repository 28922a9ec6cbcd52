import { itemName } from '@shared/catalogue/product';
import { unitText } from '@shared/catalogue/units';
import { PAPERS } from '@shared/host/preferences';
import type { Shop } from '@shared/shop/shop';
import type { StockTake } from '@shared/stock/stockTake';
import type { CountLine } from '../books/queries/stock';
import { listModel } from './listModel';
import type { Printable } from './printables';
import { renderPdf } from './renderPdf';
import { signedBy, wordingFor } from './wording';

/** A longer list takes too long to lay out, and is exported instead. */
export const MAX_PRINTED_DIFFERENCES = 1000;

/** The record of a booked stock-take, with the items that differed and room to sign. */
export function stockTakePaper(shop: Shop, take: StockTake, differences: readonly CountLine[]): Printable {
  const wording = wordingFor(shop);
  const { t, number, amount } = wording;
  const model = listModel(
    { ...shop, mode: take.mode },
    wording,
    {
      title: t('counts.paper'),
      number: take.number,
      facts: [
        { label: t('common.date'), value: wording.dateTime(take.closing?.at ?? take.at) },
        { label: t('fields.category'), value: take.category ?? t('counts.wholeShop') },
        { label: t('counts.itemsCounted'), value: number(String(take.booked)) },
      ],
      columns: [
        { heading: t('fields.lines'), align: 'left' },
        { heading: t('counts.expected'), share: 0.13, align: 'right' },
        { heading: t('counts.counted'), share: 0.13, align: 'right' },
        { heading: t('shifts.difference'), share: 0.15, align: 'right' },
        { heading: t('counts.value'), share: 0.2, align: 'right' },
      ],
      sums: [
        { label: t('counts.over'), value: amount(take.over) },
        { label: t('counts.short'), value: amount(0 - take.short) },
      ],
      total: { label: t('counts.value'), value: wording.money(take.over - take.short) },
      notes: [
        t(differences.length > 0 ? 'counts.onlyDiffering' : 'counts.noneDiffered'),
        t('counts.uncountedKept'),
      ],
      signatures: signedBy(wording, t('counts.signs.counter'), t('counts.signs.owner')),
    },
    differences.map((line) => [
      [itemName(line), line.variant.sku, unitText(line.product)].filter(Boolean).join(' · '),
      line.expected === null ? '' : number(line.expected),
      number(line.counted),
      wording.change(line.difference),
      amount(line.value),
    ]),
  );
  return {
    title: take.number,
    fileName: `${take.number}.pdf`,
    papers: PAPERS,
    render: (paper) => renderPdf({ kind: 'document', model, paper }),
  };
}
