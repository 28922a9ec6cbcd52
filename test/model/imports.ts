import { importHistory, matchItem } from '@renderer/books/commands/importOrders';
import { importCustomers, importProducts, saveImportMapping } from '@renderer/books/commands/importing';
import { undoImport } from '@renderer/books/commands/undoImport';
import { newId } from '@renderer/books/db/ids';
import { guessMapping } from '@shared/importing/mapping';
import { readRecords } from '@shared/importing/read';
import { expect } from 'vitest';
import { shopeeRows } from '../support/marketplaces';
import { add } from './paper';

const [PRICE, FEE, LAMPS] = [5000, 300, 500];

/** What the marketplace's orders come to, on paper. */
export function marketOf({ market }) {
  const standing = [...market.values()].filter(({ status }) => status !== 'Đã hủy');
  const [sold, returned] = ['quantity', 'returned'].map((name) => add(standing.map((order) => order[name])));
  return {
    gross: sold * PRICE,
    returns: returned * PRICE,
    fees: standing.length * FEE,
    gone: sold - returned,
  };
}

export async function checkImports({ paper }, { db }) {
  if (paper.lampId)
    expect(Number((await db.stock.get(paper.lampId)).onHand), 'lamps').toBe(LAMPS - marketOf(paper).gone);
}

export function importActions(shop) {
  const { roll, pick, paper, rows, run, some, link } = shop;
  const importRows = async (command, kind, cells) => {
    some('shop', () => link.isUp);
    const { records } = readRecords(cells, guessMapping(kind, cells), rows.get('shop', 'shop'));
    const importId = newId();
    await run(command, { records, importId, fileName: '', isTrade: true, saleListName: 'Sale' });
    return importId;
  };
  const undo = (importId) =>
    undoImport({ db: shop.step.till.db, run: (command, input) => run(command, input) }, importId);

  return {
    async marketplaceExport() {
      shop.step.who = 'manager';
      if (!paper.lampId) {
        await importRows(importProducts, 'products', [
          ['Name', 'SKU', 'Price', 'Stock'],
          ['Lamp', 'LAMP', '9', String(LAMPS)],
        ]);
        const lamp = rows.all('products').find(({ name }) => name === 'Lamp');
        paper.lampId = lamp.variants[0].id;
        await run(matchItem, { sku: 'THEIRS', name: '', productId: lamp.id, variantId: paper.lampId });
      }
      const number = `S${roll(3)}`;
      const known = paper.market.get(number);
      const order = known
        ? {
            ...known,
            status: known.status === 'Đã hủy' ? known.status : pick(['Hoàn thành', 'Đã hủy']),
            returned: Math.max(known.returned, roll(2)),
          }
        : { number, status: pick(['Chờ lấy hàng', 'Đang giao']), quantity: 1 + roll(3), returned: 0 };
      const money = { sku: 'THEIRS', price: PRICE / paper.scale, fixedFee: FEE / paper.scale };
      const importId = await importRows(importHistory, 'orders', shopeeRows([{ ...order, ...money }]));
      if (roll(4) === 0) await undo(importId);
      else paper.market.set(number, order);
    },
    async importAndUndo() {
      shop.step.who = 'manager';
      const name = `Imported ${rows.entries}`;
      await undo(
        await importRows(importCustomers, 'customers', [
          ['Name', 'Debt'],
          [name, '7'],
        ]),
      );
      await undo(
        await importRows(importProducts, 'products', [
          ['Name', 'Price', 'Sale price', 'Cost', 'Stock'],
          [name, '9', '8', '2', '5'],
        ]),
      );
      await run(saveImportMapping, {
        id: 'headings',
        columns: { name: roll(3) },
        decimalMark: null,
        isDayFirst: null,
      });
      expect(
        [...rows.all('customers'), ...rows.all('products')].filter(
          (row) => row.name === name && !row.isWithdrawn,
        ),
      ).toEqual([]);
    },
  };
}
