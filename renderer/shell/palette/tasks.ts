import { drawerOf } from '@shared/shop/shop';
import { openShiftOf } from '../../books/queries/shifts';
import { listHolders } from '../../books/queries/shipping';
import { go } from '../../controls/navigation';
import type { Session } from '../../controls/session';

/** Where the shift is already as asked, its screen says so. */
async function turnShift({ books, till, shop }: Session, step: 'open' | 'close'): Promise<void> {
  const isOpen = (await openShiftOf(books.db, drawerOf(till), shop.mode)) !== null;
  if (isOpen === (step === 'close')) (await import('../../screens/shifts/CashDialog')).showCashDialog(step);
  else go('shift');
}

/** A statement is one carrier's. If several have our money, the screen lists them. */
async function importStatement({ books, shop }: Session): Promise<void> {
  const [only, another] = (await listHolders(books.db, shop.mode)).flatMap(({ carrier, due, held }) =>
    carrier && due + held > 0 ? [carrier] : [],
  );
  go('cod');
  if (only && !another) (await import('../../screens/cod/ImportDialog')).showImportDialog(only);
}

const toBackups = (): void => go('settings', 'backups');
const toShipping = (): void => go('shipping');

/** What people look for by its own name. One that needs a choice first leads to the screen on which it is made. */
export const TASKS = [
  ['verify.title', toBackups],
  ['backups.now', toBackups],
  ['backups.restore', toBackups],
  ['shifts.open', (session: Session): Promise<void> => turnShift(session, 'open')],
  ['shifts.close', (session: Session): Promise<void> => turnShift(session, 'close')],
  ['shipping.prepare', toShipping],
  ['shipping.titles.labels', toShipping],
  ['cod.import', importStatement],
  ['refunds.open', (): void => go('orders')],
] as const;
