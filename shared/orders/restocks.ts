import { type Minor, dec, sumBy, toMinor } from '../money/money';
import { productKey } from '../reports/sums';
import { goodsName } from '../selling/goods';
import type { Moment } from '../shop/moment';
import { shopDay } from '../time/days';
import { type OrderFile, type Restock, withOrder } from './order';

/**
 * The margin report reverses the cost of goods on the day they are restocked, not the day they are refunded. This
 * records any restocked goods whose cost has not been reversed yet.
 */
export function noteRestocks(file: OrderFile, { at, till, shop }: Moment): OrderFile {
  const { order, items, documents } = file;
  if (documents.every(({ kind }) => kind === 'invoice')) return file;
  const costOf = (cost: string | null | undefined, quantity: string | null): Minor =>
    toMinor(dec(cost ?? 0).times(quantity ?? 0), order.currency);

  const back = items.map((item) => ({
    sku: item.sku,
    name: goodsName(item),
    cost: costOf(item.cost, order.stock === 'none' ? item.quantity : item.restocked),
  }));
  const takenBack = [
    ...order.restocks,
    ...documents
      .filter((note) => note.kind === 'creditNote' && note.cause !== 'replaced' && note.takesBackCost)
      .flatMap(({ lines }) => lines.map((line) => ({ ...line, cost: costOf(line.cost, line.quantity) }))),
  ];
  const day = shopDay(at, shop.timeZone);
  const added = [...new Map(back.map((line) => [productKey(line.sku, line.name), line])).values()]
    .map(({ sku, name }): Restock => {
      const own = (line: Omit<Restock, 'day' | 'till'>): Minor =>
        line.sku === sku && line.name === name ? line.cost : 0;
      return { day, till, sku, name, cost: sumBy(back, own) - sumBy(takenBack, own) };
    })
    .filter(({ cost }) => cost !== 0);
  return added.length > 0 ? withOrder(file, { restocks: [...order.restocks, ...added] }) : file;
}
