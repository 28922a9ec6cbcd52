import { Fragment, type ReactElement, type ReactNode, memo, useEffect, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { Empty } from './Page';
import './listTable.css';
import type { Paged } from './usePaged';

/** The size of the first page of a list that is searched on every key press. A taller window loads more by itself. */
export const SCREENFUL = 19;

export interface ListColumn<Row> {
  heading: string;
  cell: (row: Row) => ReactNode;
  isAmount?: boolean;
  width?: number;
}

interface RowsTableProps<Row> {
  rows: readonly Row[];
  columns: readonly ListColumn<Row>[];
  /** Without it, a row is known by its `id`, or else by its position. */
  keyOf?: (row: Row) => string;
  onOpen?: (row: Row) => void;
  /** Shown across the table under a row that is expanded. */
  detailsOf?: (row: Row) => ReactNode;
}

function idOf(row: unknown): string | undefined {
  return typeof row === 'object' && row && 'id' in row ? String(row.id) : undefined;
}

export function RowsTable<Row>({
  rows,
  columns,
  keyOf,
  onOpen,
  detailsOf,
}: RowsTableProps<Row>): ReactElement {
  return (
    <table className="rows">
      <thead>
        <tr>
          {columns.map(({ heading, isAmount, width }) => {
            const Heading = heading ? 'th' : 'td';
            return (
              <Heading key={heading} style={{ width }} className={isAmount ? 'amount' : undefined}>
                {heading}
              </Heading>
            );
          })}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, position) => (
          <Fragment key={keyOf?.(row) ?? idOf(row) ?? position}>
            <tr
              className={onOpen && 'clickable'}
              tabIndex={onOpen && 0}
              onClick={({ target }) => (target as Element).closest('button, input, a') ?? onOpen?.(row)}
              onKeyDown={(event) => {
                if (event.key !== 'Enter' || event.target !== event.currentTarget) return;
                event.preventDefault();
                onOpen?.(row);
              }}
            >
              {columns.map(({ heading, cell, isAmount }) => (
                <td key={heading} className={isAmount ? 'amount' : undefined}>
                  {cell(row)}
                </td>
              ))}
            </tr>
            {detailsOf?.(row) && (
              <tr className="expanded">
                <td colSpan={columns.length}>{detailsOf(row)}</td>
              </tr>
            )}
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}

/** Asks for the next page when it scrolls into view. */
export function MoreRows({
  paged: { hasMore, loadMore },
}: {
  paged: Pick<Paged<unknown>, 'hasMore' | 'loadMore'>;
}): ReactElement | null {
  const ref = useRef<HTMLDivElement>(null);
  // Observe again after each page, because the last observer's result was for the shorter list.
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => entries.at(-1)?.isIntersecting && loadMore());
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, [loadMore]);
  return hasMore ? <div ref={ref} style={{ height: 40 }} /> : null;
}

/** Skips rendering rows that a new search is about to replace. */
const UnlessStale = memo(
  ({ children }: { isStale: boolean; children: ReactNode }): ReactNode => children,
  (_before, { isStale }) => isStale,
);

interface ListTableProps<Row> extends Omit<RowsTableProps<Row>, 'rows'> {
  paged: Paged<Row>;
  empty: ReactNode;
  /** A search or a filter is on, so an empty list says that nothing matches. */
  isFiltered?: boolean;
}

export function ListTable<Row>({ paged, empty, isFiltered, ...table }: ListTableProps<Row>): ReactElement {
  const { t } = useTranslation();
  const nothing = isFiltered ? <Empty title={t('common.noMatch')} /> : empty;
  return (
    <div className="panel list-panel" aria-busy={paged.isStale}>
      <UnlessStale isStale={paged.isStale}>
        {paged.rows && (paged.rows.length === 0 ? nothing : <RowsTable rows={paged.rows} {...table} />)}
      </UnlessStale>
      <MoreRows paged={paged} />
    </div>
  );
}
