import { Stack, Tabs } from '@mantine/core';
import { isInVietnam } from '@shared/tax/taxpayer';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { BackupSettings } from '../backups/BackupSettings';
import { PermissionGate } from '../staff/approval';
import { TaxpayerSettings } from '../tax/TaxpayerSettings';
import { TillSettings } from '../tills/TillSettings';
import { About } from './About';
import { ApiSettings } from './ApiSettings';
import { CarrierSettings } from './CarrierSettings';
import { ComputerSettings } from './ComputerSettings';
import { ConnectionSettings } from './ConnectionSettings';
import { CouponSettings } from './CouponSettings';
import { CustomerPageSettings } from './CustomerPageSettings';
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

function AllTaxSettings(): ReactElement {
  return (
    <Stack gap="sm">
      {isInVietnam(useSession().shop) && <TaxpayerSettings />}
      <TaxSettings />
    </Stack>
  );
}

function OutsideSettings(): ReactElement {
  return (
    <Stack gap="sm">
      <ApiSettings />
      <CustomerPageSettings />
    </Stack>
  );
}

const TABS = {
  shop: ShopSettings,
  selling: SellingSettings,
  tax: AllTaxSettings,
  shipping: ShippingSettings,
  carriers: CarrierSettings,
  coupons: CouponSettings,
  connections: ConnectionSettings,
  staff: StaffSettings,
  backups: BackupSettings,
  tills: TillSettings,
  api: OutsideSettings,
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
