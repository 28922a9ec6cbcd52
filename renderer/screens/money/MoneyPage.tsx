import { Tabs } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { useSession } from '../../controls/session';
import { type MoneyTab, moneyTabsOf } from './tabs';

export function MoneyPage({
  tab,
  actions,
  children,
}: {
  tab: MoneyTab;
  actions?: ReactNode;
  children: ReactNode;
}): ReactElement {
  const { t } = useTranslation();
  const { shop } = useSession();
  return (
    <Page title={t('screens.money')} actions={actions}>
      <Tabs display="contents" value={tab} onChange={(next) => go('money', next ?? undefined)}>
        <Tabs.List>
          {moneyTabsOf(shop).map((name) => (
            <Tabs.Tab key={name} value={name}>
              {t(`money.tabs.${name}`)}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={tab} display="contents">
          {children}
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}
