import { formatPhone } from '@shared/customers/phone';
import type { Order } from '@shared/orders/order';
import { IconChevronDown, IconChevronUp, IconPrinter } from '@tabler/icons-react';
import type { Row } from '@tanstack/react-table';
import { type ReactElement, type ReactNode, memo } from 'react';
import { go } from '../../../controls/navigation';
import { showDocument } from '../../../controls/printing/showDocument';
import { type Session, useSession } from '../../../controls/session';
import { issuedDocument } from '../../../documents/printables';
import { documentMatching } from '../../../language/history';
import { i18n, labelOf } from '../../../language/i18n';
import { PaymentBadge, StatusBadge, productTypeName } from '../badges';
import { type ColumnId, classOf, type features } from './columns';
import { useDeskFilter } from './deskState';

type OrderRow = Row<typeof features, Order>;

const PRINTER = <IconPrinter size={17} />;
const UP = <IconChevronUp size={17} />;
const DOWN = <IconChevronDown size={17} />;

/** An order that was found by a receipt's number shows that number too. */
function OrderNumber({ order }: { order: Order }): ReactElement {
  const matched = useDeskFilter(({ query = '' }) => documentMatching(order, query));
  return (
    <>
      <button type="button" className="plain order-number" onClick={() => go('orders', order.id)}>
        {order.number}
      </button>
      {matched && <div className="matched-number">{matched}</div>}
    </>
  );
}

const CONTENTS: Record<ColumnId, (order: Order, session: Session, row: OrderRow) => ReactNode> = {
  select: ({ number }, _session, row) => (
    <input
      type="checkbox"
      className="tick"
      aria-label={i18n.t('orders.select', { number })}
      checked={row.getIsSelected()}
      onChange={row.getToggleSelectedHandler()}
    />
  ),
  number: (order) => <OrderNumber order={order} />,
  customer: ({ customer, delivery }) => customer?.name ?? delivery?.recipient ?? labelOf('common.walkIn'),
  email: ({ customer }) => customer?.email,
  phone: ({ customer, delivery }, { shop }) =>
    formatPhone(customer?.phone || (delivery?.phone ?? ''), shop.country),
  type: ({ productTypes }) => productTypes.map(productTypeName).join(', '),
  items: ({ itemCount }) => itemCount,
  total: ({ totals }, { formats }) => formats.money(totals.total),
  status: ({ status }) => <StatusBadge status={status} />,
  payment: (order) => <PaymentBadge order={order} />,
  channel: ({ channel }) => labelOf(`channels.${channel}`),
  date: ({ createdAt }, { formats }) => formats.dateTime(createdAt),
  actions: ({ invoice, number }, { books }, row) => (
    <>
      {invoice && (
        <button
          type="button"
          className="plain icon-button"
          title={invoice.number}
          aria-label={`${labelOf('orders.invoice')} ${invoice.number}`}
          onClick={() => showDocument(issuedDocument(books, invoice))}
        >
          {PRINTER}
        </button>
      )}
      <button
        type="button"
        className="plain icon-button"
        aria-label={i18n.t('orders.details', { number })}
        aria-expanded={row.getIsExpanded()}
        onClick={() => row.toggleExpanded()}
      >
        {row.getIsExpanded() ? UP : DOWN}
      </button>
    </>
  ),
};

interface CellsProps {
  row: OrderRow;
  columns: readonly { id: string }[];
  isSelected: boolean;
  isExpanded: boolean;
}

// The table recreates its row objects whenever a page loads, so the memo compares what the rows show.
export const Cells = memo(
  function Cells({ row, columns }: CellsProps): ReactNode {
    const session = useSession();
    return columns.map(({ id }) => (
      <div key={id} role="cell" className={classOf(id)}>
        {CONTENTS[id as ColumnId](row.original, session, row)}
      </div>
    ));
  },
  (before, next) =>
    before.row.original === next.row.original &&
    before.columns === next.columns &&
    before.isSelected === next.isSelected &&
    before.isExpanded === next.isExpanded,
);
