import { type ComponentType, useEffect } from 'react';
import { create } from 'zustand';
import { SellScreen } from '../sell/SellScreen';
import type { Screen } from './navigation';

type View = ComponentType<{ id?: string }>;

const LOADERS: Record<Exclude<Screen, 'sell'>, () => Promise<{ default: View }>> = {
  orders: () => import('../orders/OrdersScreen'),
  shipping: () => import('../shipping/ShippingScreen'),
  cod: () => import('../cod/CodScreen'),
  billing: () => import('../billing/BillingScreen'),
  shift: () => import('../shifts/ShiftScreen'),
  products: () => import('../products/ProductsScreen'),
  stock: () => import('../stock/StockScreen'),
  customers: () => import('../customers/CustomersScreen'),
  reports: () => import('../reports/ReportsScreen'),
  import: () => import('../importing/ImportScreen'),
  settings: () => import('../settings/SettingsScreen'),
  sync: () => import('../sync/SyncScreen'),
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
