import type { Transfer } from '@shared/payments/transfer';
import type { Mode } from '@shared/shop/shop';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { transfersAwaiting, transfersOf } from '../../books/queries/online';
import { readRow } from '../../books/queries/rows';
import { useSession } from '../../controls/session';
import { useLiveQuery } from '../../controls/useLiveQuery';

/** Calls back once for each bank transfer with this order's or cart's memo that comes in, or is found waiting. */
export function useArrivals(orderId: string, mode: Mode, onArrival: (transfer: Transfer) => void): void {
  const { db } = useSession().books;
  const [openedAt] = useState(() => new Date().toISOString());
  const [seen, setSeen] = useState<string[]>([]);
  const transfers = useLiveQuery(async () => {
    const booked = await transfersOf(db, orderId);
    const isCart = !(await readRow(db, 'orders', orderId));
    return isCart ? transfersAwaiting(db, orderId, mode) : booked.filter(({ at }) => at > openedAt);
  }, [db, orderId, mode, openedAt]);

  const next = transfers?.find(({ id }) => !seen.includes(id));
  const arrive = useEffectEvent((transfer: Transfer): void => {
    setSeen([...seen, transfer.id]);
    onArrival(transfer);
  });
  const announced = useRef('');
  useEffect(() => {
    if (!next || announced.current === next.id) return;
    announced.current = next.id;
    arrive(next);
  }, [next]);
}
