import type { Shop } from '@shared/shop/shop';
import { isInVietnam } from '@shared/tax/taxpayer';

const MONEY_TABS = ['accounts', 'shift', 'profit', 'position', 'bank', 'tax', 'eInvoices'] as const;
export type MoneyTab = (typeof MONEY_TABS)[number];

export function moneyTabsOf(shop: Shop): MoneyTab[] {
  const isShown = {
    tax: isInVietnam(shop) && shop.taxpayer?.kind !== 'company',
    eInvoices: shop.eInvoicing !== undefined,
  };
  return MONEY_TABS.filter((tab) => (tab === 'tax' || tab === 'eInvoices' ? isShown[tab] : true));
}
