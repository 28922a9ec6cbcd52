import { formatPhone } from '@shared/customers/phone';
import { IMPORT_KINDS } from '@shared/importing/fields';
import { SHEET_KINDS } from '@shared/purchasing/stockDocument';
import { compact, matches, searchFor, termsOf } from '@shared/search/search';
import { LANGUAGES } from '@shared/shop/shop';
import { findDueInvoices } from '../../books/queries/billing';
import { findProducts } from '../../books/queries/catalogue';
import { findCustomers } from '../../books/queries/customers';
import { findOrders } from '../../books/queries/orders';
import { SCREENS, type Screen, go } from '../../controls/navigation';
import { setPreferences } from '../../controls/preferences';
import type { Session } from '../../controls/session';
import { documentMatching } from '../../language/history';
import { LANGUAGE_NAMES, i18n } from '../../language/i18n';
import { startDueCart } from '../../screens/billing/dueActions';
import { showCustomerDialog } from '../../screens/customers/CustomerDialog';
import { moneyTabsOf } from '../../screens/money/tabs';
import { showPasteDialog } from '../../screens/paste/PasteDialog';
import { priceRange } from '../../screens/products/summary';
import { signIn } from '../../screens/staff/signedIn';
import { TASKS } from './tasks';

export interface PaletteResult {
  key: string;
  group: 'action' | 'order' | 'customer' | 'product' | 'due';
  label: string;
  detail: string;
  open(this: void): unknown;
}

const EACH = 4;

type Action = [label: string, open: () => unknown];

function actions(session: Session): Action[] {
  const { t } = i18n;
  const tabsOf = (screen: Screen, labels: Record<string, string>): Action[] =>
    Object.entries(labels).map(([id, label]) => [
      `${t(`screens.${screen}`)}: ${label}`,
      () => go(screen, id),
    ]);
  const pasteOrder = (): void => {
    go('sell');
    showPasteDialog();
  };
  const lock: Action = [t('staff.lock'), () => signIn(session.books, null)];
  return [
    [t('paste.open'), pasteOrder],
    [t('products.add'), () => go('products', 'new')],
    [t('customers.add'), () => showCustomerDialog({})],
    [t('billing.addDue'), () => startDueCart(session)],
    [t('billing.addPlan'), () => go('products', 'newPlan')],
    ...SCREENS.filter((screen) => screen !== 'import').map((screen): Action => [
      t(`screens.${screen}`),
      () => go(screen),
    ]),
    ...TASKS.map(([key, begin]): Action => [t(key), () => begin(session)]),
    [t('importing.history'), () => go('orders', 'history')],
    ...IMPORT_KINDS.map((kind): Action => [t(`importing.titles.${kind}`), () => go('import', kind)]),
    ...SHEET_KINDS.map((kind): Action => [t(`purchases.start.${kind}`), () => go('stock', `sheet:${kind}`)]),
    ...tabsOf('stock', t('stock.tabs', { returnObjects: true })),
    ...tabsOf(
      'money',
      Object.fromEntries(moneyTabsOf(session.shop).map((tab) => [tab, t(`money.tabs.${tab}`)])),
    ),
    ...tabsOf('billing', t('billing.tabs', { returnObjects: true })),
    ...tabsOf('reports', t('reports.names', { returnObjects: true })),
    ...tabsOf('settings', t('settings.tabs', { returnObjects: true })),
    ...LANGUAGES.map((language): Action => [
      `${t('settings.language')}: ${LANGUAGE_NAMES[language]}`,
      () => setPreferences({ language }),
    ]),
    ...(session.staff.length > 0 ? [lock] : []),
  ];
}

/** Actions first, then a few of each kind of record. */
export async function findAnything(session: Session, query: string): Promise<PaletteResult[]> {
  const { books, shop, formats } = session;
  const search = searchFor(query);
  const matching = actions(session).filter(
    ([label]) => search.compact === '' || matches(termsOf([label], [label]), search),
  );
  // An exact match comes first, so "Products" opens that screen and not "New product".
  const isExact = ([label]: Action): number => Number(compact(label) === search.compact);
  const listed = matching
    .toSorted((a, b) => isExact(b) - isExact(a))
    .slice(0, search.compact === '' ? 10 : EACH + 1)
    .map(([label, open]): PaletteResult => ({ key: label, group: 'action', label, detail: '', open }));
  if (search.compact === '') return listed;

  const paging = { after: null, limit: EACH };
  const [orders, customers, products, dues] = await Promise.all([
    findOrders(books, shop, { mode: shop.mode, query }, paging),
    findCustomers(books, shop, query, paging),
    findProducts(books, { query }, paging),
    findDueInvoices(books, shop, 'due', query, paging),
  ]);
  const record = (
    group: PaletteResult['group'],
    screen: Screen,
    id: string,
    label: string,
    ...details: (string | undefined)[]
  ): PaletteResult => ({
    key: group + id,
    group,
    label,
    detail: details.filter(Boolean).join(' · '),
    open: () => go(screen, id),
  });
  return [
    ...listed,
    ...customers.rows.map(({ id, name, phones }) =>
      record('customer', 'customers', id, name, formatPhone(phones[0] ?? '', shop.country)),
    ),
    ...products.rows.map((product) =>
      record('product', 'products', product.id, product.name, priceRange(product, formats)),
    ),
    ...orders.rows.map(({ id, number, customer, totals, day, ...order }) =>
      record(
        'order',
        'orders',
        id,
        number,
        documentMatching(order, query),
        customer?.name,
        formats.day(day),
        formats.money(totals.total),
      ),
    ),
    ...dues.rows.map(({ id, number, quote, owed }) =>
      record('due', 'billing', id, number, quote.customer?.name, formats.money(owed)),
    ),
  ];
}
