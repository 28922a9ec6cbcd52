import { addressLine } from '@shared/addresses/address';
import { type CustomField, openFields } from '@shared/billing/plan';
import type { Subscription } from '@shared/billing/subscription';
import { type Product, type Variant, itemName } from '@shared/catalogue/product';
import { isTracked, unitText } from '@shared/catalogue/units';
import type { Customer } from '@shared/customers/customer';
import type { PastOrder } from '@shared/importing/pastOrder';
import { type Minor, dec, toMajor } from '@shared/money/money';
import { balanceOf } from '@shared/orders/balance';
import type { Order } from '@shared/orders/order';
import { debtOf } from '@shared/orders/tallies';
import { discountTotal, quoted } from '@shared/pricing/price';
import type { StockDocument, StockLine } from '@shared/purchasing/stockDocument';
import { goodsName } from '@shared/selling/goods';
import { type Cell, figure } from '@shared/sheets/writeCsv';
import { type Shipment, amountToCollect, codDue, codHeld } from '@shared/shipping/shipment';
import type { Shop } from '@shared/shop/shop';
import { costOf } from '@shared/stock/cost';
import { availableOf, onShelfOf } from '@shared/stock/stock';
import type { Instant } from '@shared/time/days';
import type { Books } from '../books/db/books';
import type { OwedInvoice } from '../books/queries/billing';
import type { StockRow, StockedProduct } from '../books/queries/catalogue';
import type { CustomerWithCounts } from '../books/queries/customers';
import { readAll } from '../books/queries/rows';
import type { ParcelRow } from '../books/queries/shipping';
import { cycleText } from '../documents/planWording';
import { i18n } from '../language/i18n';
import { buyerName } from '../language/pastOrders';
import { type ExportLayout, layoutOf } from './saving';

interface Context {
  books: Books;
  shop: Shop;
}

const { t } = i18n;
const yesNo = (value: boolean): string => (value ? 'Y' : 'N');
const OPTIONS = [1, 2, 3, 4, 5];

/** Amounts are plain decimals and times are the shop's, year first, which every spreadsheet reads. */
function writers({ currency, timeZone }: Shop): {
  money: (amount: Minor) => Cell;
  time: (at: Instant | null) => Cell;
} {
  const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  return {
    money: (amount) => figure(toMajor(amount, currency)),
    time: (at) => (at ? format.format(new Date(at)) : ''),
  };
}

