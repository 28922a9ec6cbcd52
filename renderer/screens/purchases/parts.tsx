import { withUnit } from '@shared/catalogue/units';
import type { PurchaseOrder } from '@shared/purchasing/purchaseOrder';
import type { OrderedLine, StockDocument } from '@shared/purchasing/stockDocument';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { readRow } from '../../books/queries/rows';
import { Detail, Labelled } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import type { ListColumn } from '../../controls/ListTable';
import { showDocument } from '../../controls/printing/showDocument';
import { useFormats, useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { stockPaper } from '../../documents/stockPapers';

// What the pages of a stock document and of a purchase order have in common.

type Paper = StockDocument | PurchaseOrder;

export function PrintButton({ paper }: { paper: Paper }): ReactElement {
  const { t } = useTranslation();
  const { books, shop } = useSession();
  const print = async (): Promise<void> =>
    showDocument(stockPaper(shop, paper, await readRow(books.db, 'suppliers', paper.supplier?.id)));
  return <ActionButton action={print}>{t('documents.print')}</ActionButton>;
}

export function useLineColumns(): ListColumn<OrderedLine>[] {
  const { t } = useTranslation();
  const { number, cost, amount } = useFormats();
  return [
    {
      heading: t('fields.lines'),
      cell: ({ name, sku }) => (
        <>
          {name}
          <Detail>{sku}</Detail>
        </>
      ),
    },
    { heading: t('fields.quantity'), isAmount: true, cell: (line) => withUnit(number(line.quantity), line) },
    { heading: t('print.unitPrice'), isAmount: true, cell: ({ unitCost }) => cost(unitCost) },
    {
      heading: t('print.amount'),
      isAmount: true,
      cell: (line) => (
        <>
          {amount(line.amount)}
          {line.discount > 0 && <Detail>−{amount(line.discount)}</Detail>}
        </>
      ),
    },
  ];
}

export function PaperFacts({
  paper: { at, actor, supplier, note },
  related,
}: {
  paper: Paper;
  related: readonly StockDocument[];
}): ReactElement {
  const { t } = useTranslation();
  const { dateTime } = useFormats();
  return (
    <>
      <Labelled label={t('common.date')}>{dateTime(at)}</Labelled>
      {actor.name && <Labelled label={t('purchases.by')}>{actor.name}</Labelled>}
      {supplier && (
        <Labelled label={t('fields.supplier')}>
          <LinkTo screen="stock" id={`supplier:${supplier.id}`}>
            {supplier.name}
          </LinkTo>
        </Labelled>
      )}
      {note && <Labelled label={t('fields.note')}>{note}</Labelled>}
      {related.map(({ id, kind, number }) => (
        <Labelled key={id} label={t(`purchases.kinds.${kind}`)}>
          <LinkTo screen="stock" id={`document:${id}`}>
            {number}
          </LinkTo>
        </Labelled>
      ))}
    </>
  );
}
