import { join } from 'node:path';
import { saveCustomer } from '@renderer/books/commands/customers';
import { moveOrder } from '@renderer/books/commands/orders';
import { refundOrder, takePayment } from '@renderer/books/commands/payments';
import { writeProduct } from '@renderer/books/commands/products';
import { ringUpSale } from '@renderer/books/commands/sales';
import { setUpShop } from '@renderer/books/commands/shop';
import { newId, tick } from '@renderer/books/db/ids';
import { Ledger } from '@renderer/books/db/ledger';
import { PERSONAL_FIELDS } from '@renderer/books/db/tables';
import { productSchema } from '@shared/catalogue/product';
import { EMPTY_HEAD, JOURNAL_VERSION, seal } from '@shared/journal/entry';
import { DAY, HOUR } from '@shared/online/timing';
import { balanceOf } from '@shared/orders/balance';
import { ORDER_MOVES } from '@shared/orders/status';
import { JournalFolder } from '../../electron/folder/journal';
import { memoryTables } from './memoryTables';
import { GOODS, barcodeOf, productName } from './shops';

const FAMILY = ['Nguyễn', 'Trần', 'Lê', 'Phạm', 'Hoàng', 'Võ', 'Đặng', 'Bùi'];
const MIDDLE = ['Thị', 'Văn', 'Minh', 'Ngọc', 'Thanh', 'Hữu', 'Thu'];
const GIVEN = [
  'Lan',
  'Hường',
  'Nam',
  'Quân',
  'Trâm',
  'Dũng',
  'Hà',
  'Linh',
  'Tuấn',
  'Mai',
  'Phúc',
  'Yến',
  'Khoa',
];
const ORDER_TABLES = [
  'orders',
  'items',
  'transactions',
  'refunds',
  'documents',
  'shipments',
  'history',
  'movements',
  'sums',
  'stamps',
];

const phoneOf = (index) => `090${String(1_000_000 + index * 271)}`;

/** Writes a shop's journal with the real commands: counter sales, a fifth of them parcels paid on delivery, and some refunds. */
export async function seedShop(folder, size) {
  const journal = new JournalFolder(join(folder, 'shop'));
  const tables = memoryTables();
  let [head, lines, state] = [EMPTY_HEAD, [], 1];
  const roll = (sides) => (state = (state * 48_271) % 2_147_483_647) % sides;
  const span = size.years * 365 * DAY;
  const start = Date.now() - span - HOUR;
  let at = new Date(start).toISOString();

  const enter = async (command, work) => {
    const context = { commandId: newId(), till: journal.till, at, actor: { type: 'admin' } };
    const ledger = new Ledger(tables, context, head);
    const result = await work(ledger);
    const clock = tick();
    head = seal(
      {
        version: JOURNAL_VERSION,
        sequence: head.sequence + 1,
        previous: head.hash,
        ...context,
        clock,
        seen: {},
        command,
        result,
        writes: await ledger.close(clock),
      },
      PERSONAL_FIELDS,
    );
    if (lines.push(head.line) === 500) journal.appendAll(lines.splice(0));
    return result;
  };
  const run = (command, input) =>
    enter(command.name, (ledger) => command.run(ledger, command.input.parse(input)));
  const inHundreds = async (name, rows, write) => {
    for (let from = 0; from < rows.length; from += 100)
      await enter(name, async (ledger) => {
        for (const row of rows.slice(from, from + 100)) await write(ledger, row);
      });
  };

  await run(setUpShop, {
    name: 'Tiệm Mười Năm',
    currency: 'VND',
    timeZone: 'Asia/Ho_Chi_Minh',
    language: 'vi',
    pricesIncludeTax: true,
    prefix: 'HD',
    taxClasses: [{ id: 'vat', name: 'VAT', rates: [{ from: '2000-01-01', percent: '10' }] }],
  });
  const products = Array.from({ length: size.products }, (_, index) =>
    productSchema.parse({
      id: newId(),
      name: productName(index),
      category: GOODS[index % 12],
      tracksStock: true,
      taxClassId: 'vat',
      variants: [
        {
          id: newId(),
          sku: `SP${index}`,
          barcode: barcodeOf(index),
          price: `${10 + roll(490)}000`,
          cost: '9000',
        },
      ],
    }),
  );
  await inHundreds('importProducts', products, (ledger, product) =>
    writeProduct(ledger, product, { [product.variants[0].id]: '100000' }),
  );
  const customers = Array.from({ length: size.customers }, (_, index) => ({
    id: newId(),
    name: [FAMILY, MIDDLE, GIVEN].map((names) => names[roll(names.length)]).join(' '),
    phones: [phoneOf(index)],
  }));
  await inHundreds('importCustomers', customers, (ledger, customer) =>
    saveCustomer.run(ledger, saveCustomer.input.parse(customer)),
  );

  for (let count = 0; count < size.orders; count += 1) {
    at = new Date(start + (span * count) / size.orders).toISOString();
    const isParcel = roll(5) === 0;
    const customer = isParcel || roll(2) ? customers[roll(customers.length)] : null;
    const basket = {
      // Shops sell a few things often and most things seldom.
      lines: Array.from({ length: 1 + roll(3) }, () => products[roll(1 + roll(products.length))]).map(
        ({ id, variants }) => ({
          type: 'product',
          id: newId(),
          productId: id,
          variantId: variants[0].id,
          quantity: String(1 + roll(2)),
        }),
      ),
      customerId: customer?.id ?? null,
      ...(isParcel && {
        channel: ['facebook', 'zalo', 'phone'][roll(3)],
        delivery: {
          recipient: customer.name,
          phone: customer.phones[0],
          fee: 30_000,
          address: { street: '12 Lê Lợi', province: 'Hồ Chí Minh', country: 'VN' },
        },
      }),
    };
    const { orderId, total } = await run(
      ringUpSale,
      isParcel ? { basket, rest: 'cod' } : { basket, tenders: [{ method: 'cash', amount: 5_000_000 }] },
    );
    if (isParcel && count < size.orders - Math.min(1200, size.orders / 5)) {
      for (const to of ['confirmed', 'processing', 'shipping', 'completed'])
        if (ORDER_MOVES[(await tables.orders.get(orderId)).status].includes(to))
          await run(moveOrder, { orderId, to });
      if (balanceOf(await tables.orders.get(orderId)) > 0)
        await run(takePayment, { orderId, tenders: [{ method: 'cash', amount: total }] });
    }
    if (!isParcel && roll(40) === 0)
      await run(refundOrder, { orderId, request: { type: 'amount', amount: 5000 } });
    for (const name of ORDER_TABLES) tables[name].rows.clear();
  }
  journal.appendAll(lines);
}
