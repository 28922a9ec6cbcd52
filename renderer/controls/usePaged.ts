import { useCallback, useEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { useSession } from '../app/session';
import type { Page, Paging } from '../queries/lists';
import { notifyError } from './notify';

export type Reader<Row> = (paging: Paging) => Promise<Page<Row>>;

export interface Paged<Row> {
  /** Undefined until the first page has come. While a new search runs, the last rows stay. */
  rows: Row[] | undefined;
  hasMore: boolean;
  /** True while the rows are those of an earlier search. */
  isStale: boolean;
  read: Reader<Row>;
  loadMore(this: void): void;
}

interface Loaded<Row> extends Page<Row> {
  read: Reader<Row>;
}

const PAGE_SIZE = 40;

/** A list that grows a page at a time by key, and is read again after each command. Memoise `read`. */
export function usePaged<Row>(read: Reader<Row>, firstPage = PAGE_SIZE): Paged<Row> {
  const { books } = useSession();
  const sequence = useStore(books.state, (state) => state.sequence);
  const [loaded, setLoaded] = useState<Loaded<Row>>();
  const latest = useRef<{ loaded?: Loaded<Row>; request?: Promise<unknown> }>({});

  const load = useCallback((request: Promise<Loaded<Row>>): void => {
    latest.current.request = request;
    request.then((next) => {
      if (latest.current.request !== request) return;
      latest.current = { loaded: next };
      setLoaded(next);
    }, notifyError);
  }, []);

  useEffect(() => {
    const earlier = latest.current.loaded;
    const isNew = earlier?.read !== read;
    const limit = isNew ? firstPage : Math.max(firstPage, earlier.rows.length);
    load(read({ after: null, limit, mayBeShort: isNew }).then((page) => ({ ...page, read })));
  }, [read, firstPage, load, sequence]);

  const loadMore = useCallback((): void => {
    if (!loaded?.next || latest.current.request || latest.current.loaded !== loaded) return;
    const more = loaded.read({ after: loaded.next, limit: PAGE_SIZE, mayBeShort: true });
    load(
      more.then(({ rows, next }) => ({
        ...loaded,
        rows: [...loaded.rows, ...rows],
        next,
      })),
    );
  }, [loaded, load]);

  return {
    rows: loaded?.rows,
    hasMore: Boolean(loaded?.next),
    isStale: loaded?.read !== read,
    loadMore,
    read,
  };
}
