import type { Minor } from '@shared/money/money';
import type { Tender } from '@shared/payments/tender';
import { notify, notifyError } from '../../controls/notify';
import { openDrawer } from '../../documents/thermal';
import type { Formats } from '../../language/formats';
import { i18n } from '../../language/i18n';

export function openDrawerFor(tenders: readonly Tender[]): void {
  if (tenders.some(({ method }) => method === 'cash')) openDrawer().catch(notifyError);
}

/** Runs after a payment on any screen but the sell screen, which shows the change itself. */
export function afterTakingPayment(tenders: readonly Tender[], change: Minor, { money }: Formats): void {
  openDrawerFor(tenders);
  if (change > 0) notify(`${i18n.t('pay.change')}: ${money(change)}`);
}
