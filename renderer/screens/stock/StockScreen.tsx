import { Button, Tabs } from '@mantine/core';
import { SHEET_KINDS } from '@shared/purchasing/stockDocument';
import { type ReactElement, createElement } from 'react';
import { useTranslation } from 'react-i18next';
import { AddButton, Page } from '../../controls/Page';
import { go } from '../../controls/navigation';
import { DocumentList, OrderList } from '../purchases/Lists';
import { DocumentPage } from '../purchases/DocumentPage';
import { OrderPage } from '../purchases/OrderPage';
import { SheetPage } from '../purchases/SheetPage';
import { SupplierList, SupplierPage } from '../purchases/Suppliers';
import { PermissionGate } from '../staff/approval';
import { StockTakeList, showStartDialog } from '../stockTakes/StockTakeList';
import { StockTakePage } from '../stockTakes/StockTakePage';
import { LevelList } from './LevelList';
import { StockReport } from './StockReport';

const TABS = {
  levels: LevelList,
  documents: DocumentList,
  orders: OrderList,
  suppliers: SupplierList,
  takes: StockTakeList,
  report: StockReport,
};
const TAB_NAMES = Object.keys(TABS) as (keyof typeof TABS)[];

const RECORDS = new Map([
  ['document', DocumentPage],
  ['order', OrderPage],
  ['supplier', SupplierPage],
]);

function TabsPage({ tab }: { tab: keyof typeof TABS }): ReactElement {
  const { t } = useTranslation();
  const List = TABS[tab];
  const isOpenToAll = tab === 'levels' || tab === 'takes';
  return (
    <Page
      title={t('screens.stock')}
      actions={
        <>
          <Button variant="default" onClick={() => go('stock', 'sheet:writeOff')}>
            {t('purchases.start.writeOff')}
          </Button>
          <Button variant="default" onClick={showStartDialog}>
            {t('counts.start')}
          </Button>
          <AddButton label={t('purchases.start.purchase')} onClick={() => go('stock', 'sheet:purchase')} />
        </>
      }
    >
      <Tabs display="contents" value={tab} onChange={(next) => go('stock', next ?? undefined)}>
        <Tabs.List>
          {TAB_NAMES.map((name) => (
            <Tabs.Tab key={name} value={name}>
              {t(`stock.tabs.${name}`)}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={tab} display="contents">
          {isOpenToAll ? (
            <List />
          ) : (
            <PermissionGate permission="stock">
              <List />
            </PermissionGate>
          )}
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}

/** `id` is a tab, or a kind of record and its id, such as `supplier:…`. A sheet's id is its kind. */
export default function StockScreen({ id = 'levels' }: { id?: string }): ReactElement {
  const [kind = '', recordId = ''] = id.split(':');
  if (kind === 'take') return <StockTakePage key={id} id={recordId} />;
  const Record = RECORDS.get(kind);
  const sheet = SHEET_KINDS.find((name) => kind === 'sheet' && name === recordId);
  if (!Record && !sheet) return <TabsPage tab={TAB_NAMES.find((name) => name === id) ?? 'levels'} />;
  return (
    <PermissionGate permission="stock">
      {sheet && <SheetPage key={id} kind={sheet} />}
      {Record && createElement(Record, { key: id, id: recordId })}
    </PermissionGate>
  );
}
