import { Button, Divider } from '@mantine/core';
import { stockIdOf } from '@shared/catalogue/units';
import { dec, round } from '@shared/money/money';
import { type PurchaseOrder, stillToCome } from '@shared/purchasing/purchaseOrder';
import { found } from '@shared/refusal';
import { costText } from '@shared/stock/cost';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { closePurchaseOrder } from '../../books/commands/purchases';
import { documentsFrom } from '../../books/queries/purchases';
import { readRow } from '../../books/queries/rows';
import { Badge } from '../../controls/Badge';
import { Figure } from '../../controls/Figures';
import { LongRows } from '../../controls/LongRows';
import { Page } from '../../controls/Page';
import { ask } from '../../controls/confirm';
import { type Session, useSession } from '../../controls/session';
import { ActionButton } from '../../controls/useAction';
import { useLiveQuery } from '../../controls/useLiveQuery';
import { copyOf } from './filling';
import { PaperFacts, PrintButton, useLineColumns } from './parts';
import { NO_SUPPLIER, type SheetLine, itemOf, startSheet } from './sheet';

type OpenLine = ReturnType<typeof stillToCome>[number];

export function OrderBadge({ order: { isOpen } }: { order: PurchaseOrder }): ReactElement {
  const { t } = useTranslation();
  return (
    <Badge color={isOpen ? 'blue' : 'gray'}>{t(isOpen ? 'purchases.awaited' : 'purchases.closed')}</Badge>
  );
}

/** The part of a line that has not been received yet. The rest of a partly received pack is listed as single units. */
async function restOf({ books }: Session, line: OpenLine): Promise<SheetLine> {
  const discount = round(dec(line.discount).times(line.left).div(line.quantity));
  const rest = copyOf(line, {
    quantity: line.left,
    discount,
    isPrefilled: true,
    ...(line.amount === 0 && { unitCost: null }),
  });
  if (!line.pack || dec(line.left).isInteger()) return rest;
  const product = found(await readRow(books.db, 'products', line.productId));
  const item = itemOf({ product, variant: found(product.variants.find(({ id }) => id === stockIdOf(line))) });
  return {
    ...rest,
    item,
    quantity: line.leftInBaseUnits,
    unitCost: rest.unitCost && costText(dec(rest.unitCost).div(line.pack.factor)),
  };
}

export function OrderPage({ id }: { id: string }): ReactElement | null {
  const { t } = useTranslation();
  const session = useSession();
  const { books, formats } = session;
  const columns = useLineColumns();
  const read = useLiveQuery(
    async () => ({
      order: await readRow(books.db, 'purchaseOrders', id),
      deliveries: await documentsFrom(books.db, id),
    }),
    [books, id],
  );
  if (!read?.order) return null;
  const { order, deliveries } = read;
  const lines = stillToCome(order, deliveries);
  const from = {
    supplier: { ...NO_SUPPLIER, name: order.supplier.name },
    source: { id, number: order.number },
  };
  const receive = async (): Promise<void> =>
    startSheet(session, 'purchase', {
      ...from,
      lines: await Promise.all(lines.filter(({ left }) => left !== '0').map((line) => restOf(session, line))),
    });
  const edit = (): Promise<void> =>
    startSheet(session, 'purchaseOrder', {
      ...from,
      note: order.note,
      lines: order.lines.map((line) => copyOf(line)),
    });
  const close = (): void =>
    ask({
      title: t('purchases.closeOrder'),
      text: t('purchases.closeOrderHint'),
      onYes: (once) => books.run(closePurchaseOrder, { id }, once),
    });

  return (
    <Page
      hasBack
      title={order.number}
      beside={<OrderBadge order={order} />}
      actions={
        <>
          {order.isOpen && (
            <Button variant="subtle" color="gray" onClick={close}>
              {t('purchases.closeOrder')}
            </Button>
          )}
          {order.isOpen && <ActionButton action={edit}>{t('common.edit')}</ActionButton>}
          <PrintButton paper={order} />
          {order.isOpen && (
            <ActionButton variant="filled" action={receive}>
              {t('purchases.start.purchase')}
            </ActionButton>
          )}
        </>
      }
    >
      <div className="sheet">
        <div>
          <div className="panel list-panel" tabIndex={0}>
            <LongRows<OpenLine>
              rows={lines}
              columns={[
                ...columns,
                {
                  heading: t('purchases.toCome'),
                  isAmount: true,
                  cell: ({ left }) => <b>{formats.number(dec(left).toDecimalPlaces(3).toFixed())}</b>,
                },
              ]}
            />
          </div>
        </div>
        <section className="panel sheet-side" aria-label={t('products.details')}>
          <PaperFacts paper={order} related={deliveries} />
          <Divider />
          <Figure strong label={t('totals.total')} amount={order.total} />
        </section>
      </div>
    </Page>
  );
}
