import { type EInvoice, type EInvoiceState, lookupCodesOf } from '@shared/eInvoices/eInvoice';
import type { Mode } from '@shared/shop/shop';
import { type Day, addDays } from '@shared/time/days';
import { heldHere } from '../db/holds';
import { lists } from '../db/indexes';
import type { BookTables, Rows } from '../db/schema';
import { LAST, type Page, type Paging, allIn, readList } from './lists';

/** A look-up code is not printed in the month before it expires, since its invoice may wait some days to be sent. */
const DAYS_TO_SPARE = 30;

/** The oldest first. */
export function eInvoicesOf(tables: BookTables, orderId: string): Promise<EInvoice[]> {
  return tables.eInvoices.where({ orderId }).toArray();
}

export function listEInvoices(
  tables: BookTables,
  mode: Mode,
  state: EInvoiceState,
  paging: Paging,
): Promise<Page<EInvoice>> {
  return readList(tables.eInvoices, {
    list: lists.eInvoices(mode, state),
    descending: state === 'issued',
    ...paging,
  });
}

/** All tills' e-invoices that have no number yet, the oldest first. */
export async function openEInvoices(tables: BookTables, mode: Mode): Promise<EInvoice[]> {
  const states = ['waiting', 'refused', 'numbering'] as const;
  const rows = await Promise.all(
    states.map((state) => allIn(tables.eInvoices, lists.eInvoices(mode, state))),
  );
  return rows.flat().sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function countEInvoices(tables: BookTables, mode: Mode, state: EInvoiceState): Promise<number> {
  return tables.eInvoices.where('index').startsWith(lists.eInvoices(mode, state)).count();
}

/** The e-invoices in one queue that are this till's to send, the oldest first. */
export async function* ownEInvoices(
  tables: BookTables,
  till: string,
  mode: Mode,
  queue: EInvoiceState | 'unfiled',
): AsyncGenerator<EInvoice> {
  for (let after: string | null = null; ;) {
    const { rows, next }: Page<EInvoice> = await readList(tables.eInvoices, {
      list: lists.eInvoices(mode, queue),
      after,
      limit: 5,
    });
    yield* await heldHere(tables, till, rows, ({ id }) => id);
    if (next === null) return;
    after = next;
  }
}

/** A till's reserved look-up codes that can be printed today. In their ids, the expiry day follows the prefix. */
export function usableCodes(
  tables: BookTables,
  till: string,
  mode: Mode,
  today: Day,
): { count(): Promise<number>; first(): Promise<Rows['lookupCodes'] | undefined> } {
  const prefix = lookupCodesOf(till, mode);
  return tables.lookupCodes.where(':id').between(prefix + addDays(today, DAYS_TO_SPARE), prefix + LAST);
}
