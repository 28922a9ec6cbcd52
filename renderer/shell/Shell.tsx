import { ActionIcon, Anchor, Group, Text } from '@mantine/core';
import {
  type Icon,
  IconBuildingWarehouse,
  IconCashRegister,
  IconChartBar,
  IconCoins,
  IconFileImport,
  IconHelp,
  IconLock,
  IconReceipt,
  IconRefresh,
  IconRepeat,
  IconSearch,
  IconSettings,
  IconTag,
  IconTruckDelivery,
  IconUsers,
  IconWallet,
} from '@tabler/icons-react';
import { type ReactElement, createElement, memo } from 'react';
import { useTranslation } from 'react-i18next';
import { DialogHost, closeDialogs, openDialog } from '../controls/dialogs';
import { useShortcuts } from '../controls/keys';
import { type Screen, go, useNavigation } from '../controls/navigation';
import { switchBook } from '../controls/restart';
import { useSession } from '../controls/session';
import { UpdateNotice } from '../screens/settings/Updates';
import { LockScreen } from '../screens/staff/LockScreen';
import { PermissionGate } from '../screens/staff/approval';
import { signIn, useIdleLock, useSignedIn } from '../screens/staff/signedIn';
import { LockedNotice } from '../screens/sync/LockedNotice';
import { SyncIndicator } from '../screens/sync/SyncIndicator';
import { HubNotice } from '../screens/tills/HubNotice';
import { Boundary } from './Boundary';
import { ClockNotice } from './ClockNotice';
import { LoadingNotice } from './LoadingNotice';
import { SetAsideNotice } from './SetAsideNotice';
import { UpdatingNotice } from './UpdatingNotice';
import { useChores } from './chores';
import { Palette } from './palette/Palette';
import { useView } from './screens';

const ICONS: Record<Screen, Icon> = {
  sell: IconCashRegister,
  orders: IconReceipt,
  shipping: IconTruckDelivery,
  cod: IconCoins,
  billing: IconRepeat,
  money: IconWallet,
  products: IconTag,
  stock: IconBuildingWarehouse,
  customers: IconUsers,
  reports: IconChartBar,
  import: IconFileImport,
  settings: IconSettings,
  sync: IconRefresh,
  guide: IconHelp,
};

const ORDER = (Object.keys(ICONS) as Screen[]).filter(
  (screen) => !['sync', 'import', 'guide'].includes(screen),
);

const KEYS: Partial<Record<Screen, string>> = {
  sell: '1',
  orders: '2',
  shipping: '3',
  cod: '4',
  money: '5',
  products: '6',
  stock: '7',
  customers: '8',
  settings: '9',
  billing: 'B',
  reports: 'R',
};

/** The page of the guide that F1 opens from each screen. */
const GUIDE_PAGES: Record<Screen, string> = {
  sell: 'selling',
  orders: 'orders',
  shipping: 'shipping',
  cod: 'cod',
  billing: 'billing',
  money: 'cash-book',
  products: 'products',
  stock: 'goods',
  customers: 'customers',
  reports: 'reports',
  import: 'import',
  settings: 'start',
  sync: 'connections',
  guide: 'start',
};

function showPalette(): void {
  openDialog(<Palette />);
}

function backToSelling(): void {
  closeDialogs();
  go('sell');
}

const NavigationLink = memo(function NavigationLink({
  screen,
  isCurrent,
}: {
  screen: Screen;
  isCurrent: boolean;
}): ReactElement {
  const { t } = useTranslation();
  const ScreenIcon = ICONS[screen];
  return (
    <button
      type="button"
      className="plain rail-link"
      aria-current={isCurrent ? 'page' : undefined}
      title={`Alt+${KEYS[screen]}`}
      onClick={() => go(screen)}
    >
      <ScreenIcon size={22} stroke={1.7} />
      {t(`screens.${screen}`)}
    </button>
  );
});

function NavigationBar({ current }: { current: Screen }): ReactElement {
  const { t } = useTranslation();

  useShortcuts(Object.fromEntries(ORDER.map((screen) => [`Alt+${KEYS[screen]}`, () => go(screen)])));
  const { books } = useSession();
  const { member } = useSignedIn();
  const lock = (): void => signIn(books, null);
  const help = (): void => go('guide', GUIDE_PAGES[current]);
  useShortcuts({ F1: help, 'Ctrl+K': showPalette, 'Alt+L': member && lock });
  return (
    <nav className="rail">
      {ORDER.map((screen) => (
        <NavigationLink key={screen} screen={screen} isCurrent={screen === current} />
      ))}
      <Group mt="auto" gap={0} justify="center" flex="none">
        <ActionIcon
          variant="subtle"
          color="gray"
          size="lg"
          aria-label={t('palette.title')}
          title={`${t('palette.title')} (Ctrl+K)`}
          onClick={showPalette}
        >
          <IconSearch size={18} />
        </ActionIcon>
        <ActionIcon
          variant="subtle"
          color="gray"
          size="lg"
          aria-label={t('screens.guide')}
          title={`${t('screens.guide')} (F1)`}
          onClick={help}
        >
          <IconHelp size={18} />
        </ActionIcon>
        {member && (
          <ActionIcon
            variant="subtle"
            color="gray"
            size="lg"
            aria-label={t('staff.lock')}
            title={`${member.name}: ${t('staff.lock')} (Alt+L)`}
            onClick={lock}
          >
            <IconLock size={18} />
          </ActionIcon>
        )}
      </Group>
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
  const View = useView(screen);
  const view = View && createElement(View, { id });
  const { isLocked } = useSignedIn();
  useChores();
  useIdleLock();
  return (
    <div className="shell">
      <NavigationBar current={screen} />
      <main>
        <ModeStrip />
        <SetAsideNotice />
        <ClockNotice />
        <UpdatingNotice />
        <LoadingNotice />
        <HubNotice />
        <LockedNotice />
        <UpdateNotice />
        <Boundary key={screen} onBack={backToSelling}>
          {screen === 'reports' ? <PermissionGate permission="reports">{view}</PermissionGate> : view}
        </Boundary>
      </main>
      <Boundary onBack={backToSelling}>
        <DialogHost />
      </Boundary>
      {isLocked && <LockScreen />}
    </div>
  );
}
