import { CHANNELS, type Channel } from '@shared/selling/basket';
import { ask } from '../../controls/confirm';
import { openDialog } from '../../controls/dialogs';
import { useLayers } from '../../controls/keys';
import type { Session } from '../../controls/session';
import { i18n } from '../../language/i18n';
import { CustomerPicker } from '../customers/CustomerPicker';
import { DiscountDialog, NotesDialog, ParkedDialog } from './CartDialogs';
import { showDeliveryDialog } from './DeliveryDialog';
import { showLineDialog } from './LineDialog';
import { afterScans } from './adding';
import { replaceCart, useCart } from './cart';
import { selectedLine } from './cartKeys';
import { quoteCart } from './cartQuote';
import { checkOut } from './checkOut';
import { chooseBuyer } from './delivery';
import { parkCurrentCart } from './parking';

type Simple =
  | 'editLine'
  | 'freeLine'
  | 'customer'
  | 'nextChannel'
  | 'delivery'
  | 'discount'
  | 'notes'
  | 'park'
  | 'parked'
  | 'clear'
  | 'checkOut';

export type CartActions = Record<Simple, () => void> & { channel: (channel: Channel) => void };

async function editSelectedLine(session: Session): Promise<void> {
  const line = selectedLine();
  const quoted = (await quoteCart(session, useCart.getState().cart)).lines.find(({ id }) => id === line?.id);
  if (line && quoted) showLineDialog({ line, quoted });
}

function clear(): void {
  if (useCart.getState().cart.basket.lines.length === 0) return replaceCart();
  ask({
    title: i18n.t('sell.clearTitle'),
    text: i18n.t('sell.clearText'),
    yes: i18n.t('sell.clear'),
    danger: true,
    onYes: () => replaceCart(),
  });
}

/** What the cart's buttons and their keys do. Each waits for the scans before it. */
export function cartActions(session: Session): CartActions {
  const queued = (work: () => unknown) => (): void =>
    afterScans(session, () => useLayers.getState().layers.length === 0 && work());
  const nextChannel = (): Channel | undefined =>
    CHANNELS[(CHANNELS.indexOf(useCart.getState().cart.basket.channel) + 1) % CHANNELS.length];
  const pickCustomer = (): void =>
    openDialog(
      <CustomerPicker
        title={i18n.t('common.customer')}
        canCreate
        onPick={(customerId) => afterScans(session, () => chooseBuyer(session, { customerId }))}
        onClear={
          useCart.getState().cart.basket.customerId === null
            ? undefined
            : () => afterScans(session, () => chooseBuyer(session, { customerId: null }))
        }
      />,
    );
  return {
    editLine: queued(() => editSelectedLine(session)),
    freeLine: queued(() => showLineDialog(null)),
    customer: queued(pickCustomer),
    channel: (channel) => afterScans(session, () => chooseBuyer(session, { channel })),
    nextChannel: queued(() => chooseBuyer(session, { channel: nextChannel() })),
    delivery: queued(() => showDeliveryDialog(session)),
    discount: queued(() => openDialog(<DiscountDialog />)),
    notes: queued(() => openDialog(<NotesDialog />)),
    park: queued(() => parkCurrentCart(session)),
    parked: queued(() => openDialog(<ParkedDialog />)),
    clear: queued(clear),
    checkOut: queued(() => checkOut(session)),
  };
}
