import { useCallback, useLayoutEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { Page, Paging, Reader } from '../books/queries/lists';
import { notifyError } from './notify';
import { useSession } from './session';

export interface Paged<Row> {
  /** Undefined until the first page has loaded. The previous rows stay while a new search runs. */
  rows: Row[] | undefined;
  hasMore: boolean;
  /** True while the rows are those of an earlier search. */
  isStale: boolean;
  read: Reader<Row>;
  /** The reader that gave the rows. */
  readBy: Reader<Row> | undefined;
  loadMore(this: void): void;
}

interface Loaded<Row> extends Page<Row> {
  read: Reader<Row>;
}

const PAGE_SIZE = 40;

/** A list that grows a page at a time, and is read again after each command. Memoise `read`. */
export function usePaged<Row>(read: Reader<Row>, firstPage = PAGE_SIZE): Paged<Row> {
  const { books } = useSession();
  const sequence = useStore(books.state, (state) => state.sequence);
  const [loaded, setLoaded] = useState<Loaded<Row>>();
  const latest = useRef<{ loaded?: Loaded<Row>; request?: Promise<unknown> }>({});

  const load = useCallback(
    (reader: Reader<Row>, paging: Paging, before: Row[] = []): void => {
      const show = ({ rows, next }: Page<Row>): void => {
        const grown = { rows: [...before, ...rows], next, read: reader };
        latest.current = { loaded: grown };
        setLoaded(grown);
      };
      const request = reader(paging);
      if (!('then' in request)) return show(request);
      latest.current.request = request;
      request
        .catch(() => books.backfill.whenComplete(() => reader(paging)))
        .then((page) => latest.current.request === request && show(page), notifyError);
    },
    [books],
  );

  useLayoutEffect(() => {
    const earlier = latest.current.loaded;
    const limit = earlier?.read !== read ? firstPage : Math.max(firstPage, earlier.rows.length);
    load(read, { after: null, limit });
  }, [read, firstPage, load, sequence]);

  const loadMore = useCallback((): void => {
    if (!loaded?.next || latest.current.request || latest.current.loaded !== loaded) return;
    load(loaded.read, { after: loaded.next, limit: PAGE_SIZE }, loaded.rows);
  }, [loaded, load]);

  return {
    rows: loaded?.rows,
    hasMore: Boolean(loaded?.next),
    isStale: loaded?.read !== read,
    loadMore,
    read,
    readBy: loaded?.read,
  };
}