/** One line for each variant, in the columns that the import knows. */
export async function products({ books: { db } }: Context): Promise<ExportLayout<StockedProduct>> {
  const names = new Map(
    [...(await readAll(db, 'taxClasses')), ...(await readAll(db, 'shippingClasses'))].map(({ id, name }) => [
      id,
      name,
    ]),
  );
  const plain = (value: string | null | undefined): Cell => figure(value && dec(value).toFixed());
  const { headings, linesOf } = layoutOf<[StockedProduct, Variant]>('', [
    [t('columns.name'), ([{ name }]) => name],
    [t('columns.sku'), ([, { sku }]) => sku],
    [t('columns.barcode'), ([, { barcode }]) => barcode],
    [t('columns.price'), ([, { price, asksPrice }]) => (asksPrice ? 'variable' : plain(price))],
    [
      t('columns.cost'),
      ([product, variant]) => plain(costOf(product, variant, product.levels[variant.pack?.of ?? variant.id])),
    ],
    [t('columns.stock'), ([{ levels }, { id }]) => plain(levels[id]?.onHand)],
    [t('columns.category'), ([{ category }]) => category],
    ...OPTIONS.flatMap((number): [string, (row: [Product, Variant]) => Cell][] => [
      [t('importing.optionName', { number }), ([{ attributes }]) => attributes[number - 1] ?? ''],
      [t('importing.optionValue', { number }), ([, { values }]) => values[number - 1] ?? ''],
    ]),
    [t('columns.kind'), ([{ kind }]) => t(`kinds.${kind}`)],
    [t('columns.unit'), ([{ unit }]) => (unit === 'kg' ? 'kg' : t(`products.units.${unit}`))],
    [t('columns.tracksStock'), ([product, variant]) => yesNo(isTracked(product, variant))],
    [t('columns.lowStock'), ([, { lowStock }]) => plain(lowStock)],
    [`${t('columns.weight')} (g)`, ([product, variant]) => plain(variant.weightGrams ?? product.weightGrams)],
    [`${t('columns.length')} (cm)`, ([{ lengthCm }]) => plain(lengthCm)],
    [`${t('columns.width')} (cm)`, ([{ widthCm }]) => plain(widthCm)],
    [`${t('columns.height')} (cm)`, ([{ heightCm }]) => plain(heightCm)],
    [t('columns.productType'), ([{ productType }]) => productType],
    [t('columns.taxClass'), ([{ taxClassId }]) => names.get(taxClassId ?? '') ?? ''],
    [t('columns.shippingClass'), ([{ shippingClassId }]) => names.get(shippingClassId ?? '') ?? ''],
    [t('columns.archived'), ([{ archived }]) => yesNo(archived)],
    [t('columns.plan'), ([{ plan }]) => (plan ? JSON.stringify(plan) : '')],
    [t('columns.handle'), ([{ id }]) => id],
    [t('columns.unitName'), ([{ unitName = '' }, { pack }]) => pack?.name ?? unitName],
    [
      t('columns.baseSku'),
      ([{ variants }, { pack }]) => variants.find(({ id }) => id === pack?.of)?.sku ?? '',
    ],
    [t('columns.factor'), ([, { pack }]) => plain(pack?.factor)],
  ]);
  return {
    name: 'products',
    headings,
    linesOf: (product) =>
      product.variants.filter(({ archived }) => !archived).flatMap((variant) => linesOf([product, variant])),
  };
}

export function customers({ shop }: Context): ExportLayout<CustomerWithCounts> {
  const { money } = writers(shop);
  return layoutOf<CustomerWithCounts>('customers', [
    [t('columns.name'), ({ name }) => name],
    [t('columns.phone'), ({ phones }) => phones.join(', ')],
    [t('columns.email'), ({ email }) => email],
    ...(['street', 'ward', 'province', 'postcode', 'country'] as const).map(
      (part): [string, (row: Customer) => Cell] => [
        t(`columns.${part}`),
        ({ addresses }) => addresses[0]?.[part] ?? '',
      ],
    ),
    [t('columns.taxCode'), ({ taxCode }) => taxCode],
    [t('columns.note'), ({ note }) => note],
    [t('customers.spent'), ({ counts }) => money(counts.spent ?? 0)],
    [t('customers.balance'), ({ counts }) => money(debtOf(counts))],
    [
      t('columns.moreAddresses'),
      ({ addresses }) => (addresses.length > 1 ? JSON.stringify(addresses.slice(1)) : ''),
    ],
    [t('importing.ownId'), ({ id }) => id],
    [t('customers.unbilled'), ({ counts }) => money(counts.unbilled ?? 0)],
  ]);
}

