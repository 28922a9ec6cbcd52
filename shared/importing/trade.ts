import { type Product, type Variant, codeKey, itemName } from '../catalogue/product';
import { isTracked } from '../catalogue/units';
import { type Minor, dec, round, sumBy } from '../money/money';
import { fold } from '../search/search';
import { type Average, costOf, worthOf } from '../stock/cost';
import type { StockChange } from '../stock/stock';
import type { TaxRate } from '../tax/taxClass';
import { type MatchedGoods, type PastLine, type PastOrder, STAGES } from './pastOrder';

/** The catalogue variant that a marketplace item is matched to. Its id is the item's `itemKey`. */
export interface ItemMatch {
  id: string;
  productId: string;
  variantId: string;
}

/** An item is known by its SKU, or by its name where the listing has none. */
export function itemKey({ sku, name }: Pick<PastLine, 'sku' | 'name'>): string {
  return sku ? `sku:${codeKey(sku)}` : `name:${fold(name)}`;
}

export function matchedGoods(
  product: Product,
  variant: Variant,
  level: { average?: Average } | undefined,
  taxRate: TaxRate,
): MatchedGoods {
  return {
    productId: product.id,
    stockId: isTracked(product, variant) ? (variant.pack?.of ?? variant.id) : null,
    factor: variant.pack?.factor ?? '1',
    sku: variant.sku,
    name: itemName({ product, variant }),
    category: product.category,
    cost: costOf(product, variant, level),
    taxRate,
  };
}

/** A marketplace's prices include tax. */
export function taxWithin(amount: Minor, { goods }: PastLine): Minor {
  const rate = dec(goods?.taxRate ?? 0);
  return round(rate.times(amount).div(rate.plus(100)));
}

export interface TradeFigures {
  /** The tax in what was refunded. */
  refundedTax: Minor;
  cost: Minor;
}

export function lineFigures(line: PastLine, { marketplace }: PastOrder): TradeFigures {
  const kept = dec(line.quantity).minus(line.returned ?? 0);
  return {
    refundedTax: taxWithin(line.refunded ?? 0, line),
    cost: marketplace?.trade ? worthOf(kept, line.goods?.cost ?? null, marketplace.trade.currency) : 0,
  };
}

export function tradeFigures(order: PastOrder): TradeFigures {
  const lines = order.marketplace ? order.lines.map((line) => lineFigures(line, order)) : [];
  return {
    refundedTax: sumBy(lines, ({ refundedTax }) => refundedTax),
    cost: sumBy(lines, ({ cost }) => cost),
  };
}

export function withLines(order: PastOrder, lines: PastLine[]): PastOrder {
  return {
    ...order,
    lines,
    total: sumBy(lines, ({ amount }) => amount ?? 0),
    tax: sumBy(lines, (line) => taxWithin(line.amount ?? 0, line)),
    refunded: sumBy(lines, ({ refunded = 0 }) => refunded),
  };
}

/**
 * Updates a stored order from another export. Progress is never reversed, so an older export changes nothing, and an
 * export that lists only the returned lines keeps the others.
 */
export function updatedOrder(stored: PastOrder, read: PastOrder): PastOrder {
  const [before, now] = [stored.marketplace, read.marketplace];
  if (!before || !now) return { ...read, customerId: stored.customerId, buyer: stored.buyer };
  const isLater = STAGES.indexOf(now.stage) >= STAGES.indexOf(before.stage);
  const unused = new Set(read.lines);
  const lines = stored.lines.map((line) => {
    const same = [...unused].find((other) => itemKey(other) === itemKey(line) && unused.delete(other));
    return {
      ...line,
      returned: dec(same?.returned ?? 0)
        .clamp(line.returned ?? 0, line.quantity)
        .toFixed(),
      refunded: Math.min(line.amount ?? 0, Math.max(line.refunded ?? 0, same?.refunded ?? 0)),
    };
  });
  const fees = now.stage === 'cancelled' ? 0 : now.fees || before.fees;
  const progress = isLater && {
    status: read.status,
    isVoid: read.isVoid,
    marketplace: { ...now, fees, shippedAt: now.shippedAt || before.shippedAt, trade: before.trade },
  };
  // The first export may have listed only some lines, each with the whole voucher.
  return withLines({ ...stored, ...progress }, isLater ? [...lines, ...unused] : lines);
}

/** The quantity that an order takes from each stock level, and how much of that is still on the shelf. */
export function stockHeldBy(
  order: PastOrder | undefined,
): Map<string, { name: string; sold: string; toPack: string }> {
  const held = new Map<string, { name: string; sold: string; toPack: string }>();
  if (!order?.marketplace?.trade || order.isVoid) return held;
  for (const { goods, quantity, returned = '0' } of order.lines) {
    if (!goods?.stockId) continue;
    const sold = dec(quantity)
      .minus(returned)
      .times(goods.factor)
      .plus(held.get(goods.stockId)?.sold ?? 0)
      .toFixed();
    held.set(goods.stockId, {
      name: goods.name,
      sold,
      toPack: order.marketplace.stage === 'toShip' ? sold : '0',
    });
  }
  return held;
}

/** The stock movements for the difference between an order's old and new state. */
export function tradeChanges(
  before: PastOrder | undefined,
  after: PastOrder,
): (StockChange & { name: string })[] {
  const [old, next] = [stockHeldBy(before), stockHeldBy(after)];
  return [...new Map([...old, ...next])].flatMap(([variantId, { name }]) => {
    const onHand = dec(old.get(variantId)?.sold ?? 0).minus(next.get(variantId)?.sold ?? 0);
    const toPack = dec(next.get(variantId)?.toPack ?? 0).minus(old.get(variantId)?.toPack ?? 0);
    if (onHand.isZero() && toPack.isZero()) return [];
    const kind = onHand.isZero() ? 'ship' : onHand.lt(0) ? 'sale' : 'return';
    return [
      {
        variantId,
        name,
        kind,
        onHand: onHand.toFixed(),
        reserved: '0',
        toPack: toPack.toFixed(),
        counted: null,
      } as const,
    ];
  });
}
