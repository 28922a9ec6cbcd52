import { changeProducts, createProducts, makeCodes } from '@renderer/books/commands/catalogue';
import { saveProduct } from '@renderer/books/commands/products';
import {
  bookPurchase,
  closePurchaseOrder,
  returnToSupplier,
  savePurchaseOrder,
  writeOffStock,
} from '@renderer/books/commands/purchases';
import { ringUpSale } from '@renderer/books/commands/sales';
import {
  bookStockTake,
  cancelStockTake,
  countByCode,
  recordCounts,
  startStockTake,
} from '@renderer/books/commands/stockTakes';
import { paySupplier, reverseSupplierPayment, saveSupplier } from '@renderer/books/commands/suppliers';
import { listSuppliers } from '@renderer/books/queries/purchases';
import { readCountSheet } from '@renderer/books/queries/stock';
import { expect } from 'vitest';
import { CASE, add, bump } from './paper';

const SUPPLIERS = ['North', 'South'];

/** The cost that a clerk would work out from one variant's stock card, in minor units. Null until it is bought. */
function costFromCard({ rows, paper }, variantId) {
  const card = rows.all('movements').filter((movement) => movement.variantId === variantId);
  let [unsold, toPack, cost] = [0, 0, null];
  for (const { kind, onHand, counted, document, costing, ...movement } of card.sort((a, b) =>
    a.id < b.id ? -1 : 1,
  )) {
    const [quantity, value] = [Number(onHand), paper.values.get(`${document?.id} ${variantId}`)];
    if (kind === 'revalue') cost = Number(costing.unitCost) * paper.scale;
    if (kind === 'purchase')
      cost = cost === null || unsold <= 0 ? value / quantity : (unsold * cost + value) / (unsold + quantity);
    if (kind === 'supplierReturn' && unsold + quantity > 0)
      cost = (unsold * cost - value) / (unsold + quantity);
    toPack += Number(movement.toPack);
    unsold = counted === null ? unsold + quantity : Number(counted) - toPack;
  }
  return cost;
}

/** Each supplier is owed what the paper says, and each average cost is what the stock card gives. */
export async function checkGoodsIn(shop, { db }) {
  const { paper, goods } = shop;
  const debts = (await listSuppliers(db)).map(({ name, debt }) => [name, debt]);
  expect(Object.fromEntries(debts), 'owed to suppliers').toEqual(paper.owed);
  for (const level of await db.stock.bulkGet(goods.map(({ variantId }) => variantId))) {
    const cost = costFromCard(shop, level.id);
    if (cost === null) expect(level.average).toBeUndefined();
    else expect(level.average.cost * paper.scale, 'average cost').toBeCloseTo(cost, 1);
  }
}

