import { type ComponentProps, type ReactElement, useCallback, useState } from 'react';
import { MoreRows, RowsTable } from './ListTable';

const STEP = 30;

/** How many rows of a long in-memory list to render. The number grows as the list is scrolled. */
export function useGrowing(length: number): { shown: number; hasMore: boolean; loadMore: () => void } {
  const [shown, setShown] = useState(STEP);
  return { shown, hasMore: shown < length, loadMore: useCallback(() => setShown(shown + STEP), [shown]) };
}

/** A table of any number of rows that are already in memory. */
export function LongRows<Row>({ rows, ...table }: ComponentProps<typeof RowsTable<Row>>): ReactElement {
  const growing = useGrowing(rows.length);
  return (
    <>
      <RowsTable rows={rows.slice(0, growing.shown)} {...table} />
      <MoreRows paged={growing} />
    </>
  );
}