export function orders({ shop }: Context): ExportLayout<Order> {
  const { money, time } = writers(shop);
  return layoutOf('orders', [
    [t('columns.number'), ({ number }) => number],
    [t('orders.invoice'), ({ invoice }) => invoice?.number ?? ''],
    [t('columns.date'), ({ createdAt }) => time(createdAt)],
    [t('columns.status'), ({ status }) => t(`status.${status}`)],
    [t('orders.columns.payment'), ({ paymentStatus }) => t(`paymentStatus.${paymentStatus}`)],
    [t('fields.channel'), ({ channel }) => t(`channels.${channel}`)],
    [t('columns.customer'), ({ customer, delivery }) => customer?.name ?? delivery?.recipient ?? ''],
    [t('columns.phone'), ({ customer, delivery }) => customer?.phone || (delivery?.phone ?? '')],
    [t('columns.email'), ({ customer }) => customer?.email ?? ''],
    [t('print.deliverTo'), ({ delivery }) => (delivery ? addressLine(delivery.address, shop.country) : '')],
    [t('fields.trackingNumber'), ({ trackingNumber }) => trackingNumber],
    [t('totals.subtotal'), ({ totals }) => money(totals.subtotal)],
    [t('totals.discount'), ({ totals }) => money(discountTotal(totals))],
    [
      t('totals.shipping'),
      ({ totals, pricesIncludeTax }) => money(quoted(totals.shipping, pricesIncludeTax)),
    ],
    [t('columns.tax'), ({ totals }) => money(totals.tax)],
    [t('columns.total'), ({ totals }) => money(totals.total)],
    [t('totals.paid'), ({ paid }) => money(paid)],
    [t('columns.refunded'), ({ refunded }) => money(refunded)],
    [t('print.balance'), (order) => money(balanceOf(order))],
    [t('columns.currency'), ({ currency }) => currency],
  ]);
}

export function history({ shop }: Context): ExportLayout<PastOrder> {
  const { money } = writers(shop);
  return layoutOf<PastOrder>('history', [
    [t('columns.number'), ({ number }) => number],
    [t('columns.date'), ({ day, time }) => `${day} ${time}`.trim()],
    [t('columns.status'), ({ status }) => status],
    [t('columns.customer'), buyerName],
    [t('columns.tax'), ({ tax }) => money(tax)],
    [t('columns.total'), ({ total }) => money(total)],
    [t('columns.refunded'), ({ refunded }) => money(refunded)],
    [t('fields.channel'), ({ marketplace }) => (marketplace ? t(`channels.${marketplace.channel}`) : '')],
    [t('importing.totals.fees'), ({ marketplace }) => (marketplace ? money(marketplace.fees) : '')],
  ]);
}

/** One line for each line of a delivery, return or write-off. */
export function stockDocuments({ shop }: Context): ExportLayout<StockDocument> {
  const { money, time } = writers(shop);
  const { headings, linesOf } = layoutOf<[StockDocument, StockLine]>('', [
    [t('purchases.number'), ([{ number }]) => number],
    [t('columns.date'), ([{ at }]) => time(at)],
    [t('columns.kind'), ([{ kind }]) => t(`purchases.kinds.${kind}`)],
    [t('fields.supplier'), ([{ supplier }]) => supplier?.name ?? ''],
    [t('purchases.reference'), ([{ reference }]) => reference],
    [t('fields.reason'), ([{ reason }]) => (reason ? t(`purchases.reasons.${reason}`) : '')],
    [t('columns.sku'), ([, { sku }]) => sku],
    [t('columns.name'), ([, { name }]) => name],
    [t('fields.unitName'), ([, line]) => unitText(line)],
    [t('columns.quantity'), ([, { quantity }]) => figure(quantity)],
    [t('columns.unitPrice'), ([, { unitCost }]) => figure(unitCost)],
    [t('columns.lineTotal'), ([, { amount }]) => money(amount)],
    [t('columns.tax'), ([, { tax }]) => money(tax)],
    [t('purchases.stockValue'), ([, { value }]) => money(value)],
  ]);
  return {
    name: 'stock-documents',
    headings,
    linesOf: (document) => document.lines.flatMap((line) => linesOf([document, line])),
  };
}

export function stock(): ExportLayout<StockRow> {
  return layoutOf<StockRow>('stock', [
    [t('columns.name'), itemName],
    [t('columns.sku'), ({ variant }) => variant.sku],
    [t('columns.stock'), ({ level }) => figure(level.onHand)],
    [t('stock.available'), ({ level }) => figure(availableOf(level))],
    [t('columns.cost'), ({ product, variant, level }) => figure(costOf(product, variant, level))],
    [t('stock.toPack'), ({ level }) => figure(level.toPack)],
    [t('stock.onShelf'), ({ level }) => figure(onShelfOf(level))],
    [t('columns.unitName'), ({ product }) => unitText(product)],
  ]);
}