export function goodsInActions(shop) {
  const { roll, pick, paper, rows, run, some, goods, link } = shop;
  const whileLinked = () => some('shop', () => link.isUp);
  const someLine = (product = pick(goods)) => {
    const [isCase, quantity, cost] = [roll(2) === 0, 1 + roll(5), pick([500, 777, 1234])];
    const each = isCase ? CASE : 1;
    return {
      product,
      pieces: quantity * each,
      amount: quantity * each * cost,
      request: {
        productId: product.id,
        variantId: isCase ? product.caseId : product.variantId,
        quantity: String(quantity),
        unitCost: String((cost * each) / paper.scale),
      },
    };
  };
  const someMoney = (most) => ({
    method: pick(['cash', 'bank_transfer']),
    amount: Math.min(most, pick([0, 1000, 1e9])),
    usesDrawer: roll(3) > 0,
  });
  const noteMoney = (name, { method, amount, usesDrawer }, sign) => {
    bump(paper.owed, name, -sign * amount);
    if (method === 'cash' && usesDrawer) bump(paper.holds, shop.step.till.id, -sign * amount);
    if (method !== 'cash') bump(paper.slips, 'fund:bank', -sign * amount);
  };
  const buy = async (name, lines, sourceId = null) => {
    // With one product on it, all of a delivery's charges are that product's.
    const [discount, freight] = lines.every(({ product }) => product === lines[0].product)
      ? [pick([0, 333]), pick([0, 2001])]
      : [0, 0];
    const total = add(lines.map(({ amount }) => amount)) - discount + freight;
    const payment = someMoney(total);
    const charges = { discount: { type: 'amount', amount: discount }, freight };
    const booked = await run(bookPurchase, {
      supplier: { name },
      lines: lines.map(({ request }) => request),
      payment,
      sourceId,
      ...charges,
    });
    expect(booked.total).toBe(total);
    for (const [index, { product, pieces, amount }] of lines.entries()) {
      const key = `${booked.id} ${product.variantId}`;
      paper.values.set(key, (paper.values.get(key) ?? 0) + amount + (index === 0 ? freight - discount : 0));
      paper.shelf[product.variantId] += pieces;
    }
    bump(paper.owed, name, total);
    noteMoney(name, payment, 1);
  };
  const known = (table, fits) => (whileLinked(), some(table, fits));
  const openTake = () => known('stockTakes', ({ status }) => status === 'open');

  return {
    purchase: () => buy(pick(SUPPLIERS), [someLine(), someLine()].slice(roll(2))),
    async sellCase() {
      const { id, caseId, variantId } = pick(goods);
      const basket = {
        lines: [{ type: 'product', id: `${rows.entries}`, productId: id, variantId: caseId, quantity: '2' }],
        customerId: shop.customers[0],
      };
      const sale = await run(ringUpSale, { basket, tenders: [{ method: 'cash', amount: 9_000_000 }] });
      paper.takeIn(shop.step.till.id, 9_000_000 - sale.change);
      paper.pieces.set(sale.orderId, { [variantId]: 2 * CASE });
    },
    async returnToSupplier() {
      const { id, supplier, lines } = known('stockDocuments', ({ kind }) => kind === 'purchase');
      const product = goods.find((other) => other.id === lines[0].productId);
      const payment = someMoney(400);
      const line = {
        productId: product.id,
        variantId: product.variantId,
        quantity: '1',
        unitCost: String(400 / paper.scale),
      };
      const booked = await run(returnToSupplier, { sourceId: id, lines: [line], payment });
      paper.values.set(`${booked.id} ${product.variantId}`, 400);
      paper.shelf[product.variantId] -= 1;
      bump(paper.owed, supplier.name, -400);
      noteMoney(supplier.name, payment, -1);
    },
    async writeOff() {
      const { product, pieces, request } = someLine();
      await run(writeOffStock, { lines: [request], reason: 'expired' });
      paper.shelf[product.variantId] -= pieces;
    },
    async paySupplier() {
      const [{ id, name }, type, money] = [
        known('suppliers'),
        pick(['payment', 'payment', 'refund']),
        { ...someMoney(0), amount: 1500 },
      ];
      await run(paySupplier, { supplierId: id, type, ...money });
      noteMoney(name, money, type === 'payment' ? 1 : -1);
    },
    async reverseSupplierPayment() {
      const { id, supplierId, type, method, amount, drawer } = known('supplierPayments', (row) => row.method);
      await run(reverseSupplierPayment, { paymentId: id });
      const money = { method, amount, usesDrawer: drawer !== null };
      noteMoney(rows.get('suppliers', supplierId).name, money, type === 'payment' ? -1 : 1);
    },
    async openingDebt() {
      const name = `Old ${rows.entries}`;
      await run(saveSupplier, { id: name, name, openingDebt: 70_000 });
      paper.owed[name] = 70_000;
    },
    async orderGoods() {
      const name = pick(SUPPLIERS);
      await run(savePurchaseOrder, { supplier: { name }, lines: [someLine().request] });
      bump(paper.owed, name, 0);
    },
    async fillOrder() {
      const { id, supplier, lines } = known('purchaseOrders', ({ isOpen }) => isOpen);
      if (roll(4) === 0) await run(closePurchaseOrder, { id });
      else
        await buy(supplier.name, [someLine(goods.find((product) => product.id === lines[0].productId))], id);
    },
    async countShelf() {
      const open = rows.all('stockTakes').find(({ status }) => status === 'open');
      if (!open) whileLinked();
      const stockTakeId = (open ?? (await run(startStockTake, {}))).id;
      const { variantId } = pick(goods);
      await run(recordCounts, {
        stockTakeId,
        isAdded: false,
        lines: [{ variantId, quantity: String(paper.shelf[variantId]) }],
      });
      paper.counted.set(variantId, paper.missing[variantId] ?? 0);
    },
    async endStockTake() {
      const take = openTake();
      await shop.sync();
      if (roll(5) === 0) await run(cancelStockTake, { id: take.id });
      else {
        await bookStockTake(
          { run: (command, input) => run(command, input) },
          await readCountSheet(shop.step.till.books, rows.get('shop', 'shop'), take),
        );
        for (const [variantId, missing] of paper.counted) bump(paper.missing, variantId, -missing);
      }
      paper.counted.clear();
    },
    async countByCode() {
      const { name, variantId } = pick(goods);
      const [cases, loose] = [Math.floor(paper.shelf[variantId] / CASE), paper.shelf[variantId] % CASE];
      await run(countByCode, {
        lines: [
          { sku: `${name}-case`, counted: String(cases) },
          { sku: name, counted: String(loose) },
        ],
      });
      paper.missing[variantId] = 0;
      paper.counted.delete(variantId);
    },
    async correctCost() {
      const { productId, id } = known('stock', ({ average }) => average);
      await run(saveProduct, {
        product: await shop.step.till.db.products.get(productId),
        costs: { [id]: String(640 / paper.scale) },
      });
    },
    async tidyCatalogue() {
      const [id, category] = [`new${rows.entries}`, pick(['Shelf', 'Fridge'])];
      await run(createProducts, { products: [{ id, name: id, variants: [{ id, price: '1' }] }] });
      await run(makeCodes, { productIds: [id] });
      await run(changeProducts, {
        productIds: [id, pick(goods).id],
        change: { field: 'category', category },
      });
      expect(rows.get('products', id)).toMatchObject({
        category,
        variants: [{ barcode: expect.stringMatching(/^29\d{11}$/) }],
      });
    },
  };
}
