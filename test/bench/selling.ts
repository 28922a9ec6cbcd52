import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { open, pressFor } from '../support/till';
import { inputToPaint, settled } from './rig';
import { IS_QUICK, barcodeOf } from './shops';

/** How long a person looks at a screen or dialog before the next key. The bare writes are as far apart. */
export const GLANCE = 300;
export const SALES = IS_QUICK ? 12 : 25;

/** What is typed in each round. Nothing is typed twice, since the second time would find it in a cache. */
export const TYPED = [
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
export const ROUNDS = IS_QUICK ? 1 : TYPED.length;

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
export async function typeEach(page: Page, texts) {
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

const isReady = () =>
  document.activeElement?.role === 'searchbox' && !document.querySelector('.cart-lines li');

/** From Enter to the paint of the empty cart, which follows the fsync. With a pause, the dialog is looked at first. */
export async function payCart(page: Page, pause = 0, patience?) {
  await page.keyboard.press('F9');
  await page.locator('[role=dialog] [data-autofocus]:focus').waitFor();
  await sleep(pause);
  const time = await inputToPaint(
    page,
    () => page.keyboard.press('Enter'),
    () => !document.querySelector('.cart-lines li'),
    null,
    { patience },
  );
  await page.waitForFunction(isReady);
  return time;
}

/** From the same Enter to the host's answer after its fsync. Only browser mode shows that. */
const onDisk = (page: Page) =>
  page.evaluate(
    () =>
      performance.getEntriesByType('resource').findLast(({ name }) => name.endsWith('appendJournal'))
        ?.responseEnd - window.inputAt,
  );

/** Rings up sales of two scanned lines each. `from` keeps apart the products of one run of sales and the next. */
export async function sales(page: Page, size, { from, count, pause }) {
  const session = await page.context().newCDPSession(page);
  const times = { scan: [], pay: [], shown: [] };
  if (await page.locator('.cart-lines li').count()) await payCart(page);
  for (let sale = from; sale < from + count; sale += 1) {
    for (let line = 1; line <= 2; line += 1) {
      if (pause > 0) await settled(page);
      const code = barcodeOf(((sale * 2 + line) * 7919) % size.products);
      const hasLines = (lines) => document.querySelectorAll('.cart-lines li').length === lines;
      times.scan.push(
        await inputToPaint(page, () => scanAtOnce(session, code), hasLines, line, { lastKey: 'Enter' }),
      );
    }
    times.shown.push(await payCart(page, pause));
    times.pay.push(await onDisk(page));
  }
  return times;
}

export async function selling(page: Page, size, round) {
  const times = await sales(page, size, { from: round * SALES, count: SALES, pause: GLANCE });
  const products = await typeEach(page, TYPED[round].products);
  await pressFor(page, 'F4');
  const customers = await typeEach(page, TYPED[round].customers);
  await page.keyboard.press('Escape');
  return { ...times, products, customers };
}

/** One turn of selling and of searching orders, for the packaged app and the slowed CPU. */
export async function scanSearchPay(page: Page, size) {
  const { scan, shown, products } = await selling(page, size, 1);
  await open(page, 'Orders');
  await page.getByRole('rowgroup').getByRole('row').first().waitFor();
  await page.getByRole('searchbox').focus();
  const orders = await typeEach(page, TYPED[1].orders);
  return { scan, 'product search': products, 'order search': orders, 'pay to empty cart': shown };
}
