import { type Page, expect } from '@playwright/test';
import { HOST_PATH, KEY_HEADER } from '@shared/host/contract';
import { apiOf } from './api';
import { App, test as appTest } from './app';
import { postgresPrograms, startPostgres } from './postgres';
import { button, dialog, field, open, openSettings, ready, setUpShop } from './till';

/** Calls the host of an app in browser mode, as its window would. */
export async function callHost(app: App, call, request = {}) {
  const { origin, searchParams } = new URL(app.url);
  const response = await fetch(`${origin}${HOST_PATH}/${call}`, {
    method: 'POST',
    headers: { [KEY_HEADER]: searchParams.get('key')! },
    body: JSON.stringify(request),
  });
  const answer = await response.json();
  if (!answer.ok) throw new Error(`${call}: ${answer.code} ${answer.detail}`);
  return answer.reply;
}

/** Every table of the open shop but those that are one till's own. */
export function readTables(page: Page, only?: string[]) {
  return page.evaluate(async (wanted) => {
    const done = (request) =>
      new Promise((resolve, reject) =>
        Object.assign(request, {
          onsuccess: () => resolve(request.result),
          onerror: () => reject(request.error),
        }),
      );
    const { name } = (await indexedDB.databases())
      .filter((other) => other.name.startsWith('tillbook-shop'))
      .at(-1);
    const db = await done(indexedDB.open(name));
    const names =
      wanted ??
      [...db.objectStoreNames].filter(
        (table) =>
          !/^(journal|commands|local|stamps|summaries|segments|dirtySegments|pendingParts)$/.test(table),
      );
    const transaction = db.transaction(names);
    const tables = await Promise.all(
      names.map(async (table) => [table, await done(transaction.objectStore(table).getAll())]),
    );
    db.close();
    return JSON.parse(JSON.stringify(Object.fromEntries(tables)));
  }, only);
}

async function typeAddress(page: Page, url) {
  await field(dialog(page), 'Database address').fill(url);
  await button(dialog(page), 'Connect').click();
}

async function startShop(app, hub) {
  const [api, line] = [await apiOf(app), await hub.line()];
  const page = await app.start();
  await setUpShop(page);
  await api.ok(
    'POST /api/admin/import/products',
    'Name,SKU,Price,Stock\nShirt,SHIRT,100000,50\nCap,CAP,50000,1',
  );
  await openSettings(page, 'Tills');
  await button(page, 'Connect to a hub').click();
  await typeAddress(page, line.url);
  await expect(page.getByText('Connected', { exact: true })).toBeVisible();
  await open(page, 'Sell');
  await ready(page);
  return { app, line, ...api };
}

/** Takes a new computer from its first screen to the sell screen of the shop on a hub. */
export async function joinFromScreens(page: Page, url, name) {
  await button(page, 'Join a shop').click();
  await typeAddress(page, url);
  await field(page, 'Name of the till').fill(name, { timeout: 120_000 });
  await button(page, 'Start selling').click();
  await ready(page);
}

export async function joinShop(app, hub, name) {
  const [api, line] = [await apiOf(app), await hub.line()];
  await joinFromScreens(await app.start(), line.url, name);
  return { app, line, ...api };
}

/** `newApp` gives further computers. `shopOf` sets a shop up on a hub and joins tills to it, all from the screens. */
export const test = appTest.extend<{ newApp; hub; shopOf }>({
  newApp: async ({ browser }, use) => {
    const apps: App[] = [];
    await use(() => apps[apps.push(new App(browser, 'browser')) - 1]);
    for (const app of apps) await app.remove();
    expect(apps.flatMap(({ errors }) => errors)).toEqual([]);
  },
  hub: async ({}, use, info) => {
    info.skip(!postgresPrograms, 'PostgreSQL is not installed');
    const hub = await startPostgres();
    await use(hub);
    await hub.close();
  },
  shopOf: async ({ newApp, hub }, use) => {
    await use(async (count) => {
      const tills = [];
      for (let index = 0; index < count; index += 1) {
        tills.push(
          await (index === 0 ? startShop(newApp(), hub) : joinShop(newApp(), hub, `Till ${index + 1}`)),
        );
        await inStep(tills);
      }
      return tills;
    });
  },
});

/** Waits until the tills' data folders hold the same journals, and their databases have taken them in. */
export async function inStep(tills, timeout = 60_000) {
  const hasAll = async ({ app }) => {
    const heads = await callHost(app, 'readHeads', { book: 'shop' });
    const { local } = await readTables(app.page, ['local']);
    const taken = Object.entries(local.find((value) => value?.heads)?.heads ?? {});
    const isTaken =
      taken.length >= Object.keys(heads).length - 1 &&
      taken.every(([till, { hash }]) => heads[till]?.hash === hash);
    return isTaken
      ? Object.values(heads)
          .map(({ hash }) => hash)
          .toSorted()
          .join()
      : app.folder;
  };
  await expect
    .poll(async () => new Set(await Promise.all(tills.map(hasAll))).size, { timeout, intervals: [100] })
    .toBe(1);
}
