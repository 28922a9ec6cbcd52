import { type ComponentType, useEffect } from 'react';
import { create } from 'zustand';
import type { Screen } from '../controls/navigation';
import { SellScreen } from '../screens/sell/SellScreen';

type View = ComponentType<{ id?: string }>;

const LOADERS: Record<Exclude<Screen, 'sell'>, () => Promise<{ default: View }>> = {
  orders: () => import('../screens/orders/OrdersScreen'),
  shipping: () => import('../screens/shipping/ShippingScreen'),
  cod: () => import('../screens/cod/CodScreen'),
  billing: () => import('../screens/billing/BillingScreen'),
  money: () => import('../screens/money/MoneyScreen'),
  products: () => import('../screens/products/ProductsScreen'),
  stock: () => import('../screens/stock/StockScreen'),
  customers: () => import('../screens/customers/CustomersScreen'),
  reports: () => import('../screens/reports/ReportsScreen'),
  import: () => import('../screens/importing/ImportScreen'),
  guide: () => import('../screens/guide/GuideScreen'),
  settings: () => import('../screens/settings/SettingsScreen'),
  sync: () => import('../screens/sync/SyncScreen'),
};

const useViews = create<Partial<Record<Screen, View>>>(() => ({ sell: SellScreen }));

async function load(screen: keyof typeof LOADERS): Promise<void> {
  const view = await LOADERS[screen]().then(
    (loaded) => loaded.default,
    (error: unknown) => (): never => {
      throw error;
    },
  );
  useViews.setState({ [screen]: view });
}

/** Undefined while the screen's code loads. React's `lazy` would hold each first visit back for 300 ms. */
export function useView(screen: Screen): View | undefined {
  useEffect(() => {
    if (screen !== 'sell') void load(screen);
  }, [screen]);
  return useViews((views) => views[screen]);
}
