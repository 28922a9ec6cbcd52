import type { Order } from '@shared/orders/order';
import { Refusal } from '@shared/refusal';

export type Target = Pick<Order, 'id' | 'number'>;

export interface BulkOutcome extends Target {
  /** Null if the action succeeded. */
  error: unknown;
}

/** One action applied to many orders. `finish` runs after each batch, for work such as printing. */
export interface BulkJob {
  each(order: Target): Promise<unknown>;
  finish?(): Promise<void>;
}

const BATCH = 25;

/** A refused order does not stop the run. It stops only when the user cancels or the books can no longer be written. */
export async function runBulk(
  orders: readonly Target[],
  job: BulkJob,
  signal: AbortSignal,
  report: (outcomes: BulkOutcome[]) => void,
): Promise<void> {
  const outcomes: BulkOutcome[] = [];
  let isHalted = false;
  for (let start = 0; start < orders.length; start += BATCH) {
    for (const order of orders.slice(start, start + BATCH)) {
      if (signal.aborted || isHalted) break;
      const error = await job.each(order).then(
        () => null,
        (reason: unknown) => reason,
      );
      isHalted = error instanceof Refusal && error.code === 'booksHalted';
      outcomes.push({ ...order, error });
      report([...outcomes]);
    }
    try {
      await job.finish?.();
    } catch (error) {
      report(
        outcomes.map((outcome, index) =>
          index < start ? outcome : { ...outcome, error: outcome.error ?? error },
        ),
      );
      return;
    }
  }
}
