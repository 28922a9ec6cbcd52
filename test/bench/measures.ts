import { fsyncSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Page, expect } from '@playwright/test';
import { DAY } from '@shared/online/timing';
import { withFile } from '../../electron/folder/files';
import { button, chooseFile, dialog, field, open, pressFor, scan } from '../support/till';
import { inputToPaint, median, repeat, settled } from './rig';
import { barcodeOf, productName } from './shops';

/** How long a person looks at a screen or dialog before the next key. The bare writes are as far apart. */
export const GLANCE = 300;
/** Of each round's sales, the first few load code and fill caches, and are left out. */
export const [SALES, FIRST_SALES] = [27, 2];

/** What is typed in each round. Nothing is typed twice, since the second time would find it in a cache. */
const TYPED = [
  {
    products: ['ao thun den', 'ca phe da lat', 'khan lua 15', 'sp1234', 'giay nam', 'xyz'],
    customers: ['nguyen thi lan', 'tram', '0901027', 'khoa dang', 'xyz'],
    orders: ['nguyen thi lan', 'hd-4321', '0901027', 'khoa dang', 'xyz'],
  },
  {
    products: ['quan jean xanh', 'banh mini', 'sp871', 'tui xach do'],
    customers: ['pham van dung', 'yen', '0901355', 'mai bui'],
    orders: ['pham van dung', 'hd-987', '0901355', 'mai bui'],
  },
  {
    products: ['sua tam tre em', 'non 7', '8930000000', 'vay lua'],
    customers: ['le minh quan', 'huong', '0901642', 'linh vo'],
    orders: ['le minh quan', 'hd-7050', '0901642', 'linh vo'],
  },
  {
    products: ['dau goi cao cap', 'tra 102', 'sp55', 'trang ao'],
    customers: ['hoang thu ha', 'phuc', '0901798', 'tuan tran'],
    orders: ['hoang thu ha', 'hd-2468', '0901798', 'tuan tran'],
  },
];
export const ROUNDS = TYPED.length;

/** Sends a scanner's keys 4 ms apart, without waiting for the page to take each. */
async function scanAtOnce(session, code) {
  const sent = [];
  for (const key of [...code.split(''), 'Enter']) {
    const event = key === 'Enter' ? { key, text: '\r', windowsVirtualKeyCode: 13 } : { key, text: key };
    sent.push(
      session.send('Input.dispatchKeyEvent', { type: 'keyDown', ...event }),
      session.send('Input.dispatchKeyEvent', { type: 'keyUp', key }),
    );
    await sleep(4);
  }
  await Promise.all(sent);
}

/** Types each text key by key into the search box that has the focus, and times every key. */
async function typeEach(page: Page, texts) {
  const times = [];
  for (const text of texts) {
    for (const key of text.split('')) {
      // Digits that came faster would be taken for a scanner's.
      if (/\d/.test(key)) await sleep(50);
      times.push(await inputToPaint(page, () => page.keyboard.press(key)));
    }
    await page.locator('input:focus').fill('');
    await settled(page);
  }
  return times;
}

/** With a pause, the dialog is looked at first as a person would, and nothing polls the page until the sale is on disk. */
async function payCart(page: Page, pause = 0) {
  await page.keyboard.press('F9');
  await page.locator('[role=dialog] [data-autofocus]:focus').waitFor();
  const confirmed = page.waitForResponse('**/appendJournal');
  await sleep(pause);
  await page.keyboard.press('Enter');
  await confirmed;
  await page.waitForFunction(
    () => document.activeElement?.role === 'searchbox' && !document.querySelector('.cart-lines li'),
  );
}

export async function selling(page: Page, size, round) {
  const session = await page.context().newCDPSession(page);
  const [scans, pays] = [[], []];
  if (await page.locator('.cart-lines li').count()) await payCart(page);
  for (let sale = 0; sale < SALES; sale += 1) {
    for (let line = 1; line <= 2; line += 1) {
      await settled(page);
      const code = barcodeOf((((round * SALES + sale) * 2 + line) * 7919) % size.products);
      scans.push(
        await inputToPaint(
          page,
          () => scanAtOnce(session, code),
          (count) => document.querySelectorAll('.cart-lines li').length === count,
          line,
          { lastKey: 'Enter' },
        ),
      );
    }
    await payCart(page, GLANCE);
    pays.push(
      await page.evaluate(
        () =>
          performance.getEntriesByType('resource').findLast(({ name }) => name.endsWith('appendJournal'))
            .responseEnd - window.inputAt,
      ),
    );
  }
  const products = await typeEach(page, TYPED[round].products);
  await pressFor(page, 'F4');
  const customers = await typeEach(page, TYPED[round].customers);
  await page.keyboard.press('Escape');
  return { scan: scans.slice(2 * FIRST_SALES), pay: pays.slice(FIRST_SALES), products, customers };
}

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

export async function orderList(page: Page, size, round) {
  const hasRows = () => document.querySelector('[role=rowgroup] [role=row]');
  const opens = await repeat(11, async () => {
    await open(page, 'Sell');
    await sleep(GLANCE);
    return inputToPaint(page, () => page.keyboard.press('Alt+2'), hasRows);
  });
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
    for (let turn = 0; turn < 8; turn += 1) {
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
  return { open: opens.slice(1), filter: filters, search: searches, scroll: scrolls };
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
  const invoice = median((await repeat(12, () => pdf(() => page.keyboard.press('Control+p')))).slice(1));
  const job = await page.evaluate(() => window.lastJob);

  await open(page, 'Shipping');
  await page.locator('tbody tr').nth(199).waitFor();
  if (await button(page, 'Prepare shipment').isEnabled()) {
    await button(page, 'Prepare shipment').click();
    await dialog(page).locator('[type=submit]').click();
    await button(page, 'Finish').click({ timeout: 300_000 });
  }
  await page.evaluate(() => {
    window.frozenMs = 0;
    new PerformanceObserver(
      (list) =>
        (window.frozenMs = Math.max(window.frozenMs, ...list.getEntries().map(({ duration }) => duration))),
    ).observe({ type: 'longtask' });
  });
  const labels = await pdf(() => button(page, 'Labels').click());
  expect(await page.evaluate(() => window.lastJob.labels.length)).toBe(200);
  return { invoice, job, labels, frozen: await page.evaluate(() => window.frozenMs) };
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
  await page.getByText(`Products found: ${rows}`).waitFor();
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
