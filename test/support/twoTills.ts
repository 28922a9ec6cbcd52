import { setUpShop } from '@renderer/books/commands/shop';
import { enterTill, giveHold } from '@renderer/books/commands/tills';
import { newId } from '@renderer/books/db/ids';
import { writeIn } from '@shared/journal/line';
import { SHOP, openTill } from './books';

const mergedInto = (ids, lines) =>
  lines
    .filter((line) => line.includes('"command":"mergeCustomers"'))
    .map((line) => JSON.parse(writeIn(line, 'customers')))
    .flatMap(({ put, remove }) => (ids.includes(put[0].id) ? remove : []));

/**
 * Two tills, each with its own IndexedDB. Their journals and checkpoints are in memory, and a till sees the other's entries only
 * when the test syncs it. The real hub is tested from the screens, in `test/e2e/tills.spec.ts`.
 */
export async function openTwoTills(settings = {}, onEntry = (_entry) => {}) {
  const journals = new Map();
  const link = { isUp: true };

  async function open() {
    const id = newId();
    const own = [];
    const seen = new Map();
    const checkpoint = { manifest: null, parts: [] };
    journals.set(id, own);
    const linesOf = (till) => (till === id ? own : journals.get(till).slice(0, seen.get(till) ?? 0));
    const headOf = (lines) => ({ sequence: lines.length, hash: lines.at(-1)?.slice(9, 73) ?? '' });
    const services = {
      openJournal: () => ({ till: id, head: headOf(own), succession: null }),
      readHeads: () => Object.fromEntries([id, ...seen.keys()].map((till) => [till, headOf(linesOf(till))])),
      readJournal: ({ till = id, after }) => linesOf(till).slice(after),
      readCheckpoint: () => checkpoint.manifest,
      saveCheckpoint: ({ manifest }) => ((checkpoint.manifest = manifest), { missing: [] }),
      writePart: (part) => String(checkpoint.parts.push(part) - 1),
      readPartKeys: ({ files }) => files.map((file) => checkpoint.parts[file].keys),
      readPartRows: ({ file }) => checkpoint.parts[file].rows,
      countSinceCheckpoint: () => ({ entries: 0, erasures: checkpoint.manifest?.erasures ?? null }),
      // The search of the files finds merged duplicates, and nothing else that these shops have.
      planErasure: ({ scope: { customers } }) => ({
        customers: [
          ...new Set([...customers, ...mergedInto(customers, [id, ...seen.keys()].flatMap(linesOf))]),
        ],
        subjects: [],
        resealed: [],
        searched: Object.fromEntries([id, ...seen.keys()].map((till) => [till, linesOf(till).length])),
      }),
      applyErasures: () => {},
      dropCheckpoint: () => void (checkpoint.manifest = null),
      appendJournal: ({ line }) => {
        own.push(line);
        onEntry(JSON.parse(line).entry);
      },
    };
    const till = await openTill(async (call, request) => services[call](request));
    const isCurrent = () =>
      [...journals].every(([other, lines]) => other === id || seen.get(other) === lines.length);
    return Object.assign(till, {
      id,
      isCurrent,
      async sync() {
        if (isCurrent()) return;
        for (const [other, lines] of journals) if (other !== id) seen.set(other, lines.length);
        await till.books.catchUp();
      },
    });
  }

  const a = await open();
  await a.run(setUpShop, { ...SHOP, ...settings });
  const b = await open();
  await b.sync();
  await b.run(enterTill, { prefix: 'B', succession: null });
  await a.sync();
  for (const [asker, holder] of [
    [a, b],
    [b, a],
  ])
    asker.books.retryHandlers.takeOver = async (subjectId) => {
      if (!link.isUp) return false;
      await holder.sync();
      await holder.run(giveHold, { subjectId, to: asker.id }, { actor: { type: 'system' } });
      await asker.sync();
      return true;
    };

  return {
    a,
    b,
    link,
    sync: () => a.sync().then(() => b.sync()),
    erase: () => a.books.erase().then(() => b.books.erase()),
  };
}
