import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { alias } from '../../electron.vite.config';
import { type Page, chromium, expect } from '@playwright/test';
import { build } from 'vite';
import { serve } from '../support/app';
import { browserLaunchOptions } from '../support/browser';

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
export const median = (values) => quantile(values, 0.5);
export const p95 = (values) => quantile(values, 0.95);

export async function repeat(count, work) {
  const results = [];
  for (let turn = 0; turn < count; turn += 1) results.push(await work(turn));
  return results;
}

/** Runs in the page, and notes when each input event happened. */
export function noteInputs() {
  performance.setResourceTimingBufferSize(100_000);
  for (const name of ['keydown', 'pointerup', 'wheel', 'change'])
    addEventListener(name, (event) => (window.inputAt = event.timeStamp), { capture: true, passive: true });
}

/** Starts the host and a browser on a shop's folder. The browser's profile, and so its IndexedDB, is kept in it. */
export async function launch(folder, port) {
  const context = await chromium.launchPersistentContext(join(folder, 'profile'), {
    ...(await browserLaunchOptions()),
    viewport: { width: 1366, height: 768 },
    locale: 'en-US',
  });
  const page = context.pages()[0];
  await page.addInitScript(noteInputs);
  // The browser finishes its own start-up first.
  await sleep(1000);
  const started = performance.now();
  const server = await serve(['out/main/web.cjs', '--port', String(port), '--no-open'], {
    TILLBOOK_DATA: folder,
    TILLBOOK_SIMULATORS: '{}',
  });
  const stop = () => void server.kill();
  process.once('exit', stop);
  const hostMs = performance.now() - started;
  return {
    page,
    context,
    folder,
    url: server.url,
    /** From the host's start to the first paint of the products, with the search box ready for a scan. */
    async open() {
      await page.goto(server.url, { waitUntil: 'commit' });
      const shown = await page.waitForFunction(
        () =>
          document.activeElement?.role === 'searchbox' &&
          document.querySelector('.tile') &&
          performance.now(),
        null,
        { timeout: 0 },
      );
      return hostMs + (await shown.jsonValue());
    },
    async close() {
      process.off('exit', stop);
      await context.close();
      await server.kill();
    },
  };
}

/** Milliseconds from the last input event of `act` to the paint after `isShown` holds and no list is stale. */
export async function inputToPaint(
  page: Page,
  act,
  isShown = () => true,
  argument?,
  { lastKey = '', patience = 10_000 } = {},
) {
  await page.evaluate(
    ([source, value, key, patience]) => {
      let [hasInput, frame] = [false, 0];
      const stop = new AbortController();
      window.painted = new Promise((resolve, reject) => {
        setTimeout(
          () => reject(new Error(`Not shown (input: ${hasInput}): ${source} ${JSON.stringify(value)}`)),
          patience,
        );
        const look = () => {
          frame = 0;
          if (document.querySelector('[aria-busy=true]') || !window[source](value)) return;
          stop.abort();
          changes.disconnect();
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = () => resolve(performance.now() - window.inputAt);
          port2.postMessage(null);
        };
        // Asking for every frame would take time from the work that is being measured.
        const lookInNextFrame = () => hasInput && (frame ||= requestAnimationFrame(look));
        const changes = new MutationObserver(lookInNextFrame);
        changes.observe(document.body, {
          subtree: true,
          childList: true,
          attributes: true,
          characterData: true,
        });
        const onInput = (event) => {
          hasInput ||= !key || event.key === key;
          lookInNextFrame();
        };
        for (const name of ['keydown', 'pointerup', 'wheel', 'change'])
          addEventListener(name, onInput, { capture: true, signal: stop.signal });
      });
    },
    [await page.evaluate(`window.isShown = ${isShown.toString()}; 'isShown'`), argument, lastKey, patience],
  );
  await act();
  return page.evaluate(() => window.painted);
}

/** Returns a function that gives the longest time for which the window has not answered since it was last asked. */
export async function watchPauses(page: Page) {
  await page.evaluate(() => {
    window.pauses = [];
    new PerformanceObserver((list) => window.pauses.push(...list.getEntries())).observe({ type: 'longtask' });
  });
  return () => page.evaluate(() => Math.max(0, ...window.pauses.splice(0).map(({ duration }) => duration)));
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const settled = (page: Page) =>
  page.waitForFunction(() => !document.querySelector('[aria-busy=true]')).then(() => sleep(40));

/** Waits until the window has done its reading in the background, and says how long that took. */
export async function atRest(page: Page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const worked = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const start = performance.now();
  for (
    let [before, now] = [-Infinity, await worked()];
    now - before > 0.03;
    [before, now] = [now, await worked()]
  )
    await sleep(1500);
  await session.detach();
  return performance.now() - start - 1500;
}

/** Waits until the browser has stopped rewriting a shop's database files, which it does for a while after a rebuild. */
export async function compacted(folder) {
  const files = () => readdirSync(join(folder, 'profile/Default/IndexedDB'), { recursive: true }).join();
  for (let before; before !== files(); await sleep(3000)) before = files();
}

/** The time of a fixed piece of work. It shows how fast the machine was, which on a shared one changes by the minute. */
export function yardstick() {
  const rows = Array.from({ length: 100_000 }, (_, index) => ({ index, name: `Row ${index}` }));
  return median(
    Array.from({ length: 9 }, () => {
      const start = performance.now();
      JSON.parse(JSON.stringify(rows));
      return performance.now() - start;
    }),
  );
}

let bundle;

/** Runs one of baselines.ts in the shop's browser. */
export async function baseline({ context, url, folder }, name, argument?) {
  bundle ??= await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias },
    base: '/bench/',
    build: {
      write: false,
      assetsInlineLimit: 0,
      rolldownOptions: {
        input: 'test/bench/baselines.ts',
        preserveEntrySignatures: 'strict',
        output: { entryFileNames: 'baselines.js' },
      },
    },
  });
  const page = await context.newPage();
  await page.exposeFunction('compacted', () => compacted(folder));
  await page.route('**/bench/**', (route) => {
    const file = bundle.output.find(({ fileName }) => route.request().url().endsWith(fileName));
    return route.fulfill({
      contentType: file ? 'text/javascript' : 'text/html',
      body: file ? Buffer.from(file.code ?? file.source) : '',
    });
  });
  await page.goto(new URL('/bench/', url).href);
  const result = await page.evaluate(
    `import('/bench/baselines.js').then((all) => all.${name}(${JSON.stringify(argument)}))`,
  );
  await page.close();
  return result;
}

/** Prints figures beside their limits, and fails the run for each miss without stopping it. */
export function report(name, value, limit = Infinity, beside = '', unit = 'ms') {
  const verdict = limit === Infinity ? '    ' : value <= limit ? 'ok  ' : 'MISS';
  console.log(
    `${verdict} ${name.padEnd(46)} ${value.toFixed(1).padStart(9)} ${unit}  ${limit === Infinity ? '' : `limit ${limit.toFixed(1)}`} ${beside}`,
  );
  expect.soft(value, name).toBeLessThanOrEqual(limit);
}
