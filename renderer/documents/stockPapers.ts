import { withUnit } from '@shared/catalogue/units';
import { PAPERS } from '@shared/host/preferences';
import type { PurchaseOrder } from '@shared/purchasing/purchaseOrder';
import type { OrderedLine, StockDocument } from '@shared/purchasing/stockDocument';
import type { Supplier } from '@shared/purchasing/supplier';
import type { Shop } from '@shared/shop/shop';
import { listModel } from './listModel';
import type { Figure, PrintModel, Row } from './pdf/model';
import type { Printable } from './printables';
import { renderPdf } from './renderPdf';
import { type Wording, signedBy, wordingFor } from './wording';

function rowOf(line: OrderedLine, index: number, { t, number, cost, amount }: Wording): Row {
  const [quantity, price, total] = [
    withUnit(number(line.quantity), line),
    cost(line.unitCost),
    amount(line.amount),
  ];
  const details = [line.sku, line.discount > 0 && `${t('fields.discount')} −${amount(line.discount)}`];
  return {
    cells: [String(index + 1), line.name, quantity, price, total],
    details: [details.filter(Boolean).join(' · ')].filter(Boolean),
    brief: { name: line.name, working: `${quantity} × ${price}`, amount: total },
  };
}

/** The steps from a document's lines to its total, leaving out those that do not apply. */
export function chargeSteps({ totals }: StockDocument, t: Wording['t']): [label: string, amount: number][] {
  const steps: [string, number][] = [
    [t('totals.discount'), -totals.discount],
    [t('fields.freight'), totals.freight],
    [t('fields.tax'), totals.tax],
  ];
  const applied = steps.filter(([, amount]) => amount !== 0);
  return applied.length > 0 ? [[t('totals.subtotal'), totals.subtotal], ...applied] : [];
}

function contentOf(
  paper: StockDocument | PurchaseOrder,
  wording: Wording,
): Pick<PrintModel, 'title' | 'total' | 'facts'> & Partial<PrintModel> {
  const { t, amount, money } = wording;
  if (!('kind' in paper))
    return {
      title: t('purchases.kinds.purchaseOrder'),
      facts: [],
      total: { label: t('totals.total'), value: money(paper.total) },
    };
  const { kind, totals, paid, reference, source, reason } = paper;
  const facts: Figure[] = [
    { label: t('purchases.reference'), value: reference },
    { label: t('purchases.source'), value: source?.number ?? '' },
    { label: t('fields.reason'), value: reason ? t(`purchases.reasons.${reason}`) : '' },
  ];
  return {
    title: t(`purchases.kinds.${kind}`),
    facts,
    sums: chargeSteps(paper, t).map(([label, value]) => ({ label, value: amount(value) })),
    total: { label: t('totals.total'), value: money(totals.total) },
    settlement:
      kind === 'writeOff'
        ? []
        : [
            { label: t(`purchases.paidWith.${kind}`), value: amount(paid) },
            { label: t(`purchases.onAccount.${kind}`), value: money(totals.total - paid), strong: true },
          ],
    signatures:
      kind === 'writeOff'
        ? undefined
        : signedBy(wording, t('purchases.signs.giver'), t('purchases.signs.taker')),
  };
}

export function stockPaper(
  shop: Shop,
  paper: StockDocument | PurchaseOrder,
  supplier: Supplier | undefined,
): Printable {
  const wording = wordingFor(shop);
  const { t } = wording;
  const content = contentOf(paper, wording);
  const facts = [
    { label: t('common.date'), value: wording.dateTime(paper.at) },
    ...content.facts,
    { label: t('purchases.by'), value: paper.actor.name ?? '' },
  ];
  const details = [
    supplier?.address,
    supplier?.phone,
    supplier?.taxCode && `${t('fields.taxCode')}: ${supplier.taxCode}`,
  ];
  const model = listModel(
    { ...shop, mode: paper.mode },
    wording,
    {
      ...content,
      number: paper.number,
      facts: facts.filter(({ value }) => value !== ''),
      parties: paper.supplier
        ? [
            {
              heading: t('fields.supplier'),
              name: paper.supplier.name,
              details: details.flatMap((detail) => detail || []),
            },
          ]
        : [],
      columns: [
        { heading: '#', share: 0.06, align: 'left' },
        { heading: t('fields.lines'), align: 'left' },
        { heading: t('fields.quantity'), share: 0.15, align: 'right' },
        { heading: t('print.unitPrice'), share: 0.16, align: 'right' },
        { heading: t('print.amount'), share: 0.18, align: 'right' },
      ],
      rows: paper.lines.map((line, index) => rowOf(line, index, wording)),
      notes: [paper.note].filter(Boolean),
    },
    [],
  );
  return {
    title: paper.number,
    fileName: `${paper.number}.pdf`,
    papers: PAPERS,
    render: (size) => renderPdf({ kind: 'document', model, paper: size }),
  };
}
