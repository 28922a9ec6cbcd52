import { createDatabase } from '@renderer/books/db/database';
import { isMerged, stampsId } from '@renderer/books/db/merging';
import { sumsOf } from '@renderer/books/db/rows';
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

/** Every row that a command wrote: those of its entry with their index keys, their sums and stamps, and the entry itself. */
async function rowsOf(shop, row) {
  const { writes } = JSON.parse(row.line).entry;
  const idsOf = (pick) => [
    ...new Set(writes.flatMap(({ table, put }) => put.flatMap((written) => pick(table, written)))),
  ];
  const wanted = [
    ...writes.map(({ table, put }) => [table, put.map(({ id }) => id)]),
    ['sums', idsOf((table, written) => sumsOf(table, written).map(({ id }) => id))],
    ['stamps', idsOf((table, { id }) => (isMerged(table) ? [stampsId(table, id)] : []))],
  ];
  const stored = await Promise.all(
    wanted.map(async ([table, ids]) => [table, (await shop[table].bulkGet(ids)).filter(Boolean)]),
  );
  return [...stored.filter(([, rows]) => rows.length > 0), ['journal', [row]]];
}

const write = (db, tables, method) =>
  db.transaction('rw', [...new Set(tables.map(([name]) => name))], () =>
    Promise.all(tables.map(([name, rows]) => db[name][method](rows))),
  );

export const sales = ([count, pause]) =>
  withDatabases(async (shop, bare) => {
    const times = [];
    for (const row of await shop.journal.reverse().limit(count).toArray()) {
      const tables = await rowsOf(shop, row);
      await new Promise((resolve) => setTimeout(resolve, pause));
      times.push(await timed(() => write(bare, tables, 'bulkPut')));
    }
    return times;
  });

/** Adds an import's rows to empty tables. */
export const imported = (after) =>
  withDatabases(async (shop, bare) => {
    const entries = await Promise.all(
      (await shop.journal.where('sequence').above(after).toArray()).map((row) => rowsOf(shop, row)),
    );
    // Every batch writes the import's own row again, and it can be added only once.
    const added = new Set();
    const isNew = (table, { id, sequence }) => added.size < added.add(`${table}|${id ?? sequence}`).size;
    const tables = entries.flat().map(([table, rows]) => [table, rows.filter((row) => isNew(table, row))]);
    await window.compacted();
    return timed(() => write(bare, tables, 'bulkAdd'));
  });

export async function pdfs([job, count]) {
  const times = [];
  for (let turn = 0; turn < count; turn += 1) {
    const definition = await definitionOf(job);
    times.push(await timed(() => pdfMake.createPdf(definition).getBuffer()));
  }
  return times;
}
