import { createDatabase } from '@renderer/db/schema';
import { definitionOf } from '@renderer/documents/pdf/definition';
import { Dexie } from 'dexie';
import pdfMake from 'pdfmake/build/pdfmake';

// What the libraries alone take for the same work. This runs in a blank page of the shop's own browser.

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function withDatabases(work) {
  const { name } = (await indexedDB.databases()).find((other) => other.name.startsWith('tillbook-shop'));
  const [shop, bare] = [createDatabase(name), createDatabase('bare')];
  await bare.open();
  try {
    return await work(shop, bare);
  } finally {
    shop.close();
    bare.close();
    await Dexie.delete('bare');
  }
}

/** The rows of a journal entry as they are stored, with their index keys, and the entry itself. */
async function rowsOf(shop, row) {
  const stored = await Promise.all(
    JSON.parse(row.line).entry.writes.map(async ({ table, put }) => [
      table,
      await shop[table].bulkGet(put.map(({ id }) => id)),
    ]),
  );
  return [...stored, ['journal', [row]]];
}

const write = (db, tables, method) =>
  db.transaction('rw', [...new Set(tables.map(([name]) => name))], () =>
    Promise.all(tables.map(([name, rows]) => db[name][method](rows))),
  );

export const sales = (count) =>
  withDatabases(async (shop, bare) => {
    const times = [];
    for (const row of await shop.journal.reverse().limit(count).toArray()) {
      const tables = await rowsOf(shop, row);
      times.push(await timed(() => write(bare, tables, 'bulkPut')));
    }
    return times;
  });

export const imported = (after) =>
  withDatabases(async (shop, bare) => {
    const entries = await Promise.all(
      (await shop.journal.where('sequence').above(after).toArray()).map((row) => rowsOf(shop, row)),
    );
    return timed(() => write(bare, entries.flat(), 'bulkAdd'));
  });

export const wholeShop = () =>
  withDatabases(async (shop, bare) => {
    let total = 0;
    for (const table of shop.tables.filter(({ name }) => name !== 'local')) {
      for (let rows = await table.limit(2000).toArray(); rows.length > 0;) {
        total += await timed(() => bare[table.name].bulkAdd(rows));
        rows = await table.where(':id').above(rows.at(-1)[table.schema.primKey.name]).limit(2000).toArray();
      }
    }
    return total;
  });

export async function pdfs([job, count]) {
  const times = [];
  for (let turn = 0; turn <= count; turn += 1) {
    const definition = await definitionOf(job);
    times.push(await timed(() => pdfMake.createPdf(definition).getBuffer()));
  }
  return times.slice(1);
}
