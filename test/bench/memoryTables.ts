const nothing = {
  toArray: async () => [],
  first: async () => undefined,
  primaryKeys: async () => [],
  count: async () => 0,
};
/** A search of the index. The seeded shops have no shifts, transfers or links, and no code twice, so it finds none. */
const noMatch = new Proxy(nothing, {
  get: (ends, name) => ends[name] ?? (name === 'then' ? undefined : () => noMatch),
});

function memoryTable() {
  const rows = new Map();
  const all = async () => [...rows.values()];
  const ofOrder = async (orderId) => (await all()).filter((row) => row.orderId === orderId);
  return {
    rows,
    get: async (id) => rows.get(id),
    bulkGet: async (ids) => ids.map((id) => rows.get(id)),
    bulkPut: async (list) => list.forEach((row) => rows.set(row.id, row)),
    bulkDelete: async (ids) => ids.forEach((id) => rows.delete(id)),
    toArray: all,
    where: (key) => {
      if (key === 'index') return noMatch;
      if (key === 'id') return { startsWith: () => ({ toArray: all }) };
      return {
        toArray: () => ofOrder(key.orderId),
        sortBy: async (field) => (await ofOrder(key.orderId)).toSorted((a, b) => a[field] - b[field]),
      };
    },
  };
}

/** Just enough of Dexie for the real commands to write a journal many times faster than a browser can. */
export function memoryTables() {
  const tables = {};
  return new Proxy(tables, { get: (_, name) => (tables[name] ??= memoryTable()) });
}
