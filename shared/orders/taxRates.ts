import { quoted, withTax } from '../pricing/price';
import { found } from '../refusal';
import type { Moment } from '../shop/moment';
import { type TaxClass, currentRate, currentShippingRate } from '../tax/taxClass';
import { shopDay } from '../time/days';
import { recount } from './balance';
import { record } from './history';
import { confirmIfPaid } from './move';
import { type Order, type OrderFile, withOrder } from './order';
import { isClosed } from './status';

/** Whether an order's tax rates can still change. An invoice, due invoice or change of plan fixes them. */
export function followsTaxRates({ invoice, status, dueNumber, upgradedFrom }: Order): boolean {
  return !invoice && !isClosed(status) && !dueNumber && !upgradedFrom;
}

/** Taxes an order at today's rates, so that its invoice has the rates of the day on which it is issued. */
export function withCurrentRates(
  file: OrderFile,
  taxClasses: readonly TaxClass[],
  moment: Moment,
): OrderFile {
  const { order } = file;
  const { timeZone, shippingTaxClassId } = moment.shop;
  const rates = { taxClasses, shippingTaxClassId, day: shopDay(moment.at, timeZone) };
  const lines = file.items.map((item) => ({ ...item.amounts, taxRate: currentRate(item, rates) }));
  const delivery = order.delivery && {
    ...order.delivery,
    taxRate: currentShippingRate(order.delivery.taxRate, rates),
  };
  const changed = [
    ...file.items.map(({ taxRate }, index) => ({ from: taxRate, to: found(lines[index]).taxRate })),
    { from: order.delivery?.taxRate ?? null, to: delivery?.taxRate ?? null },
  ].find(({ from, to }) => from !== to);
  if (!changed) return file;

  const { pricesIncludeTax, totals: before } = order;
  const shipping = delivery && {
    amount: quoted(before.shipping, pricesIncludeTax),
    taxRate: delivery.taxRate,
  };
  const priced = withTax(lines, shipping, pricesIncludeTax);
  const items = file.items.map((item, index) => ({
    ...item,
    taxRate: found(lines[index]).taxRate,
    amounts: found(priced.lines[index]),
  }));
  const totals = {
    ...priced.totals,
    rounding: before.rounding,
    total: priced.totals.total + before.rounding,
  };
  const event = { action: 'tax_updated', ...changed, amount: totals.total } as const;
  const next = recount(record(withOrder({ ...file, items }, { totals, delivery }), event, moment), moment);
  return confirmIfPaid(next, moment);
}
