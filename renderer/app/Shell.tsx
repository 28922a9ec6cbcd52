import { Anchor, Text, UnstyledButton } from '@mantine/core';
import {
  type Icon,
  IconBuildingWarehouse,
  IconCashRegister,
  IconClockDollar,
  IconCoins,
  IconReceipt,
  IconRefresh,
  IconRepeat,
  IconSettings,
  IconTag,
  IconTruckDelivery,
  IconUsers,
} from '@tabler/icons-react';
import { type ComponentType, type ReactElement, Suspense, lazy } from 'react';
import { useTranslation } from 'react-i18next';
import { DialogHost } from '../controls/dialogs';
import { useShortcuts } from '../controls/keys';
import { SellScreen } from '../sell/SellScreen';
import { SyncIndicator } from '../sync/SyncIndicator';
import { SetAsideNotice } from './SetAsideNotice';
import { useChores } from './chores';
import { type Screen, go, useNavigation } from './navigation';
import { useSession } from './session';
import { switchBook } from './startUp';

const SCREENS: Record<Screen, { icon: Icon; view: ComponentType<{ id?: string }> }> = {
  sell: { icon: IconCashRegister, view: SellScreen },
  orders: { icon: IconReceipt, view: lazy(() => import('../orders/OrdersScreen')) },
  shipping: { icon: IconTruckDelivery, view: lazy(() => import('../shipping/ShippingScreen')) },
  cod: { icon: IconCoins, view: lazy(() => import('../cod/CodScreen')) },
  billing: { icon: IconRepeat, view: lazy(() => import('../billing/BillingScreen')) },
  shift: { icon: IconClockDollar, view: lazy(() => import('../shifts/ShiftScreen')) },
  products: { icon: IconTag, view: lazy(() => import('../products/ProductsScreen')) },
  stock: { icon: IconBuildingWarehouse, view: lazy(() => import('../stock/StockScreen')) },
  customers: { icon: IconUsers, view: lazy(() => import('../customers/CustomersScreen')) },
  settings: { icon: IconSettings, view: lazy(() => import('../settings/SettingsScreen')) },
  sync: { icon: IconRefresh, view: lazy(() => import('../sync/SyncScreen')) },
};

const ORDER = (Object.keys(SCREENS) as Screen[]).filter((screen) => screen !== 'sync');

const KEYS: Partial<Record<Screen, string>> = {
  sell: '1',
  orders: '2',
  shipping: '3',
  cod: '4',
  shift: '5',
  products: '6',
  stock: '7',
  customers: '8',
  settings: '9',
  billing: 'B',
};

function Rail({ current }: { current: Screen }): ReactElement {
  const { t } = useTranslation();

  useShortcuts(Object.fromEntries(ORDER.map((screen) => [`Alt+${KEYS[screen]}`, () => go(screen)])));
  return (
    <nav className="rail">
      {ORDER.map((screen) => {
        const { icon: ScreenIcon } = SCREENS[screen];
        return (
          <UnstyledButton
            key={screen}
            className="rail-link"
            aria-current={screen === current ? 'page' : undefined}
            title={`Alt+${KEYS[screen]}`}
            onClick={() => go(screen)}
          >
            <ScreenIcon size={22} stroke={1.7} />
            {t(`screens.${screen}`)}
          </UnstyledButton>
        );
      })}
      <SyncIndicator isCurrent={current === 'sync'} />
    </nav>
  );
}

function ModeStrip(): ReactElement | null {
  const { t } = useTranslation();
  const { shop } = useSession();
  if (shop.mode === 'live') return null;
  return (
    <div className="mode-strip">
      <Text inherit>{t(shop.isDemo ? 'shell.demo' : 'shell.testMode')}</Text>
      <Anchor
        component="button"
        inherit
        c="inherit"
        fw={600}
        underline="always"
        onClick={() => (shop.isDemo ? void switchBook('shop') : go('settings', 'selling'))}
      >
        {t(shop.isDemo ? 'shell.leaveDemo' : 'shell.leaveTestMode')}
      </Anchor>
    </div>
  );
}

export function Shell(): ReactElement {
  const { screen, id } = useNavigation((state) => state.place);
  const { view: View } = SCREENS[screen];
  useChores();
  return (
    <div className="shell">
      <Rail current={screen} />
      <main>
        <ModeStrip />
        <SetAsideNotice />
        <Suspense>
          <View id={id} />
        </Suspense>
      </main>
      <DialogHost />
    </div>
  );
}
