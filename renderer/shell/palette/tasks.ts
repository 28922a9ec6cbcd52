import { drawerOf } from '@shared/shop/shop';
import { openShiftOf } from '../../books/queries/shifts';
import { listCodHolders } from '../../books/queries/shipping';
import { go } from '../../controls/navigation';
import type { Session } from '../../controls/session';

/** Shows the dialog that opens or closes the shift, unless the shift is already in that state. */
async function openOrCloseShift({ books, till, shop }: Session, step: 'open' | 'close'): Promise<void> {
  const isOpen = (await openShiftOf(books.db, drawerOf(till), shop.mode)) !== null;
  if (isOpen === (step === 'close')) (await import('../../screens/shifts/CashDialog')).showCashDialog(step);
  else go('money', 'shift');
}

/** Opens the import dialog if exactly one carrier has the shop's money. Otherwise the user picks one on the screen. */
async function importStatement({ books, shop }: Session): Promise<void> {
  const [only, another] = (await listCodHolders(books.db, shop.mode)).flatMap(({ carrier, due, held }) =>
    carrier && due + held > 0 ? [carrier] : [],
  );
  go('cod');
  if (only && !another) (await import('../../screens/cod/ImportDialog')).showImportDialog(only);
}

const toBackups = (): void => go('settings', 'backups');
const toShipping = (): void => go('shipping');

/** Tasks that the palette finds by name. A task that needs a choice first opens the screen where it is made. */
export const TASKS = [
  ['verify.title', toBackups],
  ['backups.now', toBackups],
  ['backups.restore', toBackups],
  ['shifts.open', (session: Session): Promise<void> => openOrCloseShift(session, 'open')],
  ['shifts.close', (session: Session): Promise<void> => openOrCloseShift(session, 'close')],
  ['shipping.prepare', toShipping],
  ['upload.title', toShipping],
  ['tracking.title', toShipping],
  ['shipping.titles.labels', toShipping],
  ['cod.import', importStatement],
  [
    'counts.start',
    async (): Promise<void> => (await import('../../screens/stockTakes/StockTakeList')).showStartDialog(),
  ],
  [
    'priceLabels.title',
    async (): Promise<void> => (await import('../../screens/priceLabels/LabelsDialog')).showLabels([]),
  ],
  ...(['in', 'out', 'transfer'] as const).map(
    (side) =>
      [
        `money.sides.${side}`,
        async (): Promise<void> => (await import('../../screens/money/SlipDialog')).showSlipDialog(side),
      ] as const,
  ),
  ['debts.collect', (): void => go('money', 'position')],
  ['priceLists.title', (): void => go('products', 'lists')],
  ['refunds.open', (): void => go('orders')],
] as const;