function fieldsText(fields: readonly CustomField[]): string {
  return openFields(fields)
    .map(({ name, value }) => `${name}: ${value}`)
    .join('; ');
}

export function subscriptions({ shop }: Context): ExportLayout<Subscription> {
  const { time } = writers(shop);
  return layoutOf('subscriptions', [
    [t('columns.customer'), ({ customer }) => customer?.name ?? ''],
    [t('columns.phone'), ({ customer }) => customer?.phone ?? ''],
    [t('columns.email'), ({ customer }) => customer?.email ?? ''],
    [t('billing.plan'), ({ goods }) => goodsName(goods)],
    [t('billing.cycle'), ({ terms }) => cycleText(terms, t)],
    [t('columns.price'), ({ terms }) => figure(terms.price)],
    [t('columns.quantity'), ({ goods }) => figure(goods.quantity)],
    [t('columns.status'), ({ status }) => t(`billing.status.${status}`)],
    [t('billing.billedTo'), ({ billedTo }) => time(billedTo)],
    [t('billing.renewsAt'), ({ renewsAt }) => time(renewsAt)],
    [t('billing.autoRenew'), ({ autoRenew }) => yesNo(autoRenew)],
    [
      t('billing.serviceTitle'),
      ({ service }) => (service ? `${t(`billing.service.${service.status}`)} ${service.reference}` : ''),
    ],
    [t('columns.note'), ({ fields }) => fieldsText(fields)],
  ]);
}

export function dueInvoices({ shop }: Context): ExportLayout<OwedInvoice> {
  const { money, time } = writers(shop);
  return layoutOf('due-invoices', [
    [t('billing.dueInvoice'), ({ number }) => number],
    [t('columns.customer'), ({ quote }) => quote.customer?.name ?? ''],
    [t('columns.date'), ({ at }) => time(at)],
    [t('billing.dueAt'), ({ dueAt }) => time(dueAt)],
    [t('columns.status'), ({ status }) => t(`billing.dueStatus.${status}`)],
    [t('columns.total'), ({ quote }) => money(quote.totals.total)],
    [t('print.amountDue'), ({ owed }) => money(owed)],
    [t('columns.note'), ({ fields }) => fieldsText(fields)],
  ]);
}

export function parcels({ shop }: Context): ExportLayout<ParcelRow> {
  const { money } = writers(shop);
  return layoutOf('parcels', [
    [t('columns.number'), ({ order }) => order.number],
    [t('fields.recipient'), ({ order }) => order.delivery?.recipient ?? ''],
    [t('columns.phone'), ({ order }) => order.delivery?.phone ?? ''],
    ...(['street', 'ward', 'province'] as const).map((part): [string, (row: ParcelRow) => Cell] => [
      t(`columns.${part}`),
      ({ order }) => order.delivery?.address[part] ?? '',
    ]),
    [t('fields.carrier'), ({ shipment }) => shipment?.carrierName ?? ''],
    [t('fields.trackingNumber'), ({ shipment }) => shipment?.trackingNumber ?? ''],
    ['COD', ({ order, shipment }) => money(shipment?.cod.amount ?? amountToCollect(order, balanceOf(order)))],
  ]);
}

export function cod({ shop }: Context): ExportLayout<Shipment> {
  const { money, time } = writers(shop);
  return layoutOf('cod', [
    [t('columns.number'), ({ orderNumber }) => orderNumber],
    [t('fields.trackingNumber'), ({ trackingNumber }) => trackingNumber],
    [t('fields.recipient'), ({ recipient }) => recipient],
    [t('cod.since'), (shipment) => time(shipment.cod.collectedAt ?? shipment.shippedAt)],
    [t('cod.due'), (shipment) => money(codDue(shipment))],
    [t('cod.held'), (shipment) => money(codHeld(shipment))],
  ]);
}
