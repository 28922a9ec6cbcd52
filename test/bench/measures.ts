import { fsyncSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Page, expect } from '@playwright/test';
import { DAY } from '@shared/online/timing';
import { withFile } from '../../electron/folder/files';
import { button, chooseFile, dialog, field, open, scan } from '../support/till';
import { inputToPaint, repeat, settled, watchPauses } from './rig';
import { GLANCE, ROUNDS, TYPED, payCart, typeEach } from './selling';
import { IS_QUICK, barcodeOf, productName } from './shops';

/** The quick run's small shop has only three pages of orders before its earliest date. */
const PAGES_SCROLLED = IS_QUICK ? 2 : 8;

export async function nameLists(page: Page, round) {
  const { products, customers } = TYPED[round];
  const times = {};
  for (const [screen, texts] of Object.entries({
    Products: products,
    Stock: products,
    Customers: customers,
  })) {
    await open(page, screen);
    await sleep(GLANCE);
    await page.getByRole('searchbox').focus();
    times[screen] = await typeEach(page, texts);
  }
  return times;
}

export function fsyncs(folder, count) {
  return Array.from({ length: count }, () => {
    const start = performance.now();
    withFile(join(folder, 'fsync'), 'a', (descriptor) => {
      writeFileSync(descriptor, Buffer.alloc(8000));
      fsyncSync(descriptor);
    });
    return performance.now() - start;
  });
}

export async function openOrders(page: Page) {
  await open(page, 'Sell');
  await sleep(GLANCE);
  const hasRows = () => document.querySelector('[role=rowgroup] [role=row]');
  return inputToPaint(page, () => page.keyboard.press('Alt+2'), hasRows, null, { patience: 60_000 });
}

export async function orderList(page: Page, size, round) {
  const opens = await repeat(10, () => openOrders(page));
  const cards = await page.locator('.status-cards button').all();
  const filters = [];
  for (const channel of ['', 'zalo', 'counter', '']) {
    filters.push(await inputToPaint(page, () => field(page, 'Channel').selectOption(channel)));
    for (const card of [...cards.slice(1), cards[0]])
      filters.push(await inputToPaint(page, () => card.click()));
  }
  await page.getByRole('searchbox').focus();
  const searches = await typeEach(page, TYPED[round].orders);
  const scrolls = [];
  for (let jump = 1; jump <= 3; jump += 1) {
    const share = (round * 3 + jump) / (ROUNDS * 3 + 1);
    const day = new Date(Date.now() - size.years * 365 * DAY * share).toLocaleDateString('en-GB');
    await field(page, 'To').fill(day);
    await page.keyboard.press('Tab');
    await settled(page);
    await page.locator('.list-panel').hover();
    for (let turn = 0; turn < PAGES_SCROLLED; turn += 1) {
      const height = await page.getByRole('rowgroup').evaluate((rows) => rows.offsetHeight);
      scrolls.push(
        await inputToPaint(
          page,
          () => page.mouse.wheel(0, 5000),
          (before) => document.querySelector('[role=rowgroup]').offsetHeight > before,
          height,
        ),
      );
      await settled(page);
    }
  }
  await button(page, 'Clear filters').click();
  return { open: opens, filter: filters, search: searches, scroll: scrolls };
}

/** Each report over the last 365 days. */
export async function yearReports(page: Page) {
  await open(page, 'Reports');
  const tabs = (
    await page
      .getByRole('tab')
      .first()
      .waitFor()
      .then(() => page.getByRole('tab').all())
  ).slice(1);
  await tabs[0].click();
  await field(page, 'From').fill(new Date(Date.now() - 364 * DAY).toLocaleDateString('en-GB'));
  await page.keyboard.press('Tab');
  await page.locator('canvas').waitFor();
  const times = await repeat(tabs.length, async (index) => {
    const tab = tabs[(index + 1) % tabs.length];
    const name = await tab.innerText();
    const isShown = (title) => document.querySelector('h2')?.textContent === title;
    return [name, [await inputToPaint(page, () => tab.click(), isShown, name)]];
  });
  return Object.fromEntries(times);
}

/** From the click on the tab to the table and chart of a year's profit. */
export async function yearProfit(page: Page) {
  await open(page, 'Money');
  await settled(page);
  const isShown = () => document.querySelector('.profit-table canvas') !== null;
  return {
    profit: [await inputToPaint(page, () => page.getByRole('tab', { name: 'Profit' }).click(), isShown)],
  };
}

function watchWorker(page: Page) {
  return page.evaluate(() => {
    const post = Reflect.get(Worker.prototype, 'postMessage');
    Worker.prototype.postMessage = function (...message) {
      if (message[0]?.paper) window.lastJob = message[0];
      return post.apply(this, message);
    };
    const Channel = MessageChannel;
    window.MessageChannel = class extends Channel {
      constructor() {
        super();
        this.port1.addEventListener(
          'message',
          ({ data }) => data?.bytes && (window.pdfMs = performance.now() - window.inputAt),
        );
      }
    };
  });
}

/** From the key or click to the finished PDF. Also the longest that the window did not answer, until the preview shows. */
export async function documents(page: Page) {
  const pdf = async (act) => {
    await act();
    await dialog(page).getByAltText('Page 1', { exact: true }).waitFor({ timeout: 120_000 });
    const time = await page.evaluate(() => window.pdfMs);
    await page.keyboard.press('Escape');
    await sleep(200);
    return time;
  };
  await watchWorker(page);
  await open(page, 'Sell');
  await scan(page, barcodeOf(0));
  await payCart(page);
  const invoices = await repeat(12, () => pdf(() => page.keyboard.press('Control+p')));
  const job = await page.evaluate(() => window.lastJob);

  await open(page, 'Shipping');
  await page.locator('tbody tr').nth(199).waitFor();
  if (await button(page, 'Prepare shipment').isEnabled()) {
    await button(page, 'Prepare shipment').click();
    await dialog(page).locator('[type=submit]').click();
    await button(page, 'Finish').click({ timeout: 300_000 });
  }
  const longestPause = await watchPauses(page);
  const labels = await pdf(() => button(page, 'Labels').click());
  expect(await page.evaluate(() => window.lastJob.labels.length)).toBe(200);
  return { invoices, job, labels, frozen: await longestPause() };
}

export async function importing(page: Page, rows) {
  const batch = Date.now();
  await open(page, 'Products');
  await button(page, 'Import').click();
  await chooseFile(
    page,
    'products.csv',
    `Name,SKU,Price,Stock\n${Array.from({ length: rows }, (_, row) => `${productName(row)} mới,${batch}-${row},25000,7`).join('\n')}`,
  );
  await page.getByRole('group', { name: 'Variants' }).waitFor();
  return inputToPaint(
    page,
    () => button(page, 'Start the import').click(),
    () => document.querySelector('h2')?.textContent === 'Finished',
    null,
    { patience: 600_000 },
  );
}

/** The heap in MB after a collection: before, half-way through, and after so many sales. */
export async function heapOver(page: Page, sales, size) {
  const session = await page.context().newCDPSession(page);
  await open(page, 'Sell');
  return repeat(3, async (half) => {
    for (let sale = 0; half > 0 && sale < sales / 2; sale += 1) {
      await page.keyboard.insertText(barcodeOf((sale * 37) % size.products));
      await page.keyboard.press('Enter');
      await payCart(page);
    }
    await page.evaluate(() => performance.clearResourceTimings());
    await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).usedSize / 1e6;
  });
}
