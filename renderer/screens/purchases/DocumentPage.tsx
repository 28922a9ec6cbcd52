import { Button, Divider } from '@mantine/core';
import { inBaseUnits, stockIdOf } from '@shared/catalogue/units';
import { dec, toMajor } from '@shared/money/money';
import { type StockDocument, type StockLine, overReturned } from '@shared/purchasing/stockDocument';
import { costText } from '@shared/stock/cost';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { documentsFrom, withDebts } from '../../books/queries/purchases';
import { readRow, readRows } from '../../books/queries/rows';
import { Badge } from '../../controls/Badge';
import { Figure, Labelled } from '../../controls/Figures';
import { LinkTo } from '../../controls/LinkTo';
import { LongRows } from '../../controls/LongRows';
import { Page } from '../../controls/Page';
import { type Session, useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { chargeSteps } from '../../documents/stockPapers';
import { showLabels } from '../priceLabels/LabelsDialog';
import { showPayDialog } from './SupplierDialogs';
import { copyOf, returnableLines } from './filling';
import { PaperFacts, PrintButton, useLineColumns } from './parts';
import { NO_SUPPLIER, type Sheet, startSheet } from './sheet';

/** Offers a price label for each piece received. A pack and its contents are both listed, for staff to choose. */
async function labelDelivery({ books }: Session, { lines }: StockDocument): Promise<void> {
  const products = await readRows(
    books.db,
    'products',
    lines.map(({ productId }) => productId),
  );
  showLabels(
    lines.flatMap((line) => {
      const product = products.find(({ id }) => id === line.productId);
      return (product?.variants ?? []).flatMap((variant) => {
        if (!product || (variant.id !== line.variantId && variant.id !== stockIdOf(line))) return [];
        const isLoose = variant.id !== line.variantId;
        const count = isLoose ? inBaseUnits(line.quantity, line) : dec(line.quantity);
        const isWhole = variant.pack !== undefined || product.unit === 'piece';
        // Goods inside a pack need no label if they already have the maker's barcode.
        return [
          {
            product,
            variant,
            copies: isLoose && /^[^2]/.test(variant.barcode) ? 0 : isWhole ? count.toNumber() : 1,
          },
        ];
      });
    }),
  );
}

export function DocumentPage({ id }: { id: string }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { books, shop, formats } = session;
  const columns = useLineColumns();
  const read = useLiveQuery(
    async () => ({
      document: await readRow(books.db, 'stockDocuments', id),
      returns: await documentsFrom(books.db, id),
    }),
    [books, id],
  );
  if (!read?.document) return null;
  const { document, returns } = read;
  const { kind, number, supplier, source, totals, paid, lines, reason, reference, isTaxDeducted } = document;
  const isAllBack =
    kind === 'purchase' &&
    returns.length > 0 &&
    overReturned({ ...document, lines: returns.flatMap((one) => one.lines) }, [], lines) === null;
  const startReturn = (content: Partial<Sheet>): Promise<void> =>
    startSheet(session, 'supplierReturn', {
      supplier: { ...NO_SUPPLIER, name: supplier?.name ?? '' },
      source: { id, number },
      isTaxDeducted,
      ...content,
    });
  const undo = (): Promise<void> =>
    startReturn({
      undoneId: id,
      lines: lines.map((line) => copyOf(line)),
      discount: totals.discount > 0 ? { type: 'amount', amount: totals.discount } : null,
      freight: totals.freight,
      tax: totals.tax || null,
      pays: paid === 0 ? 'later' : paid === totals.total ? 'all' : 'part',
      paid,
      note: t('purchases.undoNote', { number }),
    });
  const landed = {
    heading: t('purchases.landedCost'),
    isAmount: true,
    cell: (line: StockLine) =>
      formats.cost(costText(dec(toMajor(line.value, shop.currency)).div(line.quantity))),
  };

  return (
    <Page
      hasBack
      title={number}
      beside={
        <>
          <Badge color={kind === 'purchase' ? 'jade' : 'gray'}>{t(`purchases.kinds.${kind}`)}</Badge>
          {isAllBack && <Badge color="gray">{t('purchases.allBack')}</Badge>}
        </>
      }
      actions={
        <>
          {kind === 'purchase' && !isAllBack && (
            <>
              {returns.length === 0 && (
                <ActionButton variant="subtle" color="gray" action={undo}>
                  {t('purchases.undo')}
                </ActionButton>
              )}
              <ActionButton action={() => startReturn({ lines: returnableLines(document, shop.currency) })}>
                {t('purchases.start.supplierReturn')}
              </ActionButton>
              <ActionButton action={() => labelDelivery(session, document)}>
                {t('priceLabels.title')}
              </ActionButton>
            </>
          )}
          <PrintButton paper={document} />
        </>
      }
    >
      <div className="sheet">
        <div>
          <div className="panel list-panel" tabIndex={0}>
            <LongRows<StockLine>
              rows={lines}
              columns={[
                ...columns,
                ...(kind === 'purchase' && lines.some(({ value, amount }) => value !== amount)
                  ? [landed]
                  : []),
              ]}
            />
          </div>
        </div>
        <section className="panel sheet-side" aria-label={t('products.details')}>
          <PaperFacts paper={document} related={returns} />
          {reference && <Labelled label={t('purchases.reference')}>{reference}</Labelled>}
          {reason && <Labelled label={t('fields.reason')}>{t(`purchases.reasons.${reason}`)}</Labelled>}
          {source && (
            <Labelled label={t('purchases.source')}>
              <LinkTo screen="stock" id={`${kind === 'purchase' ? 'order' : 'document'}:${source.id}`}>
                {source.number}
              </LinkTo>
            </Labelled>
          )}
          <Divider />
          {chargeSteps(document, t).map(([label, amount]) => (
            <Figure key={label} label={label} amount={amount} />
          ))}
          <Figure strong label={t('totals.total')} amount={totals.total} />
          {kind !== 'writeOff' && (
            <>
              <Figure label={t(`purchases.paidWith.${kind}`)} amount={paid} />
              <Figure label={t(`purchases.onAccount.${kind}`)} amount={totals.total - paid} />
            </>
          )}
          {supplier && <SupplierDebt supplierId={supplier.id} />}
        </section>
      </div>
    </Page>
  );
}

function SupplierDebt({ supplierId }: { supplierId: string }): ReactElement | null {
  const { t } = useTranslation();
  const { db } = useSession().books;
  const [supplier] =
    useLiveQuery(
      async () => withDebts(db, await readRows(db, 'suppliers', [supplierId])),
      [db, supplierId],
    ) ?? [];
  if (!supplier) return null;
  return (
    <>
      <Divider />
      <Figure
        strong
        label={t(supplier.debt < 0 ? 'purchases.owedToUs' : 'purchases.debtNow')}
        amount={Math.abs(supplier.debt)}
      />
      {supplier.debt > 0 && (
        <Button variant="light" flex="none" onClick={() => showPayDialog(supplier, 'payment')}>
          {t('purchases.money.payment')}
        </Button>
      )}
    </>
  );
}
