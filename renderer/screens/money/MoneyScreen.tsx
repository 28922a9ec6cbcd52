import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { Shortcut, useShortcuts } from '../../controls/keys';
import { useSession } from '../../controls/session';
import { EInvoicesTab } from '../eInvoices/EInvoicesTab';
import { ShiftTab } from '../shifts/ShiftTab';
import { PermissionGate } from '../staff/approval';
import { useSignedIn } from '../staff/signedIn';
import { TaxBooks } from '../tax/TaxBooks';
import { BankTab } from './BankTab';
import { CashBook } from './CashBook';
import { MoneyPage } from './MoneyPage';
import { Position } from './Position';
import { ProfitTab } from './ProfitTab';
import { showSlipDialog } from './SlipDialog';
import './money.css';
import { moneyTabsOf } from './tabs';

const VIEWS = { accounts: CashBook, profit: ProfitTab, position: Position, bank: BankTab, tax: TaxBooks };

function SlipButtons(): ReactElement {
  const { t } = useTranslation();
  useShortcuts({ F2: () => showSlipDialog('in'), F3: () => showSlipDialog('out') });
  return (
    <>
      <Button variant="default" onClick={() => showSlipDialog('transfer')}>
        {t('money.sides.transfer')}
      </Button>
      <Button variant="default" rightSection={<Shortcut keys="F2" />} onClick={() => showSlipDialog('in')}>
        {t('money.sides.in')}
      </Button>
      <Button rightSection={<Shortcut keys="F3" />} onClick={() => showSlipDialog('out')}>
        {t('money.sides.out')}
      </Button>
    </>
  );
}

/** A cashier starts on their shift. */
export default function MoneyScreen({ id }: { id?: string }): ReactElement {
  const { may } = useSignedIn();
  const tab =
    moneyTabsOf(useSession().shop).find((name) => name === id) ?? (may('money') ? 'accounts' : 'shift');
  if (tab === 'shift') return <ShiftTab />;
  if (tab === 'eInvoices') return <EInvoicesTab />;
  const View = VIEWS[tab];
  return (
    <MoneyPage tab={tab} actions={tab === 'accounts' && <SlipButtons />}>
      <PermissionGate permission="money">
        <View />
      </PermissionGate>
    </MoneyPage>
  );
}
