import { Stack, Tabs } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { BackupSettings } from '../backups/BackupSettings';
import { PermissionGate } from '../staff/approval';
import { TillSettings } from '../tills/TillSettings';
import { About } from './About';
import { ApiSettings } from './ApiSettings';
import { CarrierSettings } from './CarrierSettings';
import { ComputerSettings } from './ComputerSettings';
import { ConnectionSettings } from './ConnectionSettings';
import { CouponSettings } from './CouponSettings';
import { ShippingSettings } from './ShippingSettings';
import { SellingSettings, ShopSettings } from './ShopSettings';
import { StaffSettings } from './StaffSettings';
import { TaxSettings } from './TaxSettings';
import { Updates } from './Updates';

function AboutSettings(): ReactElement {
  return (
    <Stack gap="sm">
      <About />
      <Updates />
    </Stack>
  );
}

const TABS = {
  shop: ShopSettings,
  selling: SellingSettings,
  tax: TaxSettings,
  shipping: ShippingSettings,
  carriers: CarrierSettings,
  coupons: CouponSettings,
  connections: ConnectionSettings,
  staff: StaffSettings,
  backups: BackupSettings,
  tills: TillSettings,
  api: ApiSettings,
  computer: ComputerSettings,
  about: AboutSettings,
};

const OWNER_ONLY: readonly string[] = ['connections', 'staff', 'backups', 'tills', 'api'];

const NAMES = Object.keys(TABS) as (keyof typeof TABS)[];

export default function SettingsScreen({ id }: { id?: string }): ReactElement {
  const { t } = useTranslation();
  const current = NAMES.find((name) => name === id) ?? 'shop';
  const Panel = TABS[current];
  return (
    <Page title={t('screens.settings')}>
      <Tabs value={current} onChange={(name) => go('settings', name ?? undefined)}>
        <Tabs.List>
          {NAMES.map((name) => (
            <Tabs.Tab key={name} value={name}>
              {t(`settings.tabs.${name}`)}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={current} pt="sm" maw={960}>
          {current === 'computer' || current === 'about' ? (
            <Panel />
          ) : (
            <PermissionGate permission={OWNER_ONLY.includes(current) ? 'owner' : 'settings'}>
              <Panel />
            </PermissionGate>
          )}
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}
